"""Closing a month: its totals for accounting."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponseBase
from django.utils.translation import gettext_lazy as _

from foundation.admin import download, report_refusal
from foundation.charts import Chart, bar_chart, line_chart
from foundation.filters import distinct_months
from foundation.reach import within_reach
from foundation.templatetags.yakkan import percent
from tabular.messages import Refused
from tariffs.rating.months import month_text
from tariffs.rating.rounding import plain, with_sen

from ..categories import CATEGORY_NAMES
from ..exports import totals as files
from ..models import Draft, IssuedSum, Posting
from ..queries.postings import Amounts
from ..queries.totals import By, Totals, totals_of, year_up_to
from .forms import TotalsForm
from .reports import ReportAdmin, around, this_month

_COLUMNS = {
    "entries": _("feed entries"),
    "sales": _("sales without tax"),
    "tax": _("consumption tax"),
    "outside_tax": _("outside the tax"),
    "total": _("total"),
    "levy": _("levy"),
    "subsidy": _("subsidy to reclaim"),
    "waived": _("waived"),
}
_BREAKDOWNS = (
    (_("By provider"), _("provider"), ("provider", "provider_name"), "{provider_name}"),
    (_("By area"), _("area"), ("area", "area_name"), "{area_name}"),
    (_("By tax rate"), _("tax rate"), ("tax_rate",), "{tax_rate}"),
    (_("Bills and corrections"), _("billing month"), ("month", "type"), "{month:%Y-%m} {type}"),
    (
        *(_("By contract type"), _("contract type")),
        ("terms", "terms_name", "contract_type", "contract_type_name"),
        "{terms_name} / {contract_type_name}",
    ),
    (_("By date of issue"), _("date of issue"), ("issued_on",), "{issued_on}"),
)
_SHOWN_AS: dict[str, Any] = {"tax_rate": percent, "type": lambda name: Posting(name).label}
_SCALES = ((6, _("million yen")), (3, _("thousand yen")), (0, _("yen")))


@admin.register(IssuedSum)
class TotalsAdmin(ReportAdmin):
    def report(self, request: HttpRequest) -> HttpResponseBase:
        newest = next(distinct_months(self.get_queryset(request)), this_month())
        choice = TotalsForm.in_query(request.GET, month=newest, by=By.MONTH)
        context: dict[str, Any] = {}
        if choice.is_valid():
            asked = choice.cleaned_data["month"], choice.provider_id, choice.cleaned_data["by"]
            try:
                totals = totals_of(*asked)
            except Refused as refusal:
                report_refusal(request, refusal)
            else:
                if (suffix := request.GET.get("format", "")) in files.FORMATS:
                    name = f"totals-{totals.by}-{totals.month:%Y-%m}.{suffix}"
                    return download(name, files.write(totals, suffix, "ja"))
                context = _shown(totals) | around(choice)
                context["chart"] = _chart(year_up_to(*asked), By(totals.by).label)
                context["has_drafts"] = totals.by == By.MONTH and _has_drafts(*asked[:2])
        title = _("Monthly totals")
        return self.render(request, "billing/totals.html", title, choice=choice, **context)


def _has_drafts(month: date, provider_id: int | None) -> bool:
    drafts = within_reach(Draft.objects.filter(month=month))
    return (drafts.filter(contract__provider=provider_id) if provider_id else drafts).exists()


def _shown(totals: Totals) -> dict[str, Any]:
    whole, headline = totals.whole, files.headline(totals)
    charges = [(text, whole[name]) for name, text in CATEGORY_NAMES.items() if name != "subsidy"]
    charges += [(_COLUMNS[name], -whole[name]) for name in ("subsidy", "waived")]
    return {
        "totals": totals,
        "headline": headline,
        "in_feed": headline["total"] - headline["moved"],
        "subsidised": {unit: each for unit, each in files.subsidised(totals).items() if each},
        "charges": [(text, with_sen(amount)) for text, amount in charges if amount],
        "columns": _COLUMNS.values(),
        "breakdowns": [
            (title, heading, [_row(label, *group) for group in totals.grouped(*names)])
            for title, heading, names, label in _BREAKDOWNS
        ],
    }


def _row(label: str, heading: Mapping[str, Any], amounts: Amounts) -> tuple[str, list[Decimal]]:
    shown = {name: _SHOWN_AS[name](e) if name in _SHOWN_AS else e for name, e in heading.items()}
    cells = [with_sen(amounts[e]) if e == "subsidy" else plain(amounts[e]) for e in _COLUMNS]
    return label.format_map(shown), cells


def _chart(year: Mapping[date, int], x_title: object) -> Chart:
    """In a unit whose figures fit beside the axis."""
    largest = max(map(abs, year.values()))
    power, unit = next(each for each in _SCALES if not each[0] or largest >= 10 ** (each[0] + 3))
    values = [plain(Decimal(total).scaleb(-power)) for total in year.values()]
    draw = line_chart if min(values) < 0 else bar_chart
    return draw(list(map(month_text, year)), {"": values}, str(x_title), str(unit))
