"""Reading a request exactly: no float, and no name that is silently ignored."""

import json
import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal
from typing import IO, Any

from django.conf import settings
from django.utils.translation import gettext
from drf_spectacular.utils import extend_schema_field
from rest_framework import exceptions, parsers, serializers

from tariffs.rating.months import month_text
from tariffs.rating.rounding import plain

from .errors import TooLarge

LARGEST_KEY = 2**63 - 1
_FIGURE = r"^[0-9]{1,9}(\.[0-9]{1,6})?$"
_MONTH = r"^(19|20|21)[0-9]{2}-(0[1-9]|1[0-2])$"


class ExactJSONParser(parsers.BaseParser):
    media_type = "application/json"

    def parse(self, stream: IO[Any], media_type: Any = None, parser_context: Any = None) -> Any:
        limit = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        if len(body := stream.read(limit + 1)) > limit:
            raise TooLarge(gettext("A request has at most %(limit)s MB.") % {"limit": limit >> 20})
        try:
            return json.loads(body, parse_float=Decimal, parse_constant=str)
        except (ValueError, ArithmeticError, RecursionError) as error:
            text = gettext("This is not JSON: %(error)s") % {"error": error}
            raise exceptions.ParseError(text) from None


class Strict(serializers.Serializer[Any]):
    """A misspelt filter would otherwise select everything."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping) and (unknown := data.keys() - self.fields.keys()):
            text = gettext("Unknown. These are known: %(names)s") % {
                "names": ", ".join(self.fields)
            }
            raise exceptions.ValidationError({ascii(name)[1:-1]: text for name in sorted(unknown)})
        return super().to_internal_value(data)


class WithFrom(serializers.Serializer[Any]):
    """`from_` goes by the name `from`, which Python reserves."""

    def get_fields(self) -> dict[str, Any]:
        return {name.removesuffix("_"): field for name, field in super().get_fields().items()}


@extend_schema_field(
    {"oneOf": [{"type": "string", "pattern": _FIGURE}, {"type": "number", "minimum": 0}]}
)
class FigureField(serializers.Field[Decimal, Any, str, Any]):
    def to_internal_value(self, data: Any) -> Decimal:
        if not (isinstance(data, str | int | Decimal) and re.fullmatch(_FIGURE, str(data))):
            raise exceptions.ValidationError(
                gettext("Write a number that is not negative, of at most 9 digits and 6 decimals.")
            )
        return plain(Decimal(data))

    def to_representation(self, value: Decimal) -> str:
        return f"{value:f}"


@extend_schema_field({"type": "string", "pattern": _MONTH, "example": "2023-06"})
class MonthField(serializers.Field[date, Any, str, Any]):
    def to_internal_value(self, data: Any) -> date:
        with suppress(TypeError):
            if re.fullmatch(_MONTH, data):
                return date.fromisoformat(f"{data}-01")
        raise exceptions.ValidationError(gettext("Write a month as 2023-06."))

    def to_representation(self, value: date) -> str:
        return month_text(value)


def _require_likely(day: date) -> None:
    if not 1900 <= day.year < 2200:
        raise exceptions.ValidationError(gettext("Write a day between 1900 and 2199."))


class DayField(serializers.DateField):
    default_validators = [_require_likely]


class MomentField(serializers.DateTimeField):
    def enforce_timezone(self, value: datetime) -> datetime:
        _require_likely(value)
        return super().enforce_timezone(value)


def decimal_text(**options: Any) -> serializers.RegexField:
    """For the schema of an answer."""
    return serializers.RegexField(r"^-?[0-9]+(\.[0-9]+)?$", **options)
