"""The quick quote: a revision tried on one imagined reading."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from foundation.admin import BaseAdmin, admin_url, report_refusal
from foundation.forms import DateField, DecimalField
from foundation.language import as_validation_error
from foundation.reach import within_reach
from tabular.messages import Refused
from tariffs.models import Revision
from tariffs.queries.revisions import content, previous
from tariffs.rating.charges import Input
from tariffs.rating.revisions import Revision as Tariff
from tariffs.rating.sizes import Size, read_size

from ..queries import impact
from ..queries.examples import usual_period
from ..queries.explanation import explain_charge
from ..queries.quotes import Enquiry, quote


class QuoteForm(forms.Form):
    contract_type = forms.ChoiceField(label=_("Contract type"))
    size = forms.CharField(label=_("Size"), required=False, help_text="30A, 8kVA, 5kW, 50m3/h")
    quantity = DecimalField(label=capfirst(_("quantity")), units=("kWh", "m3"))
    start = DateField(label=_("From"))
    end = DateField(label=_("To"))
    options = forms.MultipleChoiceField(
        label=_("Options"), required=False, widget=forms.CheckboxSelectMultiple
    )
    demand = DecimalField(label=_("Demand (kW)"), required=False, units=("kW",))
    power_factor = DecimalField(label=_("Power factor"), required=False, units=("%",))
    exported = DecimalField(label=_("Exported (kWh)"), required=False, units=("kWh",))
    supplied_from = DateField(
        label=_("Supplied from"), required=False, help_text=_("Only if supply began lately.")
    )
    supply_ends = forms.BooleanField(label=_("Supply ends with this period"), required=False)

    def __init__(self, *args: Any, tariff: Tariff, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        fields: dict[str, Any] = self.fields
        tables = tariff.contract_types
        fields["contract_type"].choices = [(key, table.name) for key, table in tables.items()]
        options = tariff.option_names()
        fields["options"].choices = list(options.items())
        basics = [table.basic for table in tables.values() if table.basic]
        needed = {
            "options": options,
            "demand": any(basic.by_demand or basic.excess for basic in basics),
            "exported": any(Input.EXPORTED in each.inputs for each in tariff.adjustments.values()),
            "power_factor": any(basic.power_factor for basic in basics),
        }
        for name in (name for name, is_needed in needed.items() if not is_needed):
            del self.fields[name]
        for code, each in tariff.values.items():
            fields[f"values.{code}"] = DecimalField(
                label=each.name, help_text=each.unit, required=False
            )
        for table in tables.values():
            for band in table.bands if any(e.days == "declared" for e in table.bands) else ():
                fields[f"bands.{band.name}"] = DecimalField(
                    label=f"{band.name} (kWh)", required=False
                )

    def enquiry(self) -> dict[str, Any]:
        asked: dict[str, Any] = {"values": {}, "bands": {}}
        for name, value in self.cleaned_data.items():
            group, _dot, key = name.partition(".")
            if not key:
                asked[name] = value
            elif value is not None:
                asked[group][key] = value
        return asked

    def clean_size(self) -> Size | None:
        try:
            return read_size(text) if (text := self.cleaned_data["size"]) else None
        except Refused as refusal:
            raise as_validation_error(refusal) from None

    def clean_options(self) -> tuple[str, ...]:
        return tuple(self.cleaned_data["options"])


class QuotePage(BaseAdmin):
    def pages(self) -> list[URLPattern]:
        return [
            *super().pages(),
            self.page("quote/<int:pk>/", self.quote, "quote", "tariffs.view_revision"),
        ]

    def quote(self, request: HttpRequest, pk: int) -> HttpResponse:
        revision = get_object_or_404(within_reach(Revision.objects.all()), pk=pk)
        try:
            tariff = content(revision)
        except Refused as refusal:
            report_refusal(request, refusal)
            return redirect(admin_url(revision, "change"))
        month = impact.last_month_read(revision.terms_id) or tariff.first_month
        start, end = usual_period(month)
        form = QuoteForm(request.GET or None, tariff=tariff, initial={"start": start, "end": end})
        context: dict[str, Any] = {}
        if form.is_valid():
            try:
                context = _quotes(Enquiry(revision.terms, **form.enquiry()), revision)
            except Refused as refusal:
                form.add_error(None, as_validation_error(refusal))
        about = {"opts": revision._meta, "original": revision, "form": form}
        return self.render(request, "billing/quote.html", _("Quick quote"), **about, **context)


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
