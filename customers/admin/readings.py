from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern
from django.utils.translation import gettext_lazy as _

from foundation.admin import admin_url, posted
from foundation.filters import MonthFilter
from foundation.templatetags.yakkan import figure, month

from .. import meters
from ..models import Reading
from ..operations import readings
from .base import RecordAdmin
from .forms import ReadingForm, VoidForm


@admin.register(Reading)
class ReadingAdmin(RecordAdmin):
    form = ReadingForm
    fieldsets = (
        (None, {"fields": ("contract", "start_date", "end_date", "quantity", "meters")}),
        (
            _("Only where they apply"),
            {
                "fields": (
                    "stated_month",
                    "full_days",
                    "demand",
                    "power_factor",
                    "exported",
                    "is_delayed",
                )
            },
        ),
    )
    fixed = ("contract",)
    autocomplete_fields = ("contract",)
    list_display = ("contract", "customer", "period", "use", "billing_month", "state")
    list_display_links = ("contract", "period")
    list_filter = (MonthFilter, "contract__provider", "is_void")
    list_select_related = ("contract",)
    ordering = ("-month", "-id")
    change_form_template = "customers/reading.html"

    def get_queryset(self, request: HttpRequest) -> QuerySet[Reading]:
        return super().get_queryset(request).prefetch_related("contract__supplies__customer")

    def own_fieldsets(self, request: HttpRequest, obj: Any) -> Any:
        if obj is None or self.has_change_permission(request, obj):
            return self.fieldsets
        (_name, first), *rest = self.fieldsets
        return [(None, {"fields": (*first["fields"][:-1], "meter_values")}), *rest]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> tuple[str, ...]:
        return (*super().get_readonly_fields(request, obj), "meter_values")

    @admin.display(description=_("meter values"))
    def meter_values(self, reading: Reading) -> str:
        return "\n".join(map(str, meters.decode(reading.meters))) or self.get_empty_value_display()

    def pages(self) -> list[URLPattern]:
        return [self.page("<int:pk>/void/", self.void, "void", "customers.change_reading")]

    @admin.display(description=_("customer"))
    def customer(self, reading: Reading) -> str:
        return reading.contract.customer_on(reading.start_date).name

    @admin.display(description=_("period"))
    def period(self, reading: Reading) -> str:
        return f"{reading.start_date} – {reading.end_date}"

    @admin.display(description=_("quantity"))
    def use(self, reading: Reading) -> str:
        return figure(reading.quantity)

    @admin.display(description=_("billing month"))
    def billing_month(self, reading: Reading) -> str:
        return month(reading.month)

    @admin.display(description=_("status"))
    def state(self, reading: Reading) -> str:
        return str(_("void") if reading.is_void else _("no meter") if reading.is_scheduled else "")

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return not (obj and (obj.is_void or obj.is_scheduled)) and super().has_change_permission(
            request, obj
        )

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def needs_reason(self, obj: Reading) -> bool:
        return True

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        readings.save_reading(obj, form.cleaned_data["change_reason"])

    def void(self, request: HttpRequest, pk: int) -> HttpResponse:
        reading = self.find(request, pk)
        form = VoidForm(posted(request))
        if form.is_valid():
            readings.void_reading(reading, form.cleaned_data["reason"])
            self.message_user(request, _("The reading is void."), "success")
        if reading.is_void:
            return redirect(admin_url(reading, "change"))
        intro = _(
            "A void reading stays on record and is not billed. If its bill has been issued, "
            "a cancellation is drafted. To mend a figure or a date, edit the reading instead."
        )
        title = _("Void the reading")
        return self.render(
            request, "yakkan/form.html", title, form=form, intro=intro, original=reading
        )
