"""A contract type and the rows of its rate table. Rows count in the order of entry."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from audit.models import Recorded
from foundation.fields import ExactField

from ..rating.values import QUANTITY_UNITS
from .fields import code_field, name_field
from .revisions import Entry

_LIMIT_HELP = _("Counted from 0. Leave the last one empty.")
_SEASON_HELP = _("Empty for all the year; “other” for the days in no season.")


class ContractType(Entry):
    name = name_field(_("name"))

    per_kva = ExactField(_("per kVA"), null=True, blank=True)
    per_kw = ExactField(_("per kW"), null=True, blank=True)
    first_size = ExactField(_("flat part: size"), null=True, blank=True, units=QUANTITY_UNITS)
    first_price = ExactField(_("flat part: price"), null=True, blank=True)
    by_demand = models.BooleanField(_("contract power by demand"), default=False)
    power_factor = ExactField(
        _("reference power factor"),
        null=True,
        blank=True,
        units=("%",),
        help_text=_("Usually 85. If empty, the power factor changes nothing."),
    )
    at_zero_use = models.CharField(
        _("at zero use"),
        max_length=4,
        default="half",
        choices={"half": _("half"), "full": _("full")},
    )

    block_quantity = ExactField(_("first block: kWh"), null=True, blank=True, units=QUANTITY_UNITS)
    block_price = ExactField(_("first block: price"), null=True, blank=True)
    minimum = ExactField(_("minimum monthly charge"), null=True, blank=True)
    minimum_covers = models.CharField(
        _("the minimum is compared with"),
        max_length=5,
        default="all",
        choices={"all": _("rates and adjustments"), "rates": _("rates alone")},
    )

    days_off = models.TextField(
        _("days off"), blank=True, help_text=_("With spaces between: sunday national 01-02 12-31")
    )
    band_rounding = models.CharField(
        _("rounding of bands"),
        max_length=9,
        default="each",
        choices={"each": _("each band on its own"), "remainder": _("the last band takes the rest")},
    )

    class Meta(Entry.Meta):
        verbose_name = _("contract type")
        verbose_name_plural = _("contract types")
        default_related_name = "contract_types"

    def __str__(self) -> str:
        return self.name


class RateRow(Recorded):
    contract_type = models.ForeignKey(ContractType, models.CASCADE)

    class Meta:
        abstract = True
        ordering = ("id",)


class AmpereCharge(RateRow):
    amperes = ExactField(_("amperes"), units=("A",))
    price = ExactField(_("price"))

    class Meta(RateRow.Meta):
        verbose_name = _("basic charge by amperes")
        verbose_name_plural = _("basic charges by amperes")
        default_related_name = "ampere_charges"
        constraints = [
            models.UniqueConstraint(fields=("contract_type", "amperes"), name="one_price_a_size")
        ]

    def __str__(self) -> str:
        return f"{self.amperes}A"


class Season(RateRow):
    name = code_field(_("name"), help_text=_("Such as summer or winter."))
    first_day = models.CharField(_("from"), max_length=10, help_text="07-01")
    last_day = models.CharField(_("to"), max_length=10, help_text="09-30")

    class Meta(RateRow.Meta):
        verbose_name = _("season")
        verbose_name_plural = _("seasons")
        default_related_name = "seasons"
        constraints = [
            models.UniqueConstraint(fields=("contract_type", "name"), name="one_season_a_name")
        ]

    def __str__(self) -> str:
        return self.name


class Band(RateRow):
    name = name_field(_("name"))
    days = models.CharField(
        _("days"),
        max_length=7,
        default="all",
        choices={"all": _("every day"), "working": _("working days"), "off": _("days off")},
    )
    hours = models.TextField(
        _("hours"), blank=True, help_text=_("With spaces between: 07:00-10:00 17:00-23:00")
    )
    seasons = models.TextField(_("seasons"), blank=True, help_text=_("Empty for all the year."))

    class Meta(RateRow.Meta):
        verbose_name = _("time band")
        verbose_name_plural = _("time bands")
        default_related_name = "bands"

    def __str__(self) -> str:
        return self.name


class EnergyPrice(RateRow):
    """One price per kWh: of a tier, a time band, a season, or any mix of them."""

    up_to = ExactField(
        _("up to"), null=True, blank=True, units=QUANTITY_UNITS, help_text=_LIMIT_HELP
    )
    price = ExactField(_("price"))
    band = name_field(_("time band"), blank=True, help_text=_("A time band's name, if any."))
    season = code_field(_("season"), blank=True, help_text=_SEASON_HELP)

    class Meta(RateRow.Meta):
        verbose_name = _("price per kWh")
        verbose_name_plural = _("prices per kWh")
        default_related_name = "energy_prices"

    def __str__(self) -> str:
        return f"{self.band} {self.season} {self.price}".strip()


class GasTable(RateRow):
    name = name_field(_("name"))
    up_to = ExactField(
        _("up to"), null=True, blank=True, units=QUANTITY_UNITS, help_text=_LIMIT_HELP
    )
    basic = ExactField(_("basic charge"))
    price = ExactField(_("price"))
    flow_basic = ExactField(_("flow basic charge"), null=True, blank=True)
    season = code_field(_("season"), blank=True, help_text=_SEASON_HELP)

    class Meta(RateRow.Meta):
        verbose_name = _("gas table")
        verbose_name_plural = _("gas tables")
        default_related_name = "tables"

    def __str__(self) -> str:
        return self.name


RATE_ROWS = (AmpereCharge, Season, Band, EnergyPrice, GasTable)
