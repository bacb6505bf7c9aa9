"""What pages call each sort of charge."""

from django.utils.translation import gettext_lazy as _

from tariffs.rating.charges import Category

CATEGORY_NAMES = {
    Category.BASIC: _("basic charge"),
    Category.ENERGY: _("energy charge"),
    Category.ADJUSTMENTS: _("adjustments"),
    Category.SUBSIDY: _("subsidy"),
    Category.DISCOUNTS: _("discounts"),
    Category.PER_BILL: _("charges by the bill"),
    Category.ROUNDING: _("fractions of a yen"),
    Category.ADDED_TAX: _("tax added to prices"),
    Category.LEVY: _("levy"),
    Category.ONE_OFFS: _("one-off charges"),
    Category.BUY_BACK: _("buy-back"),
}
