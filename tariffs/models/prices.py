"""Prices that are set outside the terms. An empty figure is unknown, never zero."""

from datetime import date
from decimal import Decimal
from typing import Any

from django.core.validators import MinValueValidator
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from audit.models import Recorded
from foundation.fields import DayField, ExactField, MonthField

from ..rating.needs import FUELS, FuelWindow, SeriesMonth
from .fields import COMMODITIES, code_field
from .series import series_names

SPOT_SUBJECT = "spot"
_ABOVE_ZERO = [MinValueValidator(Decimal("0.000001"), _("Must be above 0."))]


def _fuel_field(fuel: str) -> Any:
    return ExactField(_(FUELS[fuel]), null=True, blank=True, validators=_ABOVE_ZERO)


def trade_subject(month: date) -> str:
    return f"trade:{month:%Y-%m}"


class FuelPrice(Recorded):
    """Average import prices over a window of months: yen per kl of crude, per tonne of the rest."""

    commodity = models.CharField(_("commodity"), max_length=11, choices=COMMODITIES)
    first_month = MonthField(_("first month"))
    last_month = MonthField(_("last month"))
    crude = _fuel_field("crude")
    lng = _fuel_field("lng")
    coal = _fuel_field("coal")
    lpg = _fuel_field("lpg")
    propane = _fuel_field("propane")
    butane = _fuel_field("butane")
    source = models.TextField(_("source"), blank=True)

    named_by_choice = "commodity"

    class Meta:
        verbose_name = _("fuel price")
        verbose_name_plural = _("fuel prices")
        ordering = ("-last_month", "commodity", "first_month")
        constraints = [
            models.UniqueConstraint(
                fields=("commodity", "first_month", "last_month"), name="one_fuel_price_a_window"
            ),
            models.CheckConstraint(
                condition=Q(first_month__lte=F("last_month")),
                name="fuel_window_in_order",
                violation_error_message=_("The end is before the start."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.get_commodity_display()} {self.first_month:%Y-%m} – {self.last_month:%Y-%m}"

    @property
    def window(self) -> FuelWindow:
        return FuelWindow(self.commodity, self.first_month, self.last_month)

    @property
    def figures(self) -> dict[str, Decimal]:
        return {fuel: price for fuel in FUELS if (price := getattr(self, fuel)) is not None}

    @property
    def audit_subject(self) -> str:
        return self.window.key


class MonthlyPrice(Recorded):
    """One billing month of a series: the levy, a subsidy, or a published unit price."""

    series = code_field(_("series"))
    month = MonthField(_("billing month"))
    price = ExactField(_("price"))
    block_price = ExactField(_("price of the first block"), null=True, blank=True)
    source = models.TextField(_("source"), blank=True)

    class Meta:
        verbose_name = _("monthly price")
        verbose_name_plural = _("monthly prices")
        ordering = ("-month", "series")
        constraints = [
            models.UniqueConstraint(fields=("series", "month"), name="one_monthly_price_a_month")
        ]

    def __str__(self) -> str:
        return f"{series_names().get(self.series, self.series)} {self.month:%Y-%m}"

    @property
    def audit_subject(self) -> str:
        return SeriesMonth(self.series, self.month).key


class TradeStatistic(Recorded):
    """One month's imports of one fuel, from the trade statistics (貿易統計)."""

    month = MonthField(_("month"))
    fuel = models.CharField(
        _("fuel"), max_length=7, choices={fuel: _(title) for fuel, title in FUELS.items()}
    )
    quantity = ExactField(_("quantity (kl or t)"), units=("kl", "t"), validators=_ABOVE_ZERO)
    value = ExactField(_("value (thousand yen)"), units=("千円",), validators=_ABOVE_ZERO)

    class Meta:
        verbose_name = _("trade statistic")
        verbose_name_plural = _("trade statistics")
        ordering = ("-month", "fuel")
        constraints = [models.UniqueConstraint(fields=("month", "fuel"), name="one_import_a_month")]

    def __str__(self) -> str:
        return f"{self.get_fuel_display()} {self.month:%Y-%m}"

    @property
    def audit_subject(self) -> str:
        return trade_subject(self.month)


class SpotPrice(models.Model):
    """One half hour of JEPX's spot market, in whole sen per kWh so that SQL sums it exactly."""

    date = DayField(_("date"))
    slot = models.PositiveSmallIntegerField(_("slot"))
    system = models.IntegerField(null=True)
    hokkaido = models.IntegerField(null=True)
    tohoku = models.IntegerField(null=True)
    tokyo = models.IntegerField(null=True)
    chubu = models.IntegerField(null=True)
    hokuriku = models.IntegerField(null=True)
    kansai = models.IntegerField(null=True)
    chugoku = models.IntegerField(null=True)
    shikoku = models.IntegerField(null=True)
    kyushu = models.IntegerField(null=True)

    audit_subject = SPOT_SUBJECT

    class Meta:
        verbose_name = _("spot price")
        verbose_name_plural = _("spot prices")
        default_permissions = ("add", "view")
        ordering = ("-date", "slot")
        constraints = [
            models.UniqueConstraint(fields=("date", "slot"), name="one_spot_price_a_slot"),
            models.CheckConstraint(condition=Q(slot__range=(1, 48)), name="spot_slot_in_day"),
        ]

    def __str__(self) -> str:
        return f"JEPX {self.date} #{self.slot}"
