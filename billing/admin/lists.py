"""What the lists of bills and corrections share."""

from typing import Any, cast

from django.contrib import admin
from django.http import HttpRequest
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from customers.admin.base import LongListAdmin
from foundation.admin import ReadOnlyAdmin

from ..models import Bill
from ..models.bills import BillQuerySet


class BillListAdmin(LongListAdmin, ReadOnlyAdmin):
    ordering = ("-month", "-serial", "-version")
    list_select_related = ()
    search_help_text = _("A bill, contract, customer or supply point number, or part of a name.")

    def get_queryset(self, request: HttpRequest) -> BillQuerySet:
        return cast("BillQuerySet", super().get_queryset(request)).for_pages()

    def matching(self, rows: Any, typed: str) -> Any:
        if Bill.objects.numbered(typed.strip()).exists():
            return rows.numbered(typed.strip())
        return super().matching(rows, typed)

    @admin.display(description=_("contract number"))
    def contract_number(self, bill: Bill) -> str:
        return str(bill.contract.number)

    @admin.display(description=_("customer"))
    def customer_name(self, bill: Bill) -> str:
        return bill.names.customer_name

    @admin.display(description=_("billing month"))
    def billing_month(self, bill: Bill) -> str:
        return f"{bill.month:%Y-%m}"


def yen(amount: int | None, sign: str = "") -> str:
    text = "–" if amount is None else f"{amount:{sign},}"
    return format_html('<div class="number">{}</div>', text)
