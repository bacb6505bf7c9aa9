"""Form fields that take a Japanese office's spellings: 14銭2厘, 令和5年7月5日, ２０２３年７月分."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile

from tabular import limits
from tabular.dates import read_date, read_month
from tabular.messages import Refused
from tabular.numbers import MONEY, read_decimal, read_rate

from .language import as_validation_error


class SpelledField(forms.Field):
    placeholder = ""

    def read(self, value: Any) -> Any:
        raise NotImplementedError

    def to_python(self, value: Any) -> Any:
        if value is None or not str(value).strip():
            return None
        try:
            return self.read(value)
        except Refused as refusal:
            raise as_validation_error(refusal) from None

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"size": 14, "placeholder": self.placeholder}


class ReadField(SpelledField):
    """Text that a function checks, and gives its one spelling."""

    def __init__(self, *, reader: Callable[[Any], str], max_length: int, **kwargs: Any) -> None:
        self._reader = reader
        super().__init__(**kwargs)

    def read(self, value: Any) -> str:
        return self._reader(value)

    def to_python(self, value: Any) -> str:
        return super().to_python(value) or ""

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {}


class DecimalField(SpelledField):
    def __init__(self, *, units: Collection[str] = MONEY, **kwargs: Any) -> None:
        self.units = units
        super().__init__(**kwargs)

    def read(self, value: Any) -> Decimal:
        return read_decimal(value, self.units)

    def prepare_value(self, value: Any) -> Any:
        return f"{value:f}" if isinstance(value, Decimal) else value


class RateField(DecimalField):
    def read(self, value: Any) -> Decimal:
        return read_rate(value)

    def prepare_value(self, value: Any) -> Any:
        return f"{(value * 100).normalize():f}%" if isinstance(value, Decimal) else value


class DateField(SpelledField):
    placeholder = "YYYY-MM-DD"

    def read(self, value: Any) -> date:
        return read_date(value)

    def prepare_value(self, value: Any) -> Any:
        return value.isoformat() if isinstance(value, date) else value


class MonthField(SpelledField):
    placeholder = "YYYY-MM"

    def read(self, value: Any) -> date:
        return read_month(value)

    def prepare_value(self, value: Any) -> Any:
        return value.isoformat()[:7] if isinstance(value, date) else value


def validate_table_size(upload: "UploadedFile[bytes]") -> None:
    try:
        limits.check_size(upload.size or 0, limits.FILE_BYTES)
    except Refused as refusal:
        raise as_validation_error(refusal) from None


@contextmanager
def saved_as_file(upload: "UploadedFile[bytes]") -> Iterator[Path]:
    """A small upload is only in memory, and tables are read from files."""
    with NamedTemporaryFile() as file:
        file.writelines(upload.chunks())
        file.flush()
        yield Path(file.name)
