from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.urls import URLPattern
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from foundation.admin import OverviewAdmin, ReadOnlyAdmin, admin_url, badge, posted, report_refusal
from foundation.filters import MonthFilter, distinct_months
from foundation.reach import within_reach
from tabular.messages import Refused

from ..jobs import JOBS
from ..models import Draft, Kind, Run
from ..operations import runs
from ..operations.confirming import issue_as_shown
from ..queries import months
from ..queries.previews import is_unlike_shown, preview_of
from ..queries.runs import errors_of, progress_of
from .forms import IssueMonthForm, ProviderMonthForm
from .quotes import QuotePage
from .reports import month_in_hand
from .simulations import SimulationPage, impact_of, months_of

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
    "no_next_bill": _("replaced, having no next invoice"),
}


@admin.register(Run)
class RunAdmin(SimulationPage, QuotePage, OverviewAdmin, ReadOnlyAdmin):
    change_list_template = "billing/list.html"
    list_display = ("__str__", "status_badge", "outcome", "started_by", "started_at")
    list_filter = ("kind", "state", MonthFilter)
    sortable_by = ()

    def pages(self) -> list[URLPattern]:
        return [
            *super().pages(),
            self.page("start/", self.start, "start", "billing.add_run"),
            self.page("issue/", self.issue, "issue", "billing.issue_bill"),
            self.page("<int:pk>/progress/", self.progress, "progress"),
            self.page("<int:pk>/retry/", require_POST(self.retry), "retry"),
        ]

    @admin.display(description=_("status"))
    def status_badge(self, run: Run) -> str:
        return badge(run.state, run.get_state_display())

    @admin.display(description=_("result"))
    def outcome(self, run: Run) -> str:
        counts = (f"{label} {count:,}" for _name, label, count in _counts(run) if count)
        return " · ".join(counts) or "–"

    def start(self, request: HttpRequest) -> HttpResponse:
        initial = {"month": month_in_hand()} | request.GET.dict()
        form = ProviderMonthForm(posted(request), initial=initial)
        if form.is_valid():
            run = runs.start_billing(form.cleaned_data["month"], form.provider_id)
            return redirect(admin_url(run, "change"))
        intro = _("Prices the month's readings as drafts. Running it again is always safe.")
        return self.render(request, "yakkan/form.html", _("Run billing"), form=form, intro=intro)

    def issue(self, request: HttpRequest) -> HttpResponse:
        is_sent, today = request.method == "POST", timezone.localdate()
        newest = next(distinct_months(within_reach(Draft.objects.all())), today)
        choice = ProviderMonthForm.in_query(request.POST if is_sent else request.GET, month=newest)
        context: dict[str, Any] = {"choice": choice}
        if choice.is_valid():
            month, provider = choice.cleaned_data["month"], choice.provider_id
            form = IssueMonthForm(request.POST.copy() if is_sent else None, initial=choice.data)
            if form.is_valid():
                try:
                    run = issue_as_shown(month, provider, form.cleaned_data["shown"], *form.choices)
                    return redirect(admin_url(run, "change"))
                except Refused as refusal:
                    report_refusal(request, refusal)
            preview = preview_of(month, provider)
            sent: Any = form.data if is_sent else form.initial
            sent["shown"] = preview.fingerprint
            context |= {"form": form, "preview": preview, "summary": preview.summary}
        return self.render(request, "billing/issue_month.html", _("Issue a month"), **context)

    def overview(self, request: HttpRequest, run: Run) -> HttpResponse:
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
        context["unlike_shown"] = is_unlike_shown(run)
        return self.render(request, "billing/run.html", run, counts=_counts(run), **context)

    def progress(self, request: HttpRequest, pk: int) -> HttpResponse:
        return JsonResponse(progress_of(self.find(request, pk))._asdict())

    def retry(self, request: HttpRequest, pk: int) -> HttpResponse:
        run = self.find(request, pk)
        if not request.user.has_perm(JOBS[run.kind].permission):
            raise PermissionDenied
        runs.retry(run)
        return redirect(admin_url(run, "change"))


def _counts(run: Run) -> list[tuple[str, object, int]]:
    return [(name, label, run.result[name]) for name, label in COUNTS.items() if name in run.result]
