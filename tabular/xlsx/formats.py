"""What a cell's number format says about the number in it."""

import re
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial

from openpyxl.styles.numbers import BUILTIN_FORMATS

from tabular.numbers import without_noise
from tabular.sheets import Cell

Interpreter = Callable[[float], Cell]

EPOCH_1900 = datetime.fromisoformat("1899-12-30")
EPOCH_1904 = datetime.fromisoformat("1904-01-01")

_EXCEL_DIGITS = 15
_LAST_SERIAL = 2_958_465  # 9999-12-31
_JAPANESE_DATE_FORMATS = frozenset((*range(27, 37), *range(50, 59)))
_LITERALS = re.compile(r'"[^"]*"|\[(?![hms]+\])[^\]]*\]|[\\_*].|general|g/標準|e[-+]')


def interpreter(format_id: int, code: str | None, epoch: datetime) -> Interpreter:
    if code is None and format_id in _JAPANESE_DATE_FORMATS:
        return partial(_moment, epoch)
    code = (code or BUILTIN_FORMATS.get(format_id, ""))[:255]
    symbols = _LITERALS.sub("", code.lower()).partition(";")[0].strip()
    if re.search("[ymdhsge]", symbols):
        return partial(_moment, epoch)
    if "%" in symbols:
        return _percentage
    # Past Excel's precision the zeros would disguise a damaged supply point number.
    if set(symbols) == {"0"} and 1 < len(symbols) <= _EXCEL_DIGITS:
        return partial(_padded, len(symbols))
    return plain


def plain(number: float) -> Cell:
    return int(number) if number.is_integer() and abs(number) < 10**_EXCEL_DIGITS else number


def _moment(epoch: datetime, serial: float) -> Cell:
    if 0 <= serial <= 1:  # a time of day, such as heads a half-hour's column
        hours, minutes = divmod(round(serial * 24 * 60), 60)
        return f"{hours}:{minutes:02}"
    if not 0 <= serial <= _LAST_SERIAL:  # such as 20230705 typed into a date column
        return plain(serial)
    return epoch + timedelta(seconds=round(serial * 86_400))


def _percentage(number: float) -> Cell:
    return f"{without_noise(number).scaleb(2):f}%"


def _padded(width: int, number: float) -> Cell:
    """The code 0012, which Excel stores as 12 and shows with its zeros."""
    value = plain(number)
    return f"{value:0{width}}" if isinstance(value, int) and value >= 0 else value
