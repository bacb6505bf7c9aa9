"""Admin list filters that stay fast on long tables."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.contrib import admin
from django.contrib.admin.options import IncorrectLookupParameters
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from tabular.dates import read_month
from tabular.messages import Refused


def distinct_months(rows: QuerySet[Any], field: str = "month") -> Iterator[date]:
    """Newest first, by one index probe a month: DISTINCT would read every row."""
    months = rows.order_by(f"-{field}").values_list(field, flat=True)
    month = months.filter(**{f"{field}__isnull": False}).first()
    while month is not None:
        yield month
        month = months.filter(**{f"{field}__lt": month}).first()


class MonthFilter(admin.SimpleListFilter):
    title = _("billing month")
    parameter_name = "month"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        months = distinct_months(model_admin.get_queryset(request))
        return [(f"{month:%Y-%m}",) * 2 for month in months]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(month=month) if (month := self.month()) else queryset

    def month(self) -> date | None:
        try:
            return read_month(self.value()) if self.value() else None
        except Refused as refusal:
            raise IncorrectLookupParameters(refusal) from None
