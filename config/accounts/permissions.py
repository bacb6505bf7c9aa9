"""Permissions in the reader's language. Django stores their names in English."""

from typing import Any

from django.contrib.auth.models import Permission
from django.db.models import QuerySet
from django.forms import ModelMultipleChoiceField
from django.utils.translation import gettext, gettext_noop

_ACTIONS = {
    "add": gettext_noop("Can add"),
    "change": gettext_noop("Can change"),
    "delete": gettext_noop("Can delete"),
    "view": gettext_noop("Can view"),
    "simulate": gettext_noop("Can simulate a revision"),
    "issue": gettext_noop("Can issue and release bills"),
    "approve": gettext_noop("Can approve and withdraw revisions"),
}
_WITHOUT_PAGES = ("admin", "axes", "contenttypes", "otp_totp", "sessions")


class PermissionsField(ModelMultipleChoiceField):  # type: ignore[type-arg]
    """Leaves out those that no page asks for."""

    def __init__(self, queryset: QuerySet[Permission], **options: Any) -> None:
        asked_for = queryset.exclude(content_type__app_label__in=_WITHOUT_PAGES)
        super().__init__(asked_for.exclude(codename__contains="_historical"), **options)

    def label_from_instance(self, obj: Permission) -> str:
        action = _ACTIONS.get(obj.codename.partition("_")[0], obj.name)
        return f"{obj.content_type} | {gettext(action)}"
