from decimal import Decimal
from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from audit import queries as audit
from foundation.admin import ReadOnlyAdmin
from foundation.bulk import batches
from foundation.charts import bar_chart
from foundation.templatetags.yakkan import figure
from tariffs.rating.metering import MISSING, kilowatt_hours

from ..half_hours import span_of, start_of, unpack
from ..models import IntervalDay
from .base import RECENT_EVENTS, LongListAdmin

_SLOTS_A_COLUMN = 12


@admin.register(IntervalDay)
class IntervalDayAdmin(LongListAdmin, ReadOnlyAdmin):
    """Values come, and are corrected, by import."""

    list_display = ("contract", "day", "total", "missing")
    list_display_links = ("contract", "day")
    list_select_related = ("contract",)
    ordering = ("-contract_id", "-date")

    @admin.display(description=gettext_lazy("date"))
    def day(self, row: IntervalDay) -> str:
        return str(row.date)

    @admin.display(description=gettext_lazy("total (kWh)"))
    def total(self, row: IntervalDay) -> str:
        return figure(sum(filter(None, _values(row))))

    @admin.display(description=gettext_lazy("missing half hours"))
    def missing(self, row: IntervalDay) -> int:
        return _values(row).count(None)

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        if request.method == "POST" or not self.has_view_permission(request):
            raise PermissionDenied
        day = self.find(request, object_id)
        values = _values(day)
        slots = [(span_of(slot), value) for slot, value in enumerate(values)]
        starts = [start_of(slot) for slot in range(len(values))]
        days = IntervalDay.objects.filter(contract=day.contract_id)
        return self.render(
            request,
            "customers/interval_day.html",
            day,
            day=day,
            total=self.total(day),
            missing=self.missing(day),
            chart=bar_chart(starts, {"": values}, _("time"), "kWh"),
            rows=zip(*batches(slots, _SLOTS_A_COLUMN), strict=True),
            earlier=days.filter(date__lt=day.date).order_by("-date").first(),
            later=days.filter(date__gt=day.date).order_by("date").first(),
            events=audit.timeline(audit.Selection(subject=f"intervalday:{day.pk}"))[:RECENT_EVENTS],
        )


def _values(day: IntervalDay) -> list[Decimal | None]:
    return [None if each == MISSING else kilowatt_hours(each) for each in unpack(day.watt_hours)]
