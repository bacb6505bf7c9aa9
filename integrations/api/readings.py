import re
from collections import defaultdict
from typing import Any

from django.utils.translation import gettext
from drf_spectacular.utils import OpenApiParameter
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from customers import meters
from foundation.language import causes_of, say
from tabular.problems import WrongRows
from tariffs.rating.values import CODE_LENGTH

from ..models import Scope
from ..operations.batches import KeyReused, receive
from .base import Endpoint, documented
from .errors import Conflict
from .fields import DayField, FigureField, MonthField, Strict, WithFrom

LARGEST_BATCH = 10_000
_HEADER, _KEY = "Idempotency-Key", r"^[!-~]{1,255}$"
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


class TallySerializer(serializers.Serializer[Any]):
    new = serializers.IntegerField()
    changed = serializers.IntegerField()
    unchanged = serializers.IntegerField()
    notes = serializers.ListField(
        child=serializers.CharField(), required=False, help_text="On rows that were left out."
    )


class Readings(Endpoint):
    scope = Scope.READINGS

    @documented(
        "send_readings",
        TallySerializer,
        *(409, 413, 415),
        request=BatchSerializer,
        parameters=[OpenApiParameter(_HEADER, location="header", required=True, pattern=_KEY)],
    )
    def post(self, request: Request) -> Response:
        """Store readings, all or none. One with a stored contract and `from` is a correction.

        The same key with the same readings gets the first answer again, and changes nothing.
        """
        if not re.fullmatch(_KEY, key := request.headers.get(_HEADER, "")):
            text = gettext("Send this header, with up to 255 characters that name the batch.")
            raise serializers.ValidationError({_HEADER: text})
        try:
            answer = receive(self.token, key, self.body(BatchSerializer)["readings"])
        except KeyReused as reused:
            raise Conflict(causes_of(reused)[0]) from None
        except WrongRows as wrong:
            causes = defaultdict(list)
            for row, column, _, cause in wrong.problems:
                causes[f"readings.{row - 1}.{column}".rstrip(".")].append(say(cause))
            raise serializers.ValidationError(causes) from None
        return Response(answer)
