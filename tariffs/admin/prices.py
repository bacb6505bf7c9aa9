"""Fuel, monthly and spot prices, and trade statistics."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.forms.models import construct_instance
from django.http import HttpRequest, HttpResponse
from django.utils.html import format_html
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from audit.editing import EditForm, HistoryAdmin
from foundation.admin import ReadOnlyAdmin
from foundation.language import say
from foundation.templatetags.yakkan import figure, month

from ..areas import ELECTRICITY_AREAS
from ..models import FuelPrice, MonthlyPrice, SpotPrice, TradeStatistic
from ..models.series import series_names
from ..operations import prices
from ..queries.prices import disagreements
from ..queries.series import KnownSeries
from ..rating.needs import FUELS, SPOT_AREAS

ListColumn = Callable[[Any], str]


def _number(value: Decimal | None) -> str:
    return format_html('<div class="number">{}</div>', figure(value))


def _column(model: Any, name: str, show: Callable[[Any], str] = _number) -> ListColumn:
    """Months sort. Figures do not: SQLite keeps them as text."""
    label, ordering = model._meta.get_field(name).verbose_name, name if show is month else None
    return admin.display(description=label, ordering=ordering)(lambda row: show(getattr(row, name)))


def _spot_column(area: str) -> ListColumn:
    @admin.display(
        description=ELECTRICITY_AREAS.get(area, "").removesuffix("電力エリア") or _("system price")
    )
    def yen(row: SpotPrice) -> str:
        sen = getattr(row, area)
        return _number(None if sen is None else Decimal(sen).scaleb(-2))

    return yen


class PriceForm(EditForm):
    def clean(self) -> dict[str, Any] | None:
        if not self.errors and (
            fault := prices.fault_in(construct_instance(self, type(self.instance)()))
        ):
            self.add_error(fault.field, say(fault.cause))
        return super().clean()


class PriceAdmin(HistoryAdmin):
    """The operations announce each change, so the bills that depend on it are recalculated."""

    form = PriceForm

    def needs_reason(self, obj: Any) -> bool:
        return True

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        field: Any = super().formfield_for_dbfield(db_field, request, **kwargs)
        if db_field.name == "source":
            field.widget.attrs["rows"] = 2
        return field

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        for warning in prices.save_price(obj, form.cleaned_data["change_reason"]):
            messages.warning(request, say(warning))

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        prices.delete_price(obj)


class FuelFigureAdmin(PriceAdmin):
    """A disagreement stays above the list until one side is mended."""

    change_list_template = "tariffs/prices/fuel_list.html"

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        return super().changelist_view(request, {"disagreements": list(disagreements())})


@admin.register(FuelPrice)
class FuelPriceAdmin(FuelFigureAdmin):
    fieldsets = (
        (None, {"fields": ("commodity", "first_month", "last_month")}),
        (
            _("Average import prices"),
            {
                "fields": tuple(FUELS),
                "description": _(
                    "Yen per kl of crude oil, and per tonne of the rest. Leave an unknown price "
                    "empty: a bill that needs it is held."
                ),
            },
        ),
        (None, {"fields": ("source",)}),
    )
    list_display = ("months", "commodity", *(_column(FuelPrice, fuel) for fuel in FUELS))
    list_filter = ("commodity",)

    @admin.display(description=_("months"), ordering="last_month")
    def months(self, price: FuelPrice) -> str:
        return f"{month(price.first_month)} – {month(price.last_month)}"


class SeriesFilter(admin.SimpleListFilter):
    title = _("series")
    parameter_name = "series"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        priced = set(MonthlyPrice.objects.order_by().values_list("series", flat=True).distinct())
        return [(code, name) for code, name in KnownSeries().choices().items() if code in priced]

    def has_output(self) -> bool:
        return True

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        return queryset.filter(series=self.value()) if self.value() else queryset


@admin.register(MonthlyPrice)
class MonthlyPriceAdmin(PriceAdmin):
    fields = ("series", "month", "price", "block_price", "source")
    readonly_fields = ("series_name",)
    list_filter = (SeriesFilter,)

    def get_list_display(self, request: HttpRequest) -> Any:
        names = series_names()
        return (
            _column(MonthlyPrice, "month", month),
            admin.display(description=_("series"), ordering="series")(
                lambda row: names.get(row.series, row.series)
            ),
            *(_column(MonthlyPrice, name) for name in ("price", "block_price")),
        )

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        is_shown_only = obj and not self.has_change_permission(request, obj)
        return ("series_name" if is_shown_only else "series", *self.fields[1:])

    @admin.display(description=_("series"))
    def series_name(self, price: MonthlyPrice) -> str:
        return series_names().get(price.series, price.series)

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name != "series":
            return super().formfield_for_dbfield(db_field, request, **kwargs)
        return forms.ChoiceField(
            label=capfirst(db_field.verbose_name),
            choices={"": ""} | KnownSeries().choices(),
            help_text=_("A new series is listed once a revision or a draft uses it."),
        )


@admin.register(TradeStatistic)
class TradeStatisticAdmin(FuelFigureAdmin):
    fields = ("month", "fuel", "quantity", "value")
    list_display = (
        _column(TradeStatistic, "month", month),
        "fuel",
        *(_column(TradeStatistic, name) for name in ("quantity", "value")),
    )
    list_filter = ("fuel",)


@admin.register(SpotPrice)
class SpotPriceAdmin(ReadOnlyAdmin):
    """They come, and are corrected, by import."""

    list_display = ("day", "slot", *map(_spot_column, SPOT_AREAS))
    fields = ("date", "slot")
    list_display_links = None
    list_per_page = 48
    sortable_by = ()
    date_hierarchy = "date"

    @admin.display(description=_("date"))
    def day(self, price: SpotPrice) -> str:
        return str(price.date)
