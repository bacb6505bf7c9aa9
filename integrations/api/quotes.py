from typing import Any

from django.utils.translation import gettext
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from billing import lines
from billing.exports.records import line_records, rate_text
from billing.queries.quotes import LONGEST_PERIOD, Enquiry, quote
from foundation.language import causes_of
from tabular.messages import Refused
from tariffs.rating.months import month_text
from tariffs.rating.sizes import Size, read_size
from tariffs.rating.timetable import SLOTS_A_DAY

from .base import Endpoint, documented
from .bill_shapes import LineSerializer
from .fields import DayField, FigureField, MonthField, Strict, WithFrom, decimal_text


class EnquirySerializer(Strict, WithFrom):
    terms = serializers.CharField()
    contract_type = serializers.CharField()
    from_ = DayField(source="start")
    to = DayField(source="end", help_text="The last day of the period.")
    quantity = FigureField(required=False)
    half_hours = serializers.ListField(
        child=FigureField(),
        required=False,
        max_length=LONGEST_PERIOD * SLOTS_A_DAY,
        help_text="kWh, 48 a day. Without them, time bands take the quantity as even use.",
    )
    size = serializers.CharField(required=False, max_length=24, help_text="30A, 8kVA, 5kW, 50m3/h")
    options = serializers.ListField(child=serializers.CharField(), required=False, max_length=50)
    month = MonthField(required=False, help_text="If it is not that of the reading day.")
    supplied_from = DayField(required=False, help_text="Long ago, if absent.")
    supply_ends = serializers.BooleanField(required=False)
    demand = FigureField(required=False, help_text="The contract power, where demand sets it.")
    power_factor = FigureField(required=False)
    levy_exemption = serializers.ChoiceField((0, 20, 40, 80), required=False)
    exported = FigureField(required=False, help_text="kWh, where the plan buys them back.")
    values = serializers.DictField(
        child=FigureField(), required=False, help_text="The contract's own, by code."
    )
    bands = serializers.DictField(
        child=FigureField(), required=False, help_text="kWh by time band, from registers."
    )

    def validate_size(self, text: str) -> Size:
        try:
            return read_size(text)
        except Refused as refusal:
            raise serializers.ValidationError(causes_of(refusal)) from None


class QuoteSerializer(serializers.Serializer[Any]):
    month = MonthField()
    quantity = decimal_text()
    lines = LineSerializer(many=True)
    total = serializers.IntegerField()
    taxable = serializers.IntegerField()
    tax = serializers.IntegerField()
    tax_rate = decimal_text()
    late_total = serializers.IntegerField(allow_null=True)
    assumes_even_use = serializers.BooleanField()


class Quotes(Endpoint):
    @documented("quote", QuoteSerializer, 413, 415, request=EnquirySerializer)
    def post(self, request: Request) -> Response:
        """What one period would cost under the published tariffs. Nothing is stored."""
        asked = self.body(EnquirySerializer)
        if (terms := self.own_terms().filter(code=asked["terms"]).first()) is None:
            raise serializers.ValidationError({"terms": gettext("There are no such terms.")})
        month, _, charge, assumes_even_use = quote(Enquiry(**asked | {"terms": terms}))
        return Response(
            {
                "month": month_text(month),
                "quantity": f"{charge.quantity:f}",
                "lines": line_records(lines.encode(charge.lines)),
                "total": charge.total,
                "taxable": charge.taxable,
                "tax": charge.tax,
                "tax_rate": rate_text(charge.tax_rate),
                "late_total": charge.late_total,
                "assumes_even_use": assumes_even_use,
            }
        )
