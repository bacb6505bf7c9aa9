"""The admin base for rows that staff edit."""

import copy
from collections.abc import Callable
from typing import Any

from django import forms
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _
from simple_history.admin import SimpleHistoryAdmin

from foundation import locks
from foundation.admin import BaseAdmin
from foundation.reach import is_limited

from . import trail


class EditForm(forms.ModelForm):  # type: ignore[type-arg]
    """Asks why, and refuses to overwrite silently what changed after the page was opened."""

    change_reason = forms.CharField(
        label=_("Reason for the change"),
        required=False,
        widget=forms.Textarea(attrs={"rows": 2, "cols": 70}),
    )
    seen = forms.CharField(required=False, widget=forms.HiddenInput)
    stored_state = ""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["seen"] = self.stored_state

    def clean(self) -> dict[str, Any] | None:
        if self.cleaned_data.get("seen", "") != self.stored_state:
            posted: Any = self.data
            self.data = renewed = posted.copy()
            renewed[self.add_prefix("seen")] = self.stored_state
            raise forms.ValidationError(
                _(
                    "Someone changed this after you opened it, so nothing was saved. Your entries "
                    "are kept below. Open the page in another tab to see theirs; saving again "
                    "replaces them."
                )
            )
        return super().clean()


class HistoryAdmin(BaseAdmin, SimpleHistoryAdmin):  # type: ignore[misc]
    """Edits take turns under `edit_lock`. A subclass writes the trail in its own terms."""

    form = EditForm
    edit_lock = locks.Lock.INPUTS
    object_history_list_template = "audit/history_list.html"
    actions: Any = None  # bulk deletion would pass the trail by

    def state_of(self, obj: Any) -> object:
        """What an edit of this row could overwrite."""
        return trail.snapshot(obj)

    def needs_reason(self, obj: Any) -> bool:
        return False

    def get_form(
        self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any
    ) -> Any:
        form: Any = super().get_form(request, obj, change, **kwargs)
        if obj is not None:
            form.stored_state = trail.fingerprint(self.state_of(obj))
            if self.needs_reason(obj):
                reason = copy.deepcopy(form.base_fields["change_reason"])
                reason.required = True
                form.base_fields["change_reason"] = reason
        return form

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        extra = ("change_reason", "seen")
        fieldsets = [
            (name, {**options, "fields": [each for each in options["fields"] if each not in extra]})
            for name, options in self.own_fieldsets(request, obj)
        ]
        if obj is None or self.has_change_permission(request, obj):
            fieldsets.append((None, {"fields": extra}))
        return fieldsets

    def own_fieldsets(self, request: HttpRequest, obj: Any) -> Any:
        return super().get_fieldsets(request, obj)

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return self._in_turn(super().changeform_view, request, *args, **kwargs)

    def delete_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return self._in_turn(super().delete_view, request, *args, **kwargs)

    def _in_turn(
        self, view: Callable[..., HttpResponse], request: HttpRequest, *args: Any, **kwargs: Any
    ) -> HttpResponse:
        if request.method != "POST":
            return view(request, *args, **kwargs)
        with transaction.atomic():
            locks.hold(self.edit_lock)
            return view(request, *args, **kwargs)

    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> Any:
        self._require_reach(request, object_id)
        return super().history_view(request, object_id, extra_context)

    def history_form_view(self, request: HttpRequest, object_id: str, *args: Any) -> Any:
        self._require_reach(request, object_id)
        # django-simple-history would save this POST even for a user who may only view.
        if request.method != "GET":
            raise PermissionDenied
        return super().history_form_view(request, object_id, *args)

    def _require_reach(self, request: HttpRequest, object_id: str) -> None:
        """django-simple-history would take a row that it does not find for a deleted one."""
        if is_limited():
            self.find(request, object_id)

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        obj._change_reason = form.cleaned_data.get("change_reason", "")
        super().save_model(request, obj, form, change)


class AuditedAdmin(HistoryAdmin):
    """Writes one event for the row and one for each inline row that an edit touched."""

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        trail.save(obj, form.cleaned_data.get("change_reason", ""))

    def save_formset(self, request: HttpRequest, form: Any, formset: Any, change: bool) -> None:
        reason = form.cleaned_data.get("change_reason", "")
        rows = formset.save(commit=False)
        for row in formset.deleted_objects:
            trail.delete(row, reason)
        for row in rows:
            trail.save(row, reason)

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        trail.delete(obj)
