"""What bills were priced from, and what came of it. Each is stored once, under its content."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from foundation.fields import ExactField, MonthField, RateField

CHARGE_NAMES = {"electricity": "電気料金", "gas": "ガス料金"}
UNITS = {"electricity": "kWh", "gas": "m³"}


class StoredSheet(models.Model):
    """A price sheet, so that its bills can be recomputed for ever."""

    digest = models.CharField(primary_key=True, max_length=32)
    revision_id = models.BigIntegerField(db_index=True)  # a simulated draft may be discarded
    month = MonthField()
    document = models.JSONField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.digest


class Calculation(models.Model):
    """What one basis costs. It names no customer and no day, so many bills share it."""

    # Not unique: two workers that meet the same basis at once each store it, and neither waits.
    digest = models.BigIntegerField(db_index=True)
    method = models.PositiveSmallIntegerField()  # `rating.pricing.CALCULATION_VERSION`
    contract_type = models.TextField(_("contract type"))
    commodity = models.TextField(_("commodity"))
    quantity = ExactField(_("quantity"))
    # The JSON columns are text, since the database never looks inside.
    lines = models.TextField()  # see `billing.lines`
    inputs = models.TextField()  # a `rating.basis.Basis`; a cancellation has none
    total = models.BigIntegerField(_("total"))
    taxable = models.BigIntegerField()  # the part of the total that the tax is within
    tax = models.BigIntegerField(_("consumption tax"))
    tax_rate = RateField(_("tax rate"))
    apart = models.BigIntegerField()  # the part that is one-off sums and buy-back
    tax_rounding = models.CharField(max_length=5)
    late_total = models.BigIntegerField(_("late-payment total"), null=True)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.contract_type} {self.quantity} {self.total}"

    @property
    def unit(self) -> str:
        return UNITS[self.commodity]

    @property
    def charge_name(self) -> str:
        return CHARGE_NAMES[self.commodity]


class PricedMonth(models.Model):
    """The tariff side as a month's readings were last priced from it, or queued for."""

    month = MonthField(primary_key=True)
    stamps = models.JSONField(default=dict)  # `RateBook.stamps`

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.month:%Y-%m}"
