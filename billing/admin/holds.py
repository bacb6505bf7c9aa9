from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from customers.models import Reading
from foundation.admin import admin_url
from foundation.filters import MonthFilter
from foundation.language import say

from ..models import Outcome
from .lists import ByReadingAdmin


@admin.register(Outcome)
class HoldAdmin(ByReadingAdmin):
    """A hold ends by itself once what it lacks has been entered."""

    list_display = ("held", "customer", "billing_month", "why")
    list_filter = (MonthFilter, "hold_cause")
    list_select_related = ("reading__contract__customer",)

    def get_queryset(self, request: HttpRequest) -> QuerySet[Outcome]:
        return Outcome.objects.held().order_by(*self.ordering)

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        return redirect(admin_url(Reading, "change", object_id))

    @admin.display(description=_("reading"))
    def held(self, hold: Outcome) -> str:
        return str(hold.reading)

    @admin.display(description=_("customer"))
    def customer(self, hold: Outcome) -> str:
        return hold.reading.contract.customer.name

    @admin.display(description=_("reason"))
    def why(self, hold: Outcome) -> str:
        return say(hold.reason)
