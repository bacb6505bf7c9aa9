from collections.abc import Callable
from datetime import date
from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import OuterRef, Subquery
from django.http import (
    Http404,
    HttpRequest,
    HttpResponse,
    HttpResponseBase,
    JsonResponse,
    StreamingHttpResponse,
)
from django.shortcuts import redirect
from django.urls import URLPattern
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from customers.models import Supply
from foundation.admin import ReadOnlyAdmin, admin_url, badge
from foundation.filters import MonthFilter, distinct_months
from tabular.writing import csv_chunks
from tariffs.rating.months import month_of

from ..jobs import JOBS
from ..models import Draft, Kind, Run
from ..operations import runs
from ..queries import months
from ..queries.runs import errors_of, progress_of
from .forms import IssueMonthForm, ProviderMonthForm
from .trials import Trials, impact_of, months_of

COUNTS = {
    "billed": _("billed"),
    "corrected": _("corrected"),
    "cancelled": _("cancelled"),
    "unchanged": _("unchanged"),
    "held": _("held"),
    "awaiting_reading": _("awaiting a reading"),
    "bills": _("bills"),
    "corrections": _("corrections"),
    "cancellations": _("cancellations"),
    "amount": _("yen to invoice"),
    "waived": _("yen waived"),
    "flagged": _("waiting for release"),
    "changed": _("changed meanwhile, not issued"),
}


@admin.register(Run)
class RunAdmin(Trials, ReadOnlyAdmin):
    change_list_template = "billing/list.html"
    list_display = ("__str__", "standing", "outcome", "started_by", "started_at")
    list_filter = ("kind", "state", MonthFilter)
    sortable_by = ()

    def pages(self) -> list[URLPattern]:
        return [
            *super().pages(),
            self.page("start/", self.start, "start", "billing.add_run"),
            self.page("issue/", self.issue, "issue", "billing.issue_bill"),
            self.page("<int:pk>/progress/", self.progress, "progress"),
            self.page("<int:pk>/retry/", require_POST(self.retry), "retry"),
            self.page("<int:pk>/awaiting/", self.awaiting, "awaiting"),
        ]

    @admin.display(description=_("status"))
    def standing(self, run: Run) -> str:
        return badge(run.state, run.get_state_display())

    @admin.display(description=_("result"))
    def outcome(self, run: Run) -> str:
        counts = (f"{label} {count:,}" for _name, label, count in _counts(run) if count)
        return " · ".join(counts) or "–"

    def start(self, request: HttpRequest) -> HttpResponse:
        return self._ask(
            request,
            ProviderMonthForm,
            _("Run billing"),
            _("Prices the month's readings as drafts. Running it again is always safe."),
            lambda form: runs.start_billing(form.cleaned_data["month"], form.provider_id),
            month_of(timezone.localdate()),
        )

    def issue(self, request: HttpRequest) -> HttpResponse:
        newest = next(distinct_months(Draft.objects.all()), None)
        return self._ask(
            request,
            IssueMonthForm,
            _("Issue a month"),
            _(
                "Issues the month's drafts and corrections, and puts them in the feed. "
                "An issued bill can be corrected, but never changed or deleted."
            ),
            lambda form: runs.start_issuing(
                form.cleaned_data["month"], form.provider_id, *form.choices
            ),
            newest,
        )

    def _ask(
        self,
        request: HttpRequest,
        form_class: type[ProviderMonthForm],
        title: object,
        intro: object,
        start: Callable[[Any], Run],
        month: date | None,
    ) -> HttpResponse:
        initial = {
            "month": request.GET.get("month", month),
            "provider": request.GET.get("provider"),
        }
        form = form_class(request.POST if request.method == "POST" else None, initial=initial)
        if form.is_valid():
            return redirect(admin_url(start(form), "change"))
        return self.render(request, "yakkan/form.html", title, form=form, intro=intro)

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        if request.method == "POST" or not self.has_view_permission(request):
            raise PermissionDenied
        run: Run = self.find(request, object_id)
        if subject := (job := JOBS[run.kind](run)).subject:
            return redirect(admin_url(subject, "change"))
        context: dict[str, Any] = {
            "run": run,
            "errors": errors_of(run),
            "may_retry": request.user.has_perm(job.permission),
        }
        if run.kind == Kind.SIMULATION:
            title = _("Impact on the bills of %(month)s") % {"month": months_of(run)}
            context |= impact_of(run, request.GET)
            return self.render(request, "billing/impact.html", title, **context)
        if run.kind == Kind.BILLING and run.result:
            context["holds"] = months.commonest_reasons(months.holds_of(run.month, run.provider_id))
        return self.render(request, "billing/run.html", run, counts=_counts(run), **context)

    def progress(self, request: HttpRequest, pk: int) -> HttpResponse:
        return JsonResponse(progress_of(self.find(request, pk))._asdict())

    def retry(self, request: HttpRequest, pk: int) -> HttpResponse:
        run = self.find(request, pk)
        if not request.user.has_perm(JOBS[run.kind].permission):
            raise PermissionDenied
        runs.retry(run)
        return redirect(admin_url(run, "change"))

    def awaiting(self, request: HttpRequest, pk: int) -> HttpResponseBase:
        run = self.find(request, pk)
        if run.month is None:
            raise Http404
        contracts = months.awaiting_reading(run.month, run.provider_id)
        if "csv" not in request.GET:
            page = Paginator(
                contracts.select_related("provider").prefetch_related("supplies__customer"),
                self.list_per_page,
            )
            return self.render(
                request,
                "billing/awaiting.html",
                _("Awaiting a reading for %(month)s") % {"month": f"{run.month:%Y-%m}"},
                original=run,
                page=page.get_page(request.GET.get("page")),
            )
        latest = Supply.objects.filter(contract=OuterRef("pk")).order_by("-start_date")
        customer = (Subquery(latest.values(f"customer__{each}")[:1]) for each in ("code", "name"))
        rows = contracts.values_list("number", *customer, "provider__code")
        filename = f"awaiting-{run.month:%Y-%m}.csv"
        return StreamingHttpResponse(
            csv_chunks(("contract", "customer", "name", "provider"), rows.iterator()),
            "text/csv; charset=utf-8",
            headers={"Content-Disposition": content_disposition_header(True, filename)},
        )


def _counts(run: Run) -> list[tuple[str, object, int]]:
    return [(name, label, run.result[name]) for name, label in COUNTS.items() if name in run.result]
