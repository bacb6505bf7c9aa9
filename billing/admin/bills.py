from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import get_object_or_404
from django.urls import URLPattern
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import gettext_lazy as _

from customers.models import Customer
from foundation.admin import badge
from foundation.filters import MonthFilter, distinct_months

from .. import lines
from ..exports import FORMATS, export
from ..exports.moneyforward import CHARGE_NAMES
from ..exports.records import public_number
from ..models import Bill, Run
from ..queries.causes import events_named
from ..queries.explanation import band_chart, explain
from ..queries.statements import corrections_of
from .actions import DraftActions
from .forms import ExportForm
from .lists import ByReadingAdmin, yen


class AttentionFilter(admin.SimpleListFilter):
    title = _("attention")
    parameter_name = "attention"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [("flagged", _("waits for release"))]

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        return queryset.flagged() if self.value() else queryset


@admin.register(Bill)
class BillAdmin(DraftActions, ByReadingAdmin):
    change_list_template = "billing/list.html"
    list_display = (
        "contract_number",
        "customer_name",
        "billing_month",
        "period",
        "use",
        "total_in_yen",
        "standing",
        "shown_number",
    )
    list_filter = (MonthFilter, "status", AttentionFilter)
    ordering = ("-month", "-reading_id", "-version")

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
        return f"{bill.quantity:,f} {bill.unit}"

    @admin.display(description=_("total"))
    def total_in_yen(self, bill: Bill) -> str:
        return yen(bill.total)

    @admin.display(description=_("status"))
    def standing(self, bill: Bill) -> str:
        if bill.awaits_release:
            return badge("warn", _("waits for release"))
        return badge(bill.status, bill.get_status_display())

    @admin.display(description=_("number"))
    def shown_number(self, bill: Bill) -> str:
        number = public_number(bill) or "–"
        return number if bill.version == 1 else f"{number} v{bill.version}"

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        if request.method == "POST" or not self.has_view_permission(request):
            raise PermissionDenied
        bill: Bill = self.find(request, object_id)
        versions = list(Bill.objects.filter(reading=bill.reading_id).order_by("version"))
        earlier = versions[bill.version - 2] if bill.version > 1 else None
        explanation = explain(bill)
        return self.render(
            request,
            "billing/bill.html",
            _("Bill of %(month)s for %(contract)s")
            % {"month": f"{bill.month:%Y-%m}", "contract": bill.contract_number},
            bill=bill,
            number=public_number(bill),
            explanation=explanation,
            chart=band_chart(bill, explanation.parts),
            versions=versions,
            customer=Customer.objects.filter(code=bill.customer_code).first(),
            line_changes=earlier and list(lines.changes_between(earlier.lines, bill.lines)),
            causes=events_named([bill.causes])[bill.causes],
            entry=bill.entries.select_related("run").first(),
            run=Run.objects.filter(pk=bill.run_id).first(),
        )

    def statement(self, request: HttpRequest, pk: int) -> HttpResponse:
        bill: Bill = self.find(request, pk)
        return self.render(
            request,
            "billing/statement.html",
            _("Statement"),
            original=bill,
            bill=bill,
            number=public_number(bill),
            charge_name=CHARGE_NAMES[bill.commodity],
            lines=lines.decode(bill.lines),
            earlier=Bill.objects.filter(reading=bill.reading_id, version=bill.version - 1).first(),
            entry=bill.entries.first(),
        )

    def customer_statement(self, request: HttpRequest, pk: int) -> HttpResponse:
        customer = get_object_or_404(Customer, pk=pk)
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
        newest = next(distinct_months(Bill.objects.all()), None)
        form = ExportForm(asked, initial={"month": request.GET.get("month", newest)})
        if not form.is_valid():
            return self.render(request, "billing/export.html", _("Export bills"), form=form)
        month, name = form.cleaned_data["month"], form.cleaned_data["format"]
        filename = f"bills-{month:%Y-%m}.{FORMATS[name].suffix}"
        return StreamingHttpResponse(
            export(month, name, form.provider_id),
            FORMATS[name].content_type,
            headers={"Content-Disposition": content_disposition_header(True, filename)},
        )
