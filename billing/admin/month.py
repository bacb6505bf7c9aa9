"""The month on one page."""

from datetime import date
from itertools import islice
from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import OuterRef, Subquery
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import redirect
from django.urls import URLPattern
from django.utils.translation import gettext_lazy as _

from customers.models import Supply
from foundation.admin import admin_url, download, posted
from foundation.filters import distinct_months
from foundation.language import say
from foundation.reach import within_reach
from tabular.writing import csv_chunks
from tariffs.operations.prices import save_prices
from tariffs.rating.months import month_text

from ..models import BillingMonth, Draft
from ..operations.counting import ask_for_counts
from ..queries import month_counts
from ..queries.buckets import every_bucket
from ..queries.missing_prices import missing_prices
from ..queries.months import awaiting_reading
from ..queries.previews import is_being_worked_on
from ..queries.runs import Progress
from .forms import ProviderMonthForm
from .prices import PERMISSIONS, MissingPricesForm
from .reports import ReportAdmin, around, month_in_hand
from .steps import lists_of, steps_of

_MOST_EARLIER_MONTHS = 3
_COLUMNS = {
    "due": _("due"),
    "awaiting": _("awaiting a reading"),
    "read": _("read"),
    "priced": _("priced"),
    "held": _("held"),
    "flagged": _("flagged"),
    "ready": _("ready to issue"),
    "issued": _("issued"),
}


@admin.register(BillingMonth)
class MonthAdmin(ReportAdmin):
    def pages(self) -> list[URLPattern]:
        return [
            self.page("progress/", self.progress, "progress"),
            self.page("prices/", self.prices, "prices"),
            self.page("awaiting/", self.awaiting, "awaiting"),
        ]

    def report(self, request: HttpRequest) -> HttpResponse:
        choice = _choice(request)
        if not choice.is_valid():
            return self.render(request, "billing/month.html", _("The month"), choice=choice)
        month, provider = choice.cleaned_data["month"], choice.provider_id
        is_working = is_being_worked_on(month, provider)
        if not is_working:  # a run would only outdate them again
            ask_for_counts(month)
        found, lists = month_counts.counts_of(month, provider), lists_of(choice)
        total, prices = found.total, len(missing_prices(month, provider))
        is_up_to_date = not (is_working or found.is_behind)
        steps = steps_of(choice, total, prices) if is_up_to_date else []
        return self.render(
            request,
            "billing/month.html",
            _("Billing of %(month)s") % {"month": month_text(month)},
            choice=choice,
            earlier_drafts=_earlier_drafts(month, provider),
            is_working=is_working,
            is_up_to_date=is_up_to_date,
            steps=[(step, request.user.has_perm(step.permission)) for step in steps],
            columns=[
                (text, getattr(total, name), lists.get(name)) for name, text in _COLUMNS.items()
            ],
            days=[
                (day, [getattr(own, name) for name in _COLUMNS]) for day, own in found.days.items()
            ],
            **around(choice),
        )

    def progress(self, request: HttpRequest) -> HttpResponse:
        choice = _valid_choice(request)
        month = choice.cleaned_data["month"]
        if is_being_worked_on(month, choice.provider_id):
            return JsonResponse(Progress(0, 0, finished=False)._asdict())
        ask_for_counts(month)
        total, left = len(every_bucket()), len(month_counts.outdated_buckets(month))
        progress = Progress(total - left, total, left <= month_counts.MOST_COUNTED_AT_ONCE)
        return JsonResponse(progress._asdict())

    def prices(self, request: HttpRequest) -> HttpResponse:
        if not request.user.has_perms(PERMISSIONS):
            raise PermissionDenied
        choice = _valid_choice(request)
        month = choice.cleaned_data["month"]
        form = MissingPricesForm(missing_prices(month, choice.provider_id), posted(request))
        if form.is_valid():
            for warning in save_prices(form.prices, form.cleaned_data["source"]):
                messages.warning(request, say(warning))
            messages.success(request, _("Prices saved: %(count)s") % {"count": len(form.prices)})
            return redirect(f"{admin_url(BillingMonth, 'changelist')}?{choice.query}")
        title = _("Prices missing for %(month)s") % {"month": month_text(month)}
        return self.render(request, "billing/missing_prices.html", title, form=form)

    def awaiting(self, request: HttpRequest) -> HttpResponseBase:
        choice = _valid_choice(request)
        month = choice.cleaned_data["month"]
        contracts = within_reach(awaiting_reading(month, choice.provider_id))
        if "csv" in request.GET:
            latest = Supply.objects.filter(contract=OuterRef("pk")).order_by("-start_date")
            customer = (Subquery(latest.values(f"customer__{e}")[:1]) for e in ("code", "name"))
            rows = contracts.values_list("number", *customer, "provider__code")
            pieces = csv_chunks(("contract", "customer", "name", "provider"), rows.iterator())
            return download(f"awaiting-{month:%Y-%m}.csv", pieces)
        shown: Any = contracts.select_related("provider").prefetch_related("supplies__customer")
        return self.render(
            request,
            "billing/awaiting.html",
            _("Awaiting a reading for %(month)s") % {"month": month_text(month)},
            page=Paginator(shown, self.list_per_page).get_page(request.GET.get("page")),
        )


def _choice(request: HttpRequest) -> ProviderMonthForm:
    month = request.GET.get("month") or month_in_hand()
    return ProviderMonthForm.in_query(request.GET, month=month)


def _earlier_drafts(month: date, provider_id: int | None) -> list[date]:
    """One early reading opens the page on a new month, while the last is still to be issued."""
    drafts = within_reach(Draft.objects.filter(month__lt=month))
    own = drafts.filter(contract__provider=provider_id) if provider_id else drafts
    return list(islice(distinct_months(own), _MOST_EARLIER_MONTHS))


def _valid_choice(request: HttpRequest) -> ProviderMonthForm:
    if not (choice := _choice(request)).is_valid():
        raise Http404
    return choice
