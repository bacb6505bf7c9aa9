from decimal import Decimal

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from audit import queries as audit
from foundation.admin import OverviewAdmin, ReadOnlyAdmin, admin_url, posted
from foundation.bulk import batches
from foundation.charts import bar_chart
from foundation.language import as_validation_error
from foundation.templatetags.yakkan import figure
from tabular.messages import Refused
from tariffs.rating.metering import MISSING, kilowatt_hours

from ..half_hours import span_of, start_of, unpack
from ..models import IntervalDay
from ..operations.half_hours import void_half_hours
from .base import RECENT_EVENTS, LongListAdmin
from .forms import VoidDaysForm

_SLOTS_A_COLUMN = 12


@admin.register(IntervalDay)
class IntervalDayAdmin(LongListAdmin, OverviewAdmin, ReadOnlyAdmin):
    """Values come, and are corrected, by import. Here they can only be voided."""

    list_display = ("contract", "day", "total", "missing")
    list_display_links = ("contract", "day")
    list_select_related = ("contract",)
    ordering = ("-contract_id", "-date")

    def pages(self) -> list[URLPattern]:
        return [self.page("<int:pk>/void/", self.void, "void", "customers.add_intervalday")]

    def void(self, request: HttpRequest, pk: int) -> HttpResponse:
        day = self.find(request, pk)
        form = VoidDaysForm(posted(request), initial={"first": day.date, "last": day.date})
        if form.is_valid():
            try:
                count = void_half_hours(day.contract, **form.cleaned_data)
            except Refused as refusal:
                form.add_error(None, as_validation_error(refusal))
            else:
                self.message_user(
                    request, _("Days voided: %(count)s") % {"count": count}, "success"
                )
                return redirect(admin_url(day, "change"))
        intro = _(
            "This contract's half-hourly values of these days will count as never having come. "
            "The audit trail keeps them, and bills that used them are priced again."
        )
        title = _("Void half-hourly values")
        return self.render(request, "yakkan/form.html", title, form=form, intro=intro, original=day)

    @admin.display(description=gettext_lazy("date"))
    def day(self, row: IntervalDay) -> str:
        return str(row.date)

    @admin.display(description=gettext_lazy("total (kWh)"))
    def total(self, row: IntervalDay) -> str:
        return figure(sum(filter(None, _values(row))))

    @admin.display(description=gettext_lazy("missing half hours"))
    def missing(self, row: IntervalDay) -> int:
        return _values(row).count(None)

    def overview(self, request: HttpRequest, day: IntervalDay) -> HttpResponse:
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
