from typing import Any

from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from customers.models import Customer
from foundation.admin import OverviewAdmin, admin_url, badge, download, report_refusal
from foundation.filters import MonthFilter, distinct_months
from foundation.reach import within_reach
from tabular.messages import Refused

from .. import lines
from ..exports import FORMATS, export
from ..exports.moneyforward import left_out
from ..models import Bill, BillingException, BillStatus, Correction, ExceptionKind, Run
from ..models.bills import BillQuerySet
from ..operations.reissuing import reissue
from ..queries.bill_texts import texts_of
from ..queries.causes import events_named
from ..queries.corrections import corrections_of
from ..queries.explanation import explain
from ..queries.months import bills_of
from ..queries.settling import Differences
from ..queries.use_charts import band_chart, spot_charts
from .actions import DraftActions, selection_form
from .forms import ExportForm, ReasonForm
from .lists import BillListAdmin, yen


class AttentionFilter(admin.SimpleListFilter):
    title = _("attention")
    parameter_name = "attention"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [("flagged", _("waits for release"))]

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        return queryset.flagged() if self.value() else queryset


class StatusFilter(admin.SimpleListFilter):
    title = _("status")
    parameter_name = "status__exact"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return BillStatus.choices

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        return queryset.with_status(self.value()) if self.value() else queryset


@admin.register(Bill)
class BillAdmin(DraftActions, OverviewAdmin, BillListAdmin):
    change_list_template = "billing/list.html"
    list_display = (
        "contract_number",
        "customer_name",
        "billing_month",
        "period",
        "use",
        "total_in_yen",
        "status_badge",
        "shown_number",
    )
    list_filter = (MonthFilter, StatusFilter, AttentionFilter)
    actions = (*DraftActions.actions, "reissue")

    def pages(self) -> list[URLPattern]:
        return [
            self.page("export/", self.export, "export"),
            self.page("<int:pk>/statement/", self.statement, "statement"),
            self.page("customer/<int:pk>/", self.customer_statement, "customer_statement"),
        ]

    @admin.display(description=_("period"))
    def period(self, bill: Bill) -> str:
        return f"{bill.start_date} – {bill.end_date}"

    @admin.display(description=_("quantity"))
    def use(self, bill: Bill) -> str:
        return f"{bill.calculation.quantity:,f} {bill.calculation.unit}"

    @admin.display(description=_("total"))
    def total_in_yen(self, bill: Bill) -> str:
        return yen(bill.owed.total)

    @admin.display(description=_("status"))
    def status_badge(self, bill: Bill) -> str:
        if bill.stage.awaits_release:
            return badge("warn", _("waits for release"))
        return badge(bill.status, bill.status.label)

    @admin.display(description=_("number"))
    def shown_number(self, bill: Bill) -> str:
        number = bill.public_number or "–"
        return number if bill.version == 1 else f"{number} v{bill.version}"

    def overview(self, request: HttpRequest, bill: Bill) -> HttpResponse:
        versions = list(Bill.objects.filter(serial=bill.serial).for_pages().order_by("version"))
        earlier = versions[bill.version - 2] if bill.version > 1 else None
        explanation = explain(bill)
        holds = BillingException.objects.filter(contract=bill.contract_id, kind=ExceptionKind.HELD)
        differences = Differences([bill.contract_id])
        return self.render(
            request,
            "billing/bill.html",
            _("Bill of %(month)s for %(contract)s")
            % {"month": f"{bill.month:%Y-%m}", "contract": bill.contract},
            bill=bill,
            explanation=explanation,
            chart=band_chart(bill, explanation.parts),
            spot_charts=spot_charts(bill, explanation.parts),
            versions=versions,
            earlier=earlier,
            payable=differences.payable(bill),
            carried=differences.carried_on(bill),
            hold=bill.reading_id and holds.filter(reading=bill.reading_id).first(),
            line_changes=earlier
            and list(lines.changes_between(earlier.calculation.lines, bill.calculation.lines)),
            causes=events_named([bill.causes])[bill.causes],
            entry=getattr(bill, "entry", None),
            run=within_reach(Run.objects.filter(pk=bill.run_id)).first(),
        )

    @admin.action(
        description=_("Reissue the selected bills with today's names…"), permissions=["issue"]
    )
    def reissue(self, request: HttpRequest, bills: BillQuerySet) -> HttpResponse | None:
        form, standing = (
            selection_form(request, ReasonForm, bills),
            bills.standing().filter(is_cancellation=False),
        )
        if not form.is_valid():
            intro = _(
                "Issued bills among those selected: %(count)s. Each gets a draft with today's "
                "names and the same charge, to be issued with the other corrections."
            )
            context = {"intro": intro % {"count": standing.count()}}
            return self._ask(request, "billing/selected.html", _("Reissue bills"), form, context)
        numbers = list(self._as_shown(standing, form).values_list("number", flat=True))
        try:
            count = reissue(numbers, form.cleaned_data["reason"])
        except Refused as refusal:
            report_refusal(request, refusal)
            return None
        messages.success(request, _("Drafted again: %(count)s") % {"count": count})
        return redirect(admin_url(Correction, "changelist"))

    def statement(self, request: HttpRequest, pk: int) -> HttpResponse:
        bill: Bill = self.find(request, pk)
        (text,) = texts_of([bill])
        return self.render(
            request, "billing/statement.html", _("Statement"), original=bill, text=text
        )

    def customer_statement(self, request: HttpRequest, pk: int) -> HttpResponse:
        customer = get_object_or_404(within_reach(Customer.objects.all()), pk=pk)
        return self.render(
            request,
            "billing/customer_statement.html",
            _("Statement of corrections"),
            original=customer,
            statements=corrections_of(customer),
            today=timezone.localdate(),
        )

    def export(self, request: HttpRequest) -> HttpResponseBase:
        asked = request.GET if "format" in request.GET else None
        newest = next(distinct_months(self.get_queryset(request)), None)
        form = ExportForm(asked, initial={"month": request.GET.get("month", newest)})
        if not form.is_valid():
            return self.render(request, "billing/export.html", _("Export bills"), form=form)
        month, name = form.cleaned_data["month"], form.cleaned_data["format"]
        issued_only, provider = form.cleaned_data["issued"], form.provider_id
        if name == "moneyforward" and "seen" not in request.GET:
            flagged = 0 if issued_only else bills_of(month, provider).flagged().count()
            note = flagged and left_out(flagged)
            return self.render(request, "billing/moneyforward.html", _("Export bills"), note=note)
        headings = "ja" if form.cleaned_data["japanese"] else "en"
        pieces = export(month, name, provider, issued_only=issued_only, headings=headings)
        return download(f"bills-{month:%Y-%m}.{FORMATS[name]}", pieces)
