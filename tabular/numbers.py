"""Exact numbers from the ways in which Japanese offices write them."""

import re
from collections.abc import Collection
from decimal import Decimal

from tabular.messages import Refused, message
from tabular.spelling import excerpt, fold, narrow

YEN = ("円", "yen", "JPY")
YEN_PER_UNIT = tuple(
    f"{yen}/{unit}" for yen in YEN for unit in ("kWh", "m3", "kW", "kVA", "kl", "t", "月")
)
MONEY = YEN + YEN_PER_UNIT
KWH = ("kWh", "キロワット時")
CUBIC_METRES = ("m3", "立方メートル")
PERCENT = ("%", "パーセント")

# Sums and products of such numbers stay well inside Decimal's range.
MAX_WHOLE_DIGITS = 18
MAX_DECIMAL_PLACES = 20
_MAX_LENGTH = 80

_DIGITS = r"(?:(?:[1-9][0-9]{0,2}(?:,[0-9]{3})+|[0-9]+)(?:\.[0-9]+)?|\.[0-9]+)"
_NUMBER = re.compile(
    rf"(?P<sign>[-+▲△]?) *(?:(?P<symbol>[¥￥\\]) *(?P<late_sign>[-▲△]?) *)?"
    rf"(?P<digits>{_DIGITS}) *(?P<unit>(?:[^0-9.,+\- ].*)?)"
)
_SEN_AND_RIN = re.compile(
    rf"(?P<sign>[-+▲△]?)(?=.*[銭厘])(?:(?P<yen>{_DIGITS})円)?"
    rf"(?:(?P<sen>{_DIGITS})銭)?(?:(?P<rin>{_DIGITS})厘)?(?P<per>(?:/.+)?)"
)
_EXPONENT = re.compile(r"[-+]?[0-9.]+[eE][-+]?[0-9]+")
_MINUS = frozenset("-▲△")
_MEANT_PLACES = 6  # the most that any figure has
_TYPED_DIGITS = 11  # a number with more has been computed
_NOISE_GAP = 5  # so many zeros or nines in a row are no coincidence


def read_decimal(value: object, units: Collection[str] = MONEY) -> Decimal:
    """Read text, an int, a Decimal or a workbook's float as an exact Decimal.

    `units` are the spellings of the one unit that the field is in; any other is refused. ¥ and
    14銭2厘 are taken only where one of them is in yen.
    """
    if isinstance(value, str):
        if len(value) <= MAX_WHOLE_DIGITS and value.isascii():
            whole, point, places = value.partition(".")
            if whole.isdigit() and (not point or places.isdigit()):
                return Decimal(value)
        number = _read_text(value, units)
    elif isinstance(value, float):
        number = without_noise(value)
    elif isinstance(value, int | Decimal) and not isinstance(value, bool):
        number = Decimal(value)
    else:
        raise _not_a_number(value)
    return _within_range(number, value)


def without_noise(value: float) -> Decimal:
    """What a spreadsheet's binary number stands for.

    Excel keeps 15 digits, but a subtraction moves the noise up into them: 8450.3 - 8189.8 is
    260.499999999999. A third has no run of zeros or nines, and is left as it is.
    """
    number = Decimal(f"{value:.15g}")
    _, digits, exponent = number.as_tuple()
    if isinstance(exponent, int) and exponent < -_MEANT_PLACES and len(digits) > _TYPED_DIGITS:
        for places in range(_MEANT_PLACES + 1):
            if abs(number - (near := round(number, places))) < Decimal(10) ** -(
                places + _NOISE_GAP
            ):
                return near
    return number


def read_integer(value: object, units: Collection[str] = MONEY) -> int:
    """Read a whole number as `read_decimal` does. 12.0 is 12, and 12.5 is refused."""
    number = read_decimal(value, units)
    if number != number.to_integral_value():
        raise Refused(message("“{value}” is not a whole number.", value=excerpt(value)))
    return int(number)


def read_rate(value: object) -> Decimal:
    """Read 0.1 or 10% as 0.1. A bare 10 is refused, since it could be either."""
    number = read_decimal(value, PERCENT)
    if isinstance(value, str) and fold(value).endswith(PERCENT):
        return _within_range(number.scaleb(-2).normalize(), value)
    if abs(number) > 1:
        raise Refused(
            message(
                "“{value}” is not a rate. Write it as a fraction (0.1) or a percentage (10%).",
                value=excerpt(value),
            )
        )
    return number


def is_unit(text: str, units: Collection[str]) -> bool:
    """Whether text is one of `units`, in any width or case."""
    return fold(text) in map(fold, units)


def _read_text(value: str, units: Collection[str]) -> Decimal:
    text = narrow(value)
    if len(text) > _MAX_LENGTH:
        raise _out_of_range(value)
    if _EXPONENT.fullmatch(text):
        raise Refused(
            message(
                "“{value}” is in exponent form, in which Excel drops digits. "
                "Write the number out in full.",
                value=excerpt(value),
            )
        )
    if match := _SEN_AND_RIN.fullmatch(text.replace(" ", "") if _spaced_by_unit(text) else text):
        _check_unit("円" + match["per"], units, value)
        number, signs = _add_sen_and_rin(match, value), match["sign"]
    elif match := _NUMBER.fullmatch(text):
        unit = match["unit"]
        if match["symbol"] and (not unit or unit.startswith("/")):
            unit = "円" + unit
        if unit:
            _check_unit(unit, units, value)
        number, signs = _plain(match["digits"]), match["sign"] + (match["late_sign"] or "")
    else:
        raise _not_a_number(value)
    if len(signs) > 1:
        raise _not_a_number(value)
    return number.copy_negate() if signs in _MINUS else number


def _spaced_by_unit(text: str) -> bool:
    return " " in text and not re.search(r"[0-9.,] +[0-9.,]", text)


def _add_sen_and_rin(match: re.Match[str], value: str) -> Decimal:
    total: Decimal | None = None
    for name, exponent, carry in (("yen", 0, 0), ("sen", -2, 100), ("rin", -3, 10)):
        if match[name] is None:
            continue
        part = _within_range(_plain(match[name]), value)
        if total is not None and (part >= carry or "." in match.string[: match.start(name)]):
            raise _not_a_number(value)
        total = (total or 0) + part.scaleb(exponent)
    if total is None:
        raise _not_a_number(value)
    return total


def _plain(digits: str) -> Decimal:
    return Decimal(digits.replace(",", ""))


def _check_unit(unit: str, units: Collection[str], value: str) -> None:
    if is_unit(unit, units):
        return
    # 120円 in a field of 円/kWh leaves out only what the field already says.
    if unit == "円" and any(allowed.startswith("円/") for allowed in units):
        return
    if not units:
        raise Refused(
            message("“{value}” must be a plain number, without a unit.", value=excerpt(value))
        )
    raise Refused(
        message(
            "“{value}” is not a number in the unit that is expected here, such as {unit}.",
            value=excerpt(value),
            unit=next(iter(units)),
        )
    )


def _within_range(number: Decimal, value: object) -> Decimal:
    exponent = number.as_tuple().exponent
    if not isinstance(exponent, int):  # NaN or infinity
        raise _not_a_number(value)
    if number.adjusted() >= MAX_WHOLE_DIGITS or exponent < -MAX_DECIMAL_PLACES:
        raise _out_of_range(value)
    if exponent > 0:
        number = Decimal(int(number))
    return number if number else number.copy_abs()


def _not_a_number(value: object) -> Refused:
    return Refused(
        message("“{value}” is not a number. Write it like 1234.5 or 1,234.5.", value=excerpt(value))
    )


def _out_of_range(value: object) -> Refused:
    return Refused(message("“{value}” has too many digits.", value=excerpt(value)))
