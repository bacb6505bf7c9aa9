"""What a tariff is made of: frozen specifications, and the kinds of figure that they hold."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import date
from decimal import Decimal
from enum import Enum, StrEnum
from functools import partial
from typing import Annotated, Any, Literal

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)

from tabular.dates import read_date, read_month
from tabular.messages import Message, Refused, gettext_noop, message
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
    SHARE = "半額"


class Labels:
    """Annotates a field with what staff call each of its choices, or each of its keys."""

    def __init__(self, **labels: str) -> None:
        self.labels = labels


class OwnValue(str):
    """`contract.CODE` in place of a price: each contract has that figure for itself."""

    PREFIX = "contract."
    name = ""  # as its revision declares it

    @property
    def code(self) -> str:
        return self.removeprefix(self.PREFIX)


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


def own_values_in(value: Any, place: Place = ()) -> Iterator[tuple[Place, OwnValue]]:
    if isinstance(value, OwnValue):
        yield place, value
    elif isinstance(value, Spec | dict | tuple):
        for step, child in _children(value):
            yield from own_values_in(child, (*place, step))


def with_own_values(value: Any, figures: Mapping[str, Decimal]) -> Any:
    """As plain data, to be checked again, with a contract's figures in their places."""
    if isinstance(value, Spec | dict | tuple):
        filled = {step: with_own_values(child, figures) for step, child in _children(value)}
        return list(filled.values()) if isinstance(value, tuple) else filled
    return figures[value.code] if isinstance(value, OwnValue) else value


def _children(value: Any) -> Iterable[tuple[Any, Any]]:
    if isinstance(value, Spec):
        fields = type(value).model_fields.items()
        return ((field.alias or name, getattr(value, name)) for name, field in fields)
    return value.items() if isinstance(value, dict) else enumerate(value)


def is_below(one: Decimal | None, other: Decimal | None) -> bool:
    """False unless the terms state both."""
    return isinstance(one, Decimal) and isinstance(other, Decimal) and one < other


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


def _or_own_value(value: Any, read: ValidatorFunctionWrapHandler) -> Any:
    if isinstance(value, str) and (text := value.strip()).startswith(OwnValue.PREFIX):
        check_code(OwnValue(text).code)
        return OwnValue(text)
    return read(value)


def _read_share(value: Any) -> str:
    words = {"half": "0.5", "半額": "0.5", "full": "1", "全額": "1"}
    share = check_figure(read_rate(words.get(value, value)))
    if not 0 <= share <= 1:
        raise Refused(message("Write half, full, or a share such as 0.2 or 20%."))
    return {"0.5": "half", "1": "full"}.get(f"{share:f}", f"{share:f}")


def _spelled(value: Decimal | OwnValue) -> str:
    return f"{value:f}" if isinstance(value, Decimal) else str(value)


_Exact = Annotated[
    Decimal, AfterValidator(check_figure), PlainSerializer(_spelled, when_used="json")
]
_Money = Annotated[_Exact, _single(read_decimal)]
_NOT_NEGATIVE = Field(ge=0)
# A plan has the contract's figures in their places before anything is computed from these.
_OR_OWN = WrapValidator(_or_own_value)

Yen = Annotated[_Money, _NOT_NEGATIVE, _OR_OWN, Notation.YEN]
Price = Annotated[_Money, _NOT_NEGATIVE, _OR_OWN, Notation.SEN]
SignedPrice = Annotated[_Money, _OR_OWN, Notation.SEN]
GasPrice = Annotated[_Money, _NOT_NEGATIVE, _OR_OWN, Notation.DECIMAL_YEN]
Figure = Annotated[_Money, Notation.NUMBER]
Share = Annotated[str, _single(_read_share), Notation.SHARE]
Weight = Annotated[_Money, _NOT_NEGATIVE, Notation.WEIGHT]
Coefficient = Annotated[_Money, _NOT_NEGATIVE, Notation.NUMBER]
Rate = Annotated[_Exact, _single(read_rate), AfterValidator(_check_rate), Notation.PERCENT]
OwnRate = Annotated[Rate, _OR_OWN]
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
ROUNDING_LABELS = Labels(
    none=gettext_noop("not rounded"),
    cut=gettext_noop("cut down"),
    round=gettext_noop("rounded half up"),
    up=gettext_noop("raised"),
)
Rounding = Annotated[Literal["cut", "round", "up"], ROUNDING_LABELS]
