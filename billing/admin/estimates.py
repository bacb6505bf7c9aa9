"""Each contract's before and after, under a revision or in a move. A run's page leads here."""

from collections.abc import Iterator
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from customers.admin.base import LongListAdmin
from foundation.admin import (
    Exported,
    OverviewAdmin,
    ReadOnlyAdmin,
    Unlisted,
    admin_url,
    asked_row,
    badge,
    link_to,
)
from foundation.language import say
from foundation.templatetags.yakkan import figure

from ..exports.estimates import estimates_csv
from ..models import Estimate, Impact, MovedContract, Run, Standing
from .lists import yen

_RUN = "run__id__exact"
_CHANGES: dict[str, tuple[Any, dict[str, Any]]] = {
    "higher": (_("higher"), {"difference__gt": 0}),
    "much-higher": (_("higher by 1,000 yen or more"), {"difference__gte": 1000}),
    "same": (_("the same"), {"difference": 0}),
    "lower": (_("lower"), {"difference__lt": 0}),
    "unknown": (_("not compared"), {"difference": None}),
}


class ChangeFilter(admin.SimpleListFilter):
    title = _("difference")
    parameter_name = "change"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [(name, label) for name, (label, _filter) in _CHANGES.items()]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(**_CHANGES.get(self.value() or "", ("", {}))[1])


class TypeFilter(admin.SimpleListFilter):
    title = _("contract type")
    parameter_name = "type"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        run = asked_row(request, _RUN, Run)
        types = run.revision.contract_types.filter(measure=None) if run and run.revision else ()
        return [(each.key, each.name) for each in types]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(contract_type=self.value()) if self.value() else queryset


class EstimateAdmin(Unlisted, Exported, LongListAdmin, OverviewAdmin, ReadOnlyAdmin):
    list_display: Any = ("whose", "name", "use", "yen_before", "yen_after", "change", "note")
    list_display_links = None
    list_select_related = ()
    ordering = ("-run_id", "-difference", "-id")

    def get_queryset(self, request: HttpRequest) -> Any:
        return super().get_queryset(request).prefetch_related("contract", "customer")

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        run = asked_row(request, _RUN, Run)
        return super().changelist_view(request, {"subtitle": run and link_to(run)})

    def overview(self, request: HttpRequest, row: Estimate) -> HttpResponse:
        return redirect(admin_url(row.contract, "change"))

    def as_csv(self, rows: Any) -> Iterator[str]:
        return estimates_csv(rows)

    @admin.display(description=_("contract"))
    def whose(self, row: Estimate) -> str:
        return link_to(row.contract)

    @admin.display(description=_("customer"))
    def name(self, row: Estimate) -> str:
        return str(row.customer)

    @admin.display(description=_("quantity"))
    def use(self, row: Estimate) -> str:
        return figure(row.quantity)

    @admin.display(description=_("before"))
    def yen_before(self, row: Estimate) -> str:
        return yen(row.before)

    @admin.display(description=_("after"))
    def yen_after(self, row: Estimate) -> str:
        return yen(row.after)

    @admin.display(description=_("difference"))
    def change(self, row: Estimate) -> str:
        return yen(row.difference, "+")

    @admin.display(description=_("note"))
    def note(self, row: Estimate) -> str:
        return " ".join(map(say, row.note_messages))


@admin.register(Impact)
class ImpactAdmin(EstimateAdmin):
    list_display = (*EstimateAdmin.list_display[:2], "bills", *EstimateAdmin.list_display[2:])
    list_filter = (ChangeFilter, TypeFilter)


@admin.register(MovedContract)
class MovedContractAdmin(EstimateAdmin):
    list_display = ("status_badge", "day", *EstimateAdmin.list_display)
    list_filter = ("standing", ChangeFilter)

    @admin.display(description=_("status"))
    def status_badge(self, row: MovedContract) -> str:
        is_left = row.standing in (Standing.STUCK, Standing.KEPT)
        return badge("bad" if is_left else "good", row.get_standing_display())
