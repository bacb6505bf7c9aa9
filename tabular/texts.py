"""Codes, names and long numbers: cells that are text, whatever Excel takes them for."""

import re
from collections.abc import Collection
from datetime import date

from tabular.messages import Refused, message
from tabular.spelling import excerpt, narrow

SUPPLY_POINT_LENGTHS = (22, 17)  # electricity, gas

_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff]")
_EXPONENT = re.compile(r"[0-9](?:\.[0-9]+[eE]\+?|[eE]\+)[0-9]+")
_EXCEL_DIGITS = 15


def read_name(value: object) -> str:
    """Text as it was typed, without the spaces around it."""
    if isinstance(value, date):
        raise _turned_into_date(value)
    text = f"{value:.15g}" if isinstance(value, float) else str(value)
    if _CONTROL.search(text):
        raise _has_control_character(value)
    return text.strip()


def read_code(value: object) -> str:
    """An identifier, trimmed and in half-width characters. A workbook's number 1001 is "1001"."""
    if isinstance(value, str) and value.isascii() and value.replace("-", "").isalnum():
        return value
    if isinstance(value, date):
        raise _turned_into_date(value)
    if isinstance(value, float):
        if not value.is_integer() or abs(value) >= 10**_EXCEL_DIGITS:
            raise _turned_into_number(value)
        value = int(value)
    text = narrow(str(value))
    if not text.isprintable():
        raise _has_control_character(value)
    if _EXPONENT.fullmatch(text):
        raise _turned_into_number(value)
    return text


def read_digits(value: object, lengths: Collection[int] = SUPPLY_POINT_LENGTHS) -> str:
    """A string of so many digits, such as a supply point number, without hyphens and spaces."""
    if not isinstance(value, str) or _EXPONENT.fullmatch(narrow(value)):
        raise _turned_into_number(value)
    digits = re.sub("[- ーｰ]", "", narrow(value).removeprefix("'"))
    if not (digits.isascii() and digits.isdigit()):
        raise Refused(message("“{value}” must hold only digits.", value=excerpt(value)))
    if len(digits) not in lengths:
        raise Refused(
            message(
                "“{value}” has {count} digits instead of {expected}. If Excel has dropped a "
                "leading zero, format the column as Text (文字列), enter the numbers again "
                "and save as .xlsx.",
                value=excerpt(value),
                count=len(digits),
                expected=" / ".join(map(str, lengths)),
            )
        )
    return digits


def _turned_into_number(value: object) -> Refused:
    return Refused(
        message(
            "Excel has turned “{value}” into a number, which loses digits. Format the column as "
            "Text (文字列), enter the values again and save as .xlsx.",
            value=excerpt(value),
        )
    )


def _turned_into_date(value: object) -> Refused:
    return Refused(
        message(
            "Excel has turned this text into the date “{value}”. Format the column as "
            "Text (文字列) and enter the values again.",
            value=excerpt(value),
        )
    )


def _has_control_character(value: object) -> Refused:
    return Refused(message("“{value}” holds a control character.", value=excerpt(value)))
