from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils import timezone

from audit.editing import AuditedAdmin

from ..models import Schedule


@admin.register(Schedule)
class ScheduleAdmin(AuditedAdmin):
    list_display = ("__str__", "months_back", "is_active")

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        obj.checked_at = timezone.now()  # a time that has passed is not due for that
        super().save_model(request, obj, form, change)
