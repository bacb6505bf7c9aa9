from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from foundation.admin import OverviewAdmin, ReadOnlyAdmin, admin_url

from ..models import Bill, FeedEntry
from .lists import yen


@admin.register(FeedEntry)
class FeedAdmin(OverviewAdmin, ReadOnlyAdmin):
    list_display = (
        "sequence",
        "type",
        "version",
        "customer",
        "to_invoice",
        "not_charged",
        "issuer",
    )
    list_filter = ("type",)
    list_select_related = ()
    ordering = ("-sequence",)
    sortable_by = ()

    def get_queryset(self, request: HttpRequest) -> QuerySet[FeedEntry]:
        return super().get_queryset(request).prefetch_related("bill", "run")

    def overview(self, request: HttpRequest, entry: FeedEntry) -> HttpResponse:
        return redirect(admin_url(Bill, "change", entry.bill_id))

    @admin.display(description=_("bill"))
    def version(self, entry: FeedEntry) -> str:
        return f"{entry.bill.number} v{entry.bill.version}"

    @admin.display(description=_("customer"))
    def customer(self, entry: FeedEntry) -> str:
        return entry.customer_name

    @admin.display(description=_("amount to invoice"))
    def to_invoice(self, entry: FeedEntry) -> str:
        return yen(entry.amount)

    @admin.display(description=_("waived"))
    def not_charged(self, entry: FeedEntry) -> str:
        return yen(entry.waived or None)

    @admin.display(description=_("issued by"))
    def issuer(self, entry: FeedEntry) -> str:
        return str(entry.run.started_by)
