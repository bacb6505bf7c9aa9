"""What the pages about one month share."""

from abc import abstractmethod
from datetime import date
from typing import Any

from django.http import HttpRequest, HttpResponseBase
from django.urls import URLPattern
from django.utils import timezone
from django.views.decorators.http import require_safe

from customers.models import Reading
from foundation.admin import ReadOnlyAdmin
from foundation.filters import distinct_months
from foundation.reach import within_reach
from tariffs.rating.months import add_months, month_of, month_text

from .forms import ProviderMonthForm


class ReportAdmin(ReadOnlyAdmin):
    """One page in place of a list, for whoever may see bills."""

    @abstractmethod
    def report(self, request: HttpRequest) -> HttpResponseBase: ...

    def get_urls(self) -> list[URLPattern]:
        return [self.page("", require_safe(self.report), "changelist"), *self.pages()]

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.has_perm("billing.view_bill")


def month_in_hand() -> date:
    """The latest so far that has readings."""
    read = within_reach(Reading.objects.filter(month__lte=this_month()))
    return next(distinct_months(read), this_month())


def this_month() -> date:
    return month_of(timezone.localdate())


def around(choice: ProviderMonthForm) -> dict[str, str]:
    """For `billing/month_choice.html`."""
    month = choice.cleaned_data["month"]
    return {"earlier": month_text(add_months(month, -1)), "later": month_text(add_months(month, 1))}
