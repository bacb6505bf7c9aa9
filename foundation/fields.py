"""Model fields for exact numbers, days and months."""

from collections.abc import Collection
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from django.core.validators import DecimalValidator
from django.db import models

from tabular.numbers import MONEY

from . import forms

if TYPE_CHECKING:
    _Field = models.Field[Any, Any]
    _DateField = models.DateField[Any, Any]
else:
    _Field, _DateField = models.Field, models.DateField


class ExactField(_Field):
    """A Decimal. SQLite would keep Django's DecimalField as a float, so there it is text.

    Compare and add these in Python, never in SQL.
    """

    default_validators = [DecimalValidator(max_digits=18, decimal_places=6)]
    empty_strings_allowed = False

    def __init__(self, *args: Any, units: Collection[str] = MONEY, **kwargs: Any) -> None:
        self.units = units  # those that a form accepts after the number
        super().__init__(*args, **kwargs)

    def db_type(self, connection: Any) -> str:
        return "text" if connection.vendor == "sqlite" else "numeric"

    def get_db_converters(self, connection: Any) -> list[Any]:
        if connection.vendor != "sqlite":
            return []
        return [lambda value, *_: self.to_python(value)]

    def to_python(self, value: Any) -> Decimal | None:
        if isinstance(value, float):
            raise TypeError("A float cannot hold money or a quantity.")
        return None if value is None else Decimal(value)

    def get_prep_value(self, value: Any) -> str | None:
        number = self.to_python(value)
        return None if number is None else f"{number:f}"

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        return super().formfield(
            **{"form_class": forms.DecimalField, "units": self.units, **kwargs}
        )


class RateField(ExactField):
    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        return super().formfield(**{"form_class": forms.RateField, **kwargs})


class DayField(_DateField):
    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        kwargs.update(form_class=forms.DateField, widget=None)
        return super().formfield(**kwargs)


class MonthField(_DateField):
    """A month, as the date of its first day."""

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        kwargs.update(form_class=forms.MonthField, widget=None)
        return super().formfield(**kwargs)

    def as_text(self, value: date) -> str:
        return value.isoformat()[:7]

    def to_python(self, value: Any) -> Any:
        return super().to_python(
            f"{value}-01" if isinstance(value, str) and len(value) == 7 else value
        )
