from datetime import date
from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from customers.admin.base import LongListAdmin
from foundation.admin import ReadOnlyAdmin

from ..models import Acceptance
from ..operations.accepting import take_back


@admin.register(Acceptance)
class AcceptanceAdmin(LongListAdmin, ReadOnlyAdmin):
    """Deleting one takes it back, and its exception is listed again."""

    fields = list_display = ("contract", "kind", "period", "reason", "accepted_by", "accepted_at")
    list_filter = ("kind",)
    actions = None

    @admin.display(description=_("period"))
    def period(self, row: Acceptance) -> str:
        return f"{row.start_date} – {'' if row.end_date == date.max else row.end_date}"

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.has_perm("billing.delete_acceptance")

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        take_back(obj)
