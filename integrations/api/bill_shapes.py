"""The schema of a bill. `billing.exports.records` makes the values, for files and the API alike."""

from typing import Any

from rest_framework import serializers

from billing.models import BillStatus

from .fields import MonthField, WithFrom, decimal_text


class LineSerializer(serializers.Serializer[Any]):
    kind = serializers.CharField(help_text="Such as basic, energy, fuel, levy, rounding or tax.")
    label = serializers.CharField()  # type: ignore[assignment]
    quantity = decimal_text(allow_null=True)
    unit_price = decimal_text(allow_null=True)
    amount = decimal_text(help_text="Yen. A bill's lines add up to its total exactly.")
    clause = serializers.CharField(allow_blank=True)


class ChangeSerializer(serializers.Serializer[Any]):
    field = serializers.CharField()
    old = serializers.CharField(allow_null=True)
    new = serializers.CharField(allow_null=True)


class CauseSerializer(serializers.Serializer[Any]):
    at = serializers.DateTimeField()
    actor = serializers.CharField()
    action = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    changes = ChangeSerializer(many=True)
    reason = serializers.CharField(allow_blank=True)


class OriginalSerializer(serializers.Serializer[Any]):
    number = serializers.CharField()
    version = serializers.IntegerField()
    total = serializers.IntegerField()
    difference = serializers.IntegerField(help_text="This version's total less that one's.")
    is_cancellation = serializers.BooleanField()
    causes = CauseSerializer(many=True)


class BillSerializer(WithFrom):
    number = serializers.CharField(allow_null=True, help_text="Null until it is first issued.")
    version = serializers.IntegerField()
    status = serializers.ChoiceField(BillStatus.values)
    reading = serializers.IntegerField(
        allow_null=True, help_text="The same in every version. Null for one-off sums alone."
    )
    contract = serializers.CharField()
    supply_point = serializers.CharField()
    customer = serializers.CharField()
    customer_name = serializers.CharField()
    provider = serializers.CharField()
    provider_name = serializers.CharField()
    registration_number = serializers.CharField(allow_null=True)
    terms = serializers.CharField()
    contract_type = serializers.CharField()
    month = MonthField()
    from_ = serializers.DateField()
    to = serializers.DateField(help_text="The last day of the period.")
    quantity = decimal_text()
    unit = serializers.CharField(help_text="kWh or m3.")
    lines = LineSerializer(many=True)
    total = serializers.IntegerField(help_text="Yen, tax included.")
    taxable = serializers.IntegerField(help_text="The part of the total that the tax is within.")
    tax = serializers.IntegerField(help_text="The consumption tax within the total.")
    tax_rate = decimal_text()
    late_total = serializers.IntegerField(allow_null=True, help_text="Where the terms have one.")
    waived = serializers.IntegerField(help_text="The part of the total that is not collected.")
    owed = serializers.IntegerField(help_text="The total less what is waived: the sum to invoice.")
    owed_tax = serializers.IntegerField(help_text="The consumption tax within what is owed.")
    owed_late_total = serializers.IntegerField(allow_null=True, help_text="The same, if paid late.")
    flagged = serializers.BooleanField(help_text="It waits for an operator to release it.")
    issued_at = serializers.DateTimeField(allow_null=True)
    corrects = OriginalSerializer(allow_null=True, help_text="The issued version before this one.")
