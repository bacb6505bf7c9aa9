"""A revision tried on real customers' readings."""

from datetime import date
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from foundation.admin import BaseAdmin, admin_url, posted
from foundation.forms import DecimalField
from foundation.language import as_validation_error
from foundation.reach import within_reach
from tabular.messages import Refused
from tariffs.documents.curves import curves_of
from tariffs.models import Revision
from tariffs.queries.rate_book import RateBook, trial_sheet
from tariffs.queries.revisions import previous, still_to_come, valid_content
from tariffs.rating.months import add_months, month_text

from ..models import Impact, Run
from ..models.calculations import UNITS
from ..operations.simulations import start_simulation
from ..queries import impact
from ..queries.examples import households
from ..queries.sheets import stored_sheet
from .forms import ProviderMonthForm

_EARLIER_RUNS = 10


class SimulationForm(ProviderMonthForm):
    months = forms.TypedChoiceField(
        label=_("Over"),
        choices={1: _("that month"), 12: _("the twelve months up to it")},
        coerce=int,
        initial=1,
    )


class HouseholdForm(forms.Form):
    quantity = DecimalField(label=capfirst(_("quantity")), units=("kWh", "m3"), required=False)


class SimulationPage(BaseAdmin):
    def pages(self) -> list[URLPattern]:
        return [
            *super().pages(),
            self.page("simulate/<int:pk>/", self.simulate, "simulate", "billing.simulate_run"),
        ]

    def simulate(self, request: HttpRequest, pk: int) -> HttpResponse:
        revision = get_object_or_404(within_reach(Revision.objects.all()), pk=pk)
        form = SimulationForm(
            posted(request), initial={"month": impact.last_month_read(revision.terms_id)}
        )
        if form.is_valid():
            try:
                run = start_simulation(
                    revision,
                    form.cleaned_data["month"],
                    form.cleaned_data["months"],
                    form.provider_id,
                )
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
            earlier=within_reach(Run.objects.filter(revision=revision))[:_EARLIER_RUNS],
        )


def months_of(run: Run) -> str:
    first = add_months(run.month, -len(run.earlier_sheets))
    return " – ".join(dict.fromkeys(map(month_text, (first, run.month))))


def impact_of(run: Run, asked: Any = None) -> dict[str, Any]:
    if not run.result or run.revision is None:
        return {}
    revision, trial = run.revision, stored_sheet(str(run.trial_sheet_id))
    earlier, household = _compared_with(revision, run.month), HouseholdForm(asked or None)
    quantity = household.cleaned_data["quantity"] if household.is_valid() else None
    names = {key: each.name for key, each in trial.tariff.contract_types.items()}
    by_type = run.result.get("by_type", ())
    curves = curves_of(trial_sheet(earlier, run.month) if earlier else None, trial)
    return {
        "result": run.result,
        "histogram": run.result["histogram"] and impact.histogram_chart(run.result["histogram"]),
        "curves": [each for each in curves if each.chart],
        "is_outdated": not impact.is_current(run, revision),
        "by_type": [(names.get(each["contract_type"]), each) for each in by_type],
        "household": household,
        "unit": UNITS[revision.terms.commodity],
        "households": valid_content(revision)
        and list(households(earlier, revision, run.month, quantity)),
        "has_rows": Impact.objects.filter(run=run).exists(),
    }


def _compared_with(revision: Revision, month: date) -> Revision | None:
    if to_come := still_to_come(revision, month):
        return to_come
    published = RateBook().sheets_for(revision.terms_id, month)
    if published and published[0].revision_id != revision.pk:
        return Revision.objects.get(pk=published[0].revision_id)
    earlier = revision.supersedes or previous(revision)
    return earlier if earlier and valid_content(earlier) else None
