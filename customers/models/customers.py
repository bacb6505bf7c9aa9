from datetime import date
from typing import Any

from django.db import models
from django.db.models.functions import Right
from django.utils.translation import gettext_lazy as _

from audit.models import Recorded
from foundation.fields import (
    DayField,
    SearchField,
    email_field,
    optional_text,
    phone_field,
    postal_code_field,
)
from tabular.contacts import as_heard, phone_digits
from tariffs.models.fields import name_field
from tariffs.rating.values import CODE_LENGTH

PHONE_ENDING = 4  # digits


class CustomerKind(models.TextChoices):
    PERSON = "person", _("a person (様)")
    COMPANY = "company", _("a company (御中)")


def _day(label: Any, **options: Any) -> DayField:
    return DayField(label, null=True, blank=True, **options)


class Customer(Recorded):
    code = models.CharField(_("customer number"), max_length=CODE_LENGTH, unique=True)
    name = name_field(_("name"))
    kana = optional_text(_("kana"))
    kind = models.CharField(
        _("person or company"),
        max_length=7,
        choices=CustomerKind,
        default=CustomerKind.PERSON,
        db_default=CustomerKind.PERSON.value,
    )
    postal_code = postal_code_field()
    address = optional_text(_("address"), help_text=_("Where post is sent."))
    phone = phone_field()
    email = email_field()

    short_form_consent = _day(
        _("agreed to the short form on"), help_text=_("To be told only what changes.")
    )
    short_form_withdrawn = _day(_("withdrew from the short form on"))
    email_consent = _day(_("agreed to e-mail on"))
    email_withdrawn = _day(_("withdrew from e-mail on"))

    # See `queries.search`.
    heard_name = SearchField(source="name", fold=as_heard)
    heard_kana = SearchField(source="kana", fold=as_heard)
    phone_digits = SearchField(source="phone", fold=phone_digits, db_index=True)

    class Meta:
        verbose_name = _("customer")
        verbose_name_plural = _("customers")
        ordering = ("code",)
        indexes = [models.Index(Right("phone_digits", PHONE_ENDING), name="phone_endings")]

    def __str__(self) -> str:
        return f"{self.code} {self.name}"

    @property
    def honorific(self) -> str:
        return "御中" if self.kind == CustomerKind.COMPANY else "様"

    def takes_short_form(self, day: date) -> bool:
        return _holds(self.short_form_consent, self.short_form_withdrawn, day)

    def takes_email(self, day: date) -> bool:
        return bool(self.email) and _holds(self.email_consent, self.email_withdrawn, day)


def _holds(given: date | None, withdrawn: date | None, day: date) -> bool:
    """A consent that is given again outlives the earlier withdrawal."""
    return given is not None and given <= day and not (withdrawn and given <= withdrawn <= day)
