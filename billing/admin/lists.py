"""What the lists of bills, corrections and holds share."""

from typing import Any, ClassVar

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from foundation.admin import ReadOnlyAdmin

from ..models import Bill
from ..queries.search import readings_matching


class ByReadingAdmin(ReadOnlyAdmin):
    """Rows that belong to a reading, in an order that an index gives."""

    ordering: ClassVar[tuple[str, ...]] = ("-month", "-reading_id")
    sortable_by = ()
    search_fields = ("reading",)  # shows the box; `get_search_results` does the searching
    search_help_text = _("A bill, contract, customer or supply point number, or a name's start.")

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Any], search_term: str
    ) -> tuple[QuerySet[Any], bool]:
        if not search_term.strip():
            return queryset, False
        numbered = Bill.objects.numbered(search_term.strip()).values_list("reading_id", flat=True)
        readings = list(numbered) or readings_matching(search_term)
        return queryset.filter(reading__among=readings), False

    @admin.display(description=_("billing month"))
    def billing_month(self, row: Any) -> str:
        return f"{row.month:%Y-%m}"


def yen(amount: int | None, sign: str = "") -> str:
    text = "–" if amount is None else f"{amount:{sign},}"
    return format_html('<div class="number">{}</div>', text)
