"""The parallel run: another system's bills beside ours."""

from collections.abc import Iterator
from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import redirect
from django.urls import URLPattern
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from foundation.admin import OverviewAdmin, ReadOnlyAdmin, admin_url, badge, download
from foundation.filters import distinct_months
from foundation.reach import within_reach

from ..models import Bill, Reconciliation, State
from ..operations import reconciliations
from ..queries.reconciliations import every_finding, findings_in, with_links
from ..queries.runs import Progress
from ..reconciling.files import as_csv
from ..reconciling.findings import Summary
from ..reconciling.theirs import COLUMNS
from .forms import ReconcileForm


@admin.register(Reconciliation)
class ReconciliationAdmin(OverviewAdmin, ReadOnlyAdmin):
    list_display = ("__str__", "provider", "status_badge", "outcome", "started_by", "started_at")
    list_select_related = ("provider",)
    sortable_by = ()

    def pages(self) -> list[URLPattern]:
        return [
            self.page("<int:pk>/progress/", self.progress, "progress"),
            self.page("<int:pk>/export/", self.export, "export"),
        ]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("billing.add_reconciliation")

    @admin.display(description=_("status"))
    def status_badge(self, reconciliation: Reconciliation) -> str:
        return badge(reconciliation.state, reconciliation.get_state_display())

    @admin.display(description=_("result"))
    def outcome(self, reconciliation: Reconciliation) -> str:
        if reconciliation.state != State.DONE:
            return "–"
        summary = Summary.from_json(reconciliation.summary)
        counts = {"matched": summary.matched, "others": sum(summary.sides.values())}
        return _("{matched:,} matched · {others:,} to look into").format_map(counts)

    def add_view(
        self, request: HttpRequest, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        if not self.has_add_permission(request):
            raise PermissionDenied
        newest = next(distinct_months(within_reach(Bill.objects.all())), None)
        sent = (request.POST, request.FILES) if request.method == "POST" else ()
        form = ReconcileForm(*sent, initial={"month": newest} | request.GET.dict())
        if form.is_valid():
            asked = form.cleaned_data["month"], form.provider_id, form.cleaned_data["file"]
            return redirect(admin_url(reconciliations.start(*asked), "change"))
        title = _("Compare with another system")
        return self.render(request, "billing/reconcile.html", title, form=form, columns=COLUMNS)

    def overview(self, request: HttpRequest, found: Reconciliation) -> HttpResponse:
        context: dict[str, Any] = {"reconciliation": found}
        if found.state == State.DONE:
            summary = context["summary"] = Summary.from_json(found.summary)
            if summary.groups:
                numbers = {str(number): number for number in range(len(summary.groups))}
                number = numbers.get(request.GET.get("group", ""), 0)
                group = summary.groups[number]
                pages = Paginator(range(group.bills), self.list_per_page)
                page = pages.get_page(request.GET.get("page"))
                rows = found.differences.filter(group=number).order_by("pk")
                findings = findings_in(rows[page.start_index() - 1 : page.end_index()])
                context |= {"chosen": group, "page": page, "rows": with_links(findings)}
        return self.render(request, "billing/reconciliation.html", found, **context)

    def progress(self, request: HttpRequest, pk: int) -> HttpResponse:
        return JsonResponse(Progress(0, 0, not self.find(request, pk).is_running)._asdict())

    def export(self, request: HttpRequest, pk: int) -> HttpResponseBase:
        found, language = self.find(request, pk), translation.get_language()
        if found.state != State.DONE:
            raise Http404

        def pieces() -> Iterator[str]:
            with translation.override(language):
                yield from as_csv(every_finding(found), in_words=True)

        return download(f"differences-{found.month:%Y-%m}.csv", pieces())
