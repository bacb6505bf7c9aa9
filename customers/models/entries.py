"""What is entered for one contract beside its readings, and may change its bills."""

from typing import ClassVar

from django.db import models
from django.utils.translation import gettext_lazy as _

from audit.models import Recorded
from foundation.fields import DayField, ExactField, MonthField
from tariffs.models.fields import code_field, name_field
from tariffs.rating.values import CODE_LENGTH

from .contracts import Contract, contract_parent


class Entry(Recorded):
    identity: ClassVar[tuple[str, ...]]  # the attributes by which a file's row finds it

    contract = models.ForeignKey(Contract, models.PROTECT, verbose_name=_("contract"))

    class Meta:
        abstract = True

    @property
    def audit_parent(self) -> str:
        return contract_parent(self.contract_id)


class ContractValue(Entry):
    """A price or a quantity that the terms leave to each contract. It holds until the next."""

    identity = ("contract_id", "code", "start_date")

    code = code_field(_("code"), help_text=_("As the terms declare it."))
    start_date = DayField(_("from"))
    value = ExactField(_("value"))

    class Meta:
        verbose_name = _("contract's own value")
        verbose_name_plural = _("contracts' own values")
        default_related_name = "own_values"
        constraints = [
            models.UniqueConstraint(
                fields=("contract", "code", "start_date"), name="one_value_a_day"
            )
        ]

    def __str__(self) -> str:
        return f"{self.contract} {self.code} {self.start_date}"


class PastDemand(Entry):
    """The demand of a month that another retailer, or another system, billed."""

    identity = ("contract_id", "month")

    month = MonthField(_("billing month"))
    demand = ExactField(
        _("demand (kW)"),
        units=("kW",),
        help_text=_("For a new site, enter 0 for the month before its first bill."),
    )

    class Meta:
        verbose_name = _("past demand")
        verbose_name_plural = _("demand history")
        default_related_name = "past_demands"
        constraints = [
            models.UniqueConstraint(fields=("contract", "month"), name="one_past_demand_a_month")
        ]

    def __str__(self) -> str:
        return f"{self.contract} {self.month:%Y-%m}"


class TaxClass(models.TextChoices):
    TAXABLE = "taxable", _("taxable")
    EXEMPT = "exempt", _("outside the tax")


class OneOff(Entry):
    """A sum on one bill, such as late interest or a sign-up credit."""

    identity = ("reference",)

    reference = models.CharField(
        _("reference"),
        max_length=CODE_LENGTH,
        unique=True,
        help_text=_(
            "Its number in the system that worked it out, so that it is never taken twice."
        ),
    )
    month = MonthField(_("billing month"), db_index=True)
    label = name_field(_("label on the bill"))
    amount = models.BigIntegerField(
        _("amount"), help_text=_("Whole yen, with any tax. Negative for a credit.")
    )
    tax = models.CharField(_("consumption tax"), max_length=7, choices=TaxClass)
    reason = models.TextField(_("reason"))

    class Meta:
        verbose_name = _("one-off charge")
        verbose_name_plural = _("one-off charges")
        default_related_name = "one_offs"

    def __str__(self) -> str:
        return f"{self.contract} {self.month:%Y-%m} {self.label}"
