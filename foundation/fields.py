"""Model fields for exact numbers, days, months and contacts."""

from collections.abc import Callable, Collection
from datetime import date
from decimal import Decimal
from functools import cache
from typing import TYPE_CHECKING, Any

from django.core.validators import DecimalValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from tabular import contacts
from tabular.numbers import MONEY

from . import forms

if TYPE_CHECKING:
    _Field = models.Field[Any, Any]
    _DateField = models.DateField[Any, Any]
    _CharField = models.CharField[Any, Any]
    _TextField = models.TextField[Any, Any]
else:
    _Field, _DateField = models.Field, models.DateField
    _CharField, _TextField = models.CharField, models.TextField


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
        return [lambda value, *rest: self.to_python(value)]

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


class ContactField(_CharField):
    """A form reads it as a table's cell is read."""

    def __init__(self, *args: Any, reader: Callable[[Any], str] = str, **kwargs: Any) -> None:
        self.reader = reader
        super().__init__(*args, **kwargs)

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        kwargs.update(form_class=forms.ReadField, reader=self.reader, widget=None)
        return super().formfield(**kwargs)


_OPTIONAL: dict[str, Any] = {"blank": True, "default": "", "db_default": ""}


def optional_text(label: Any, **options: Any) -> "models.CharField[str, str]":
    return models.CharField(label, max_length=200, **_OPTIONAL, **options)


def postal_code_field() -> ContactField:
    return ContactField(
        _("postal code"), max_length=8, reader=contacts.read_postal_code, **_OPTIONAL
    )


def phone_field() -> ContactField:
    return ContactField(_("phone"), max_length=20, reader=contacts.read_phone, **_OPTIONAL)


def email_field() -> ContactField:
    return ContactField(_("e-mail"), max_length=200, reader=contacts.read_email, **_OPTIONAL)


class SearchField(_TextField):
    """Another field, in the form in which it is searched."""

    def __init__(
        self, *args: Any, source: str = "", fold: Callable[[str], str] = str, **kwargs: Any
    ) -> None:
        self.source, self.fold = source, fold
        super().__init__(*args, **{"editable": False, **_OPTIONAL, **kwargs})

    def pre_save(self, model_instance: models.Model, add: bool) -> str:
        setattr(model_instance, self.attname, self.fold(getattr(model_instance, self.source)))
        return str(super().pre_save(model_instance, add))


def with_search_fields(model: type[models.Model], values: dict[str, Any]) -> dict[str, Any]:
    """For a write in bulk, which calls no `pre_save`."""
    return values | {
        field.name: field.fold(values[field.source])
        for field in _search_fields(model)
        if field.source in values
    }


@cache
def _search_fields(model: type[models.Model]) -> list[SearchField]:
    return [each for each in model._meta.concrete_fields if isinstance(each, SearchField)]
