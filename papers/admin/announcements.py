from datetime import date
from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from audit.editing import AuditedAdmin, EditForm
from foundation.admin import Unlisted, admin_url

from ..models import Announcement


class AnnouncementForm(EditForm):
    def clean_day(self) -> date:
        day: date = self.cleaned_data["day"]
        if day > timezone.localdate():
            raise forms.ValidationError(_("Record it once it has happened."))
        return day


@admin.register(Announcement)
class AnnouncementAdmin(Unlisted, AuditedAdmin):
    form = AnnouncementForm
    fields = list_display = ("revision", "day", "place")

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> tuple[str, ...]:
        return ("revision",) if obj else ()

    def needs_reason(self, obj: Announcement) -> bool:
        return True

    def response_post_save_add(self, request: HttpRequest, obj: Any) -> Any:
        return redirect(admin_url(obj.revision, "change") + "#calendar")

    response_post_save_change = response_post_save_add
