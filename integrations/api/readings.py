from typing import Any

from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from customers import meters
from customers.operations.readings import push_readings
from tariffs.rating.values import CODE_LENGTH, NAME_LENGTH

from ..models import Scope
from .batches import LARGEST_BATCH, BatchEndpoint, documented_batch
from .fields import DayField, FigureField, MonthField, Strict, WithFrom

_OPTIONAL: dict[str, Any] = {"required": False, "allow_null": True}


class ReadingSerializer(Strict, WithFrom):
    """A key that is left out keeps a stored reading's value; null clears it."""

    contract = serializers.CharField()
    from_ = DayField()
    to = DayField(help_text="The last day of the period.")
    quantity = FigureField(
        **_OPTIONAL, help_text="Null where half-hourly values give it. Not needed beside a meter's."
    )
    month = MonthField(**_OPTIONAL)
    full_days = serializers.IntegerField(**_OPTIONAL)
    demand = FigureField(**_OPTIONAL)
    power_factor = FigureField(**_OPTIONAL)
    exported = FigureField(**_OPTIONAL)
    company_delay = serializers.BooleanField(**_OPTIONAL, help_text="The company made it long.")
    band = serializers.CharField(**_OPTIONAL, max_length=NAME_LENGTH, help_text="Of a register.")
    meter = serializers.CharField(**_OPTIONAL, max_length=CODE_LENGTH, help_text="Its number.")
    previous = FigureField(**_OPTIONAL)
    removed = FigureField(**_OPTIONAL)
    installed = FigureField(**_OPTIONAL)
    current = FigureField(**_OPTIONAL)
    multiplier = FigureField(**_OPTIONAL)
    digits = serializers.IntegerField(**_OPTIONAL, min_value=1, max_value=12)

    def validate(self, row: dict[str, Any]) -> dict[str, Any]:
        if "quantity" not in row and all(row.get(name) is None for name in meters.VALUES):
            required = self.fields["quantity"].error_messages["required"]
            raise serializers.ValidationError({"quantity": required})
        return row


class BatchSerializer(Strict):
    readings = ReadingSerializer(many=True, allow_empty=False, max_length=LARGEST_BATCH)  # type: ignore[call-arg]


class Readings(BatchEndpoint):
    scope = Scope.READINGS

    @documented_batch("send_readings", BatchSerializer)
    def post(self, request: Request) -> Response:
        """Store readings, all or none. One with a stored contract and `from` is a correction.

        The same key with the same readings gets the first answer again, and changes nothing.
        """
        return self.take(BatchSerializer, "readings", push_readings)
