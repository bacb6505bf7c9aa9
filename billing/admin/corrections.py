from typing import Any

from django.contrib import admin
from django.contrib.admin.views.main import ChangeList
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.utils.translation import gettext_lazy as _

from foundation.admin import admin_url, badge
from foundation.filters import MonthFilter

from ..models import Bill, Correction
from ..models.bills import BillQuerySet
from ..queries.causes import changed_figures, events_named
from .actions import DraftActions
from .lists import BillListAdmin, yen

_MOST_FIGURES = 3


class DirectionFilter(admin.SimpleListFilter):
    title = _("the issued bill")
    parameter_name = "was"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [("over", _("charged too much")), ("under", _("charged too little"))]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        lookup = {"over": "draft__amount__lt", "under": "draft__amount__gt"}.get(self.value() or "")
        return queryset.filter(**{lookup: 0}) if lookup else queryset


class WithCauses(ChangeList):
    def get_results(self, request: HttpRequest) -> None:
        super().get_results(request)
        events = events_named(bill.causes for bill in self.result_list)
        for bill in self.result_list:
            bill.cause_events = events[bill.causes]


@admin.register(Correction)
class CorrectionAdmin(DraftActions, BillListAdmin):
    list_display = (
        "contract_number",
        "customer_name",
        "billing_month",
        "before",
        "after",
        "change",
        "cause",
    )
    list_filter = (MonthFilter, DirectionFilter)

    def get_queryset(self, request: HttpRequest) -> BillQuerySet:
        return super().get_queryset(request).corrections()

    def get_changelist(self, request: HttpRequest, **kwargs: Any) -> type[ChangeList]:
        return WithCauses

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        return redirect(admin_url(Bill, "change", object_id))

    @admin.display(description=_("before"))
    def before(self, bill: Bill) -> str:
        return yen(bill.owed.total - bill.draft.amount)

    @admin.display(description=_("after"))
    def after(self, bill: Bill) -> str:
        return badge("bad", _("cancellation")) if bill.is_cancellation else yen(bill.owed.total)

    @admin.display(description=_("difference"))
    def change(self, bill: Bill) -> str:
        return yen(bill.draft.amount, "+")

    @admin.display(description=_("cause"))
    def cause(self, bill: Any) -> str:
        causes = [(each, changed_figures(each)[:_MOST_FIGURES]) for each in bill.cause_events]
        return render_to_string("billing/causes.html", {"causes": causes, "bill": bill})
