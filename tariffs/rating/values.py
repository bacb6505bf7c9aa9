"""What a tariff is made of: frozen specifications, and the kinds of figure that they hold."""

import re
from collections.abc import Callable, Iterable
from datetime import date
from decimal import Decimal
from enum import Enum, StrEnum
from functools import partial
from typing import Annotated, Any

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    model_validator,
)

from tabular.dates import read_date, read_month
from tabular.messages import Message, Refused, message
from tabular.numbers import read_decimal, read_integer, read_rate

from .months import month_text
from .rounding import plain

CODE_LENGTH = 64
NAME_LENGTH = 200
# With these bounds, a price times a quantity fits Decimal's 28 digits and a bill fits 64 bits.
LARGEST_FIGURE = Decimal(10) ** 9
MOST_DECIMALS = 6
CODE_PATTERN = re.compile(r"\w[\w-]*")

Place = tuple[str | int, ...]
Problem = tuple[Place, Message]


class Commodity(StrEnum):
    ELECTRICITY = "electricity"
    GAS = "gas"


class Notation(Enum):
    """How terms print a figure."""

    YEN = "54,000円"
    SEN = "14銭2厘"
    DECIMAL_YEN = "91.11円"
    GROSS_UNIT_YEN = "100.2210円"
    WEIGHT = "0.3780"
    PERCENT = "10%"
    NUMBER = "4,000"
    DATE = "2019年10月1日"
    MONTH = "2019年10月"
    DAY_OF_YEAR = "7月1日"


class Spec(BaseModel):
    """A frozen part of a tariff. An unknown key is an error; a null is the same as no key."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", serialize_by_alias=True, coerce_numbers_to_str=True
    )

    @model_validator(mode="before")
    @classmethod
    def _drop_nulls(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        known = {field.alias or name for name, field in cls.model_fields.items()}
        return {key: value for key, value in data.items() if value is not None or key not in known}

    def to_document(self) -> dict[str, Any]:
        """Plain data in the tariff file's terms, with decimals as strings."""
        return self.model_dump(mode="json", exclude_defaults=True)


def within(place: Place, problems: Iterable[Problem]) -> list[Problem]:
    return [((*place, *inner), cause) for inner, cause in problems]


def check_figure(value: Decimal) -> Decimal:
    value = plain(value)
    if abs(value) >= LARGEST_FIGURE or value != round(value, MOST_DECIMALS):
        raise Refused(
            message(
                "{value} is too long: a figure has at most 9 digits and 6 decimals.", value=value
            )
        )
    return value


def check_code(value: str) -> str:
    if len(value) > CODE_LENGTH or not CODE_PATTERN.fullmatch(value):
        raise Refused(
            message(
                "“{value}” is not a code: use up to 64 letters, digits, hyphens and underscores.",
                value=value,
            )
        )
    return value


def _check_text(value: str) -> str:
    if re.search("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", value):
        raise Refused(message("The text holds a control character."))
    return value.replace("\r\n", "\n").replace("\r", "\n").strip()


def _single(read: Callable[[Any], Any]) -> BeforeValidator:
    def read_single(value: Any) -> Any:
        if isinstance(value, dict | list | tuple | bool | float) or value is None:
            raise Refused(message("A single value is expected here."))
        return read(value)

    return BeforeValidator(read_single)


def _check_rate(value: Decimal) -> Decimal:
    if not 0 <= value < 1:
        raise Refused(message("Write a rate from 0 to below 1, as 0.1 or as 10%."))
    return value


_Exact = Annotated[
    Decimal, AfterValidator(check_figure), PlainSerializer(lambda v: f"{v:f}", when_used="json")
]
_Money = Annotated[_Exact, _single(read_decimal)]
_NOT_NEGATIVE = Field(ge=0)

Yen = Annotated[_Money, _NOT_NEGATIVE, Notation.YEN]
Price = Annotated[_Money, _NOT_NEGATIVE, Notation.SEN]
SignedPrice = Annotated[_Money, Notation.SEN]
GasPrice = Annotated[_Money, _NOT_NEGATIVE, Notation.DECIMAL_YEN]
Weight = Annotated[_Money, _NOT_NEGATIVE, Notation.WEIGHT]
Coefficient = Annotated[_Money, _NOT_NEGATIVE, Notation.NUMBER]
Rate = Annotated[_Exact, _single(read_rate), AfterValidator(_check_rate), Notation.PERCENT]
QUANTITY_UNITS = ("kWh", "m3", "A", "kVA", "kW")
Quantity = Annotated[
    _Exact, _single(partial(read_decimal, units=QUANTITY_UNITS)), Field(gt=0), Notation.NUMBER
]
Count = Annotated[int, _single(read_integer), _NOT_NEGATIVE, Notation.NUMBER]
Day = Annotated[date, _single(read_date), Notation.DATE]
Month = Annotated[
    date, _single(read_month), PlainSerializer(month_text, when_used="json"), Notation.MONTH
]
Code = Annotated[str, AfterValidator(check_code)]
Text = Annotated[str, AfterValidator(_check_text)]
Name = Annotated[str, Field(max_length=NAME_LENGTH), AfterValidator(_check_text)]
