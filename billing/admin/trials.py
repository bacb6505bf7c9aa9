"""Trying a revision before it is published: on real customers, or on one imagined reading."""

from datetime import date
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern
from django.utils.translation import gettext_lazy as _

from foundation.admin import BaseAdmin, admin_url, report_refusal
from foundation.language import as_validation_error
from tabular.messages import Refused
from tariffs.models import Revision
from tariffs.queries.rate_book import RateBook, trial_sheet
from tariffs.queries.revisions import content, previous, still_to_come, valid_content
from tariffs.rating.months import ONE_DAY, add_months
from tariffs.rating.sheets import PriceSheet

from ..models import Run
from ..operations.runs import start_simulation
from ..queries import impact
from ..queries.explanation import explain_charge
from ..queries.quotes import Enquiry, quote
from ..queries.sheets import stored_sheet
from .forms import MonthForm, QuoteForm

_EARLIER_RUNS = 10
_READING_DAY = 10


class Trials(BaseAdmin):
    def pages(self) -> list[URLPattern]:
        return [
            *super().pages(),
            self.page("simulate/<int:pk>/", self.simulate, "simulate", "billing.simulate_run"),
            self.page("quote/<int:pk>/", self.quote, "quote", "tariffs.view_revision"),
        ]

    def simulate(self, request: HttpRequest, pk: int) -> HttpResponse:
        revision = get_object_or_404(Revision, pk=pk)
        asked = request.POST if request.method == "POST" else None
        form = MonthForm(asked, initial={"month": impact.last_month_read(revision.terms_id)})
        if form.is_valid():
            try:
                run = start_simulation(revision, form.cleaned_data["month"])
            except Refused as refusal:
                form.add_error(None, as_validation_error(refusal))
            else:
                return redirect(admin_url(run, "change"))
        return self.render(
            request,
            "billing/simulate.html",
            _("Impact on bills"),
            opts=revision._meta,
            original=revision,
            form=form,
            submit=_("Simulate"),
            earlier=Run.objects.filter(revision=revision)[:_EARLIER_RUNS],
        )

    def quote(self, request: HttpRequest, pk: int) -> HttpResponse:
        revision = get_object_or_404(Revision, pk=pk)
        try:
            tariff = content(revision)
        except Refused as refusal:
            report_refusal(request, refusal)
            return redirect(admin_url(revision, "change"))
        month = impact.last_month_read(revision.terms_id) or tariff.first_month
        form = QuoteForm(request.GET or None, tariff=tariff, initial=_period_of(month))
        context: dict[str, Any] = {}
        if form.is_valid():
            try:
                context = _quotes(Enquiry(revision.terms, **form.enquiry()), revision)
            except Refused as refusal:
                form.add_error(None, as_validation_error(refusal))
        about = {"opts": revision._meta, "original": revision, "form": form}
        return self.render(request, "billing/quote.html", _("Quick quote"), **about, **context)


def _period_of(month: date) -> dict[str, date]:
    read_on = month.replace(day=_READING_DAY)
    return {"start": add_months(month, -1).replace(day=_READING_DAY), "end": read_on - ONE_DAY}


def _quotes(enquiry: Enquiry, revision: Revision) -> dict[str, Any]:
    after = quote(enquiry, revision)
    context = {
        "quote": after,
        "explanation": explain_charge(after.basis, after.charge),
    }
    if earlier := revision.supersedes or previous(revision):
        try:
            before = quote(enquiry, earlier).charge.total
        except Refused:
            return context  # the contract type may be new
        return context | {"before": before, "difference": after.charge.total - before}
    return context


def impact_of(run: Run) -> dict[str, Any]:
    if not run.result or run.revision is None:
        return {}
    revision, trial = run.revision, stored_sheet(str(run.trial_sheet_id))
    now = valid_content(revision) and trial_sheet(revision, run.month)
    return {
        "result": run.result,
        "histogram": run.result["histogram"] and impact.histogram_chart(run.result["histogram"]),
        "curves": list(impact.unit_price_charts(_compared_with(revision, run.month), trial)),
        "is_outdated": not now or now.digest != trial.digest,
    }


def _compared_with(revision: Revision, month: date) -> PriceSheet | None:
    if to_come := still_to_come(revision, month):
        return trial_sheet(to_come, month)
    published = RateBook().sheets_for(revision.terms_id, month)
    if published and published[0].revision_id != revision.pk:
        return published[0]
    earlier = revision.supersedes or previous(revision)
    return trial_sheet(earlier, month) if earlier and valid_content(earlier) else None
