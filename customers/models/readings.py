from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from audit.models import Recorded
from foundation.fields import DayField, ExactField, MonthField

from .. import meters
from .contracts import END_BEFORE_START, Contract, contract_parent


class MetersField(models.TextField):
    """A reading's meters, as `meters.encode` writes them."""

    def as_text(self, value: str) -> str:
        return "\n".join(map(str, meters.decode(value)))


class Reading(Recorded):
    """The use of one period, both days included. It is never deleted, only voided."""

    contract = models.ForeignKey(Contract, models.PROTECT, "readings", verbose_name=_("contract"))
    start_date = DayField(_("from"))
    end_date = DayField(_("to"))
    quantity = ExactField(
        _("quantity"),
        null=True,
        blank=True,
        units=("kWh", "m3"),
        help_text=_("Empty where meter values or half-hourly values give it."),
    )
    meters = MetersField(_("meter values"), blank=True, default="")
    stated_month = MonthField(
        _("stated billing month"),
        null=True,
        blank=True,
        help_text=_("Only where it is not the month of the reading day."),
    )
    full_days = models.PositiveSmallIntegerField(
        _("days of the full period"), null=True, blank=True
    )
    demand = ExactField(_("demand (kW)"), null=True, blank=True, units=("kW",))
    power_factor = ExactField(_("power factor"), null=True, blank=True, units=("%",))
    exported = ExactField(_("exported (kWh)"), null=True, blank=True, units=("kWh",))
    is_delayed = models.BooleanField(_("the company made this period long"), default=False)
    # A period of supply with no meter. It follows the contract, and nobody enters it.
    is_scheduled = models.BooleanField(db_default=False, default=False, editable=False)
    is_void = models.BooleanField(_("void"), default=False)

    month = MonthField(_("billing month"), editable=False)

    class Meta:
        verbose_name = _("reading")
        verbose_name_plural = _("readings")
        default_permissions = ("add", "change", "view")
        indexes = [
            models.Index(fields=("month", "id"), name="readings_by_month"),
            models.Index(fields=("contract",), condition=Q(is_void=True), name="void_readings"),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=("contract", "end_date"),
                condition=Q(is_void=False),
                name="one_reading_an_end",
            ),
            models.CheckConstraint(
                condition=Q(end_date__gte=F("start_date")),
                name="reading_in_order",
                violation_error_message=END_BEFORE_START,
            ),
        ]

    def __str__(self) -> str:
        return f"{self.contract} {self.start_date} – {self.end_date}"

    @property
    def audit_parent(self) -> str:
        return contract_parent(self.contract_id)


class IntervalDay(models.Model):
    """One day of half-hourly values."""

    contract = models.ForeignKey(
        Contract, models.PROTECT, "interval_days", db_index=False, verbose_name=_("contract")
    )
    date = DayField(_("date"))
    # 48 little-endian 32-bit integers of watt-hours; `metering.MISSING` where one has not come.
    watt_hours = models.BinaryField()

    class Meta:
        verbose_name = _("day of half-hourly values")
        verbose_name_plural = _("half-hourly values")
        default_permissions = ("add", "view")
        constraints = [
            models.UniqueConstraint(fields=("contract", "date"), name="one_interval_row_a_day")
        ]

    def __str__(self) -> str:
        return f"{self.contract} {self.date}"

    @property
    def audit_parent(self) -> str:
        return contract_parent(self.contract_id)
