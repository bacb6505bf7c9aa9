from datetime import date

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from audit.models import Recorded
from foundation.fields import DayField, optional_text
from tariffs.models import Provider, Terms
from tariffs.models.fields import COMMODITIES, code_field
from tariffs.rating.values import CODE_LENGTH

from .customers import Customer

END_BEFORE_START = _("The end is before the start.")


def contract_parent(contract_id: int | str) -> str:
    return f"contract:{contract_id}"


class Contract(Recorded):
    number = models.CharField(_("contract number"), max_length=CODE_LENGTH, unique=True)
    provider = models.ForeignKey(Provider, models.PROTECT, "contracts", verbose_name=_("provider"))
    commodity = models.CharField(_("commodity"), max_length=11, choices=COMMODITIES)
    supply_point = models.CharField(
        _("supply point number"),
        max_length=22,
        db_index=True,
        blank=True,
        help_text=_("LP gas has none."),
    )
    signed_on = DayField(_("date of the contract"), null=True, blank=True)
    site_address = optional_text(_("site's address"))

    class Meta:
        verbose_name = _("contract")
        verbose_name_plural = _("contracts")
        ordering = ("number",)

    def __str__(self) -> str:
        return self.number

    @property
    def audit_parent(self) -> str:
        return contract_parent(self.pk)

    def customer_on(self, day: date = date.max) -> Customer:
        """Before supply began, its first customer; after it ended, its last."""
        first, *later = self.supplies.all()
        return [first, *(each for each in later if each.start_date <= day)][-1].customer


class Supply(Recorded):
    """Who is supplied, and under what, from one day. Any change from a later day is a new row."""

    contract = models.ForeignKey(
        Contract, models.CASCADE, "supplies", db_index=False, verbose_name=_("contract")
    )
    customer = models.ForeignKey(Customer, models.PROTECT, "supplies", verbose_name=_("customer"))
    start_date = DayField(_("first day"))
    end_date = DayField(
        _("last day"),
        null=True,
        blank=True,
        help_text=_("If empty, supply runs until the next row, or on."),
    )
    terms = models.ForeignKey(Terms, models.PROTECT, "supplies", verbose_name=_("terms document"))
    contract_type = code_field(_("contract type"))
    size = models.CharField(
        _("size"), max_length=24, blank=True, help_text="30A, 8kVA, 5kW, 50m3/h"
    )
    reading_day = models.PositiveSmallIntegerField(
        _("reading day"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(31)],
    )
    options = models.CharField(
        _("options"), max_length=500, blank=True, help_text=_("Codes, with spaces between.")
    )
    levy_exemption = models.PositiveSmallIntegerField(
        _("levy exemption"), default=0, choices={0: "–", 20: "20%", 40: "40%", 80: "80%"}
    )

    class Meta:
        verbose_name = _("period of supply")
        verbose_name_plural = _("periods of supply")
        ordering = ("contract_id", "start_date")
        constraints = [
            models.UniqueConstraint(fields=("contract", "start_date"), name="one_supply_a_start"),
            models.CheckConstraint(
                condition=Q(end_date=None) | Q(end_date__gte=F("start_date")),
                name="supply_in_order",
                violation_error_message=END_BEFORE_START,
            ),
        ]

    def __str__(self) -> str:
        return f"{self.contract} {self.start_date} – {self.end_date or ''}".strip()

    @property
    def audit_parent(self) -> str:
        return contract_parent(self.contract_id)
