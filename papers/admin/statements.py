from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern
from django.utils.translation import gettext_lazy as _

from billing.admin.forms import ProviderMonthForm
from billing.models import Bill, Kind, Run
from foundation.admin import OverviewAdmin, ReadOnlyAdmin, admin_url, download, posted
from foundation.filters import distinct_months
from foundation.forms import DateField
from foundation.language import say
from foundation.reach import within_reach

from ..models import Printing
from ..statements.printing import print_one, start_printing, tables_of
from ..volumes import Tables
from .volumes import WithVolumes


class PrintingForm(ProviderMonthForm):
    issued_from = DateField(
        label=_("Issued from"),
        required=False,
        help_text=_("Leaves out what was issued before that day, which may be posted already."),
    )


@admin.register(Printing)
class PrintingAdmin(WithVolumes, OverviewAdmin, ReadOnlyAdmin):
    kind = Kind.STATEMENTS
    list_display = ("__str__", "provider", "issued_from", "state", "started_by", "started_at")
    list_select_related = ("provider",)

    def pages(self) -> list[URLPattern]:
        return [*super().pages(), self.page("bill/<int:pk>/", self.one, "one", "billing.view_bill")]

    def get_queryset(self, request: HttpRequest) -> Any:
        return super().get_queryset(request).filter(kind=self.kind)

    def run_and_tables(self, row: Run) -> tuple[Run, Tables]:
        return row, tables_of(row)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("papers.add_printing")

    def add_view(self, request: HttpRequest, form_url: str = "", extra_context: Any = None) -> Any:
        if not self.has_add_permission(request):
            raise PermissionDenied
        billed = distinct_months(within_reach(Bill.objects.all()))
        month = request.GET.get("month") or next(billed, None)
        form = PrintingForm(
            posted(request), initial={"month": month, "provider": request.GET.get("provider")}
        )
        if form.is_valid():
            asked = form.cleaned_data
            run = start_printing(asked["month"], form.provider_id, asked["issued_from"])
            return redirect(admin_url(Printing, "change", run.pk))
        intro = _("The latest issued version of each bill, as PDFs for a window envelope.")
        return self.render(
            request, "yakkan/form.html", _("Print statements"), form=form, intro=intro
        )

    def overview(self, request: HttpRequest, printing: Printing) -> HttpResponse:
        context = self.run_context(request, Run.objects.get(pk=printing.pk))
        return self.render(request, "papers/printing.html", printing, printing=printing, **context)

    def one(self, request: HttpRequest, pk: int) -> HttpResponseBase:
        bill = get_object_or_404(within_reach(Bill.objects.for_pages()), pk=pk)
        data, faults = print_one(bill)
        for fault in faults:
            messages.warning(request, say(fault))
        if faults and "anyway" not in request.GET:
            return redirect(admin_url(bill, "statement") + "?anyway")
        return download(f"{bill.public_number or bill.pk}-{bill.version}.pdf", data)
