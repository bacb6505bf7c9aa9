"""The five roles, as groups. `migrate` gives each its permissions; any added by hand are kept."""

from fnmatch import fnmatch
from typing import Any

from django.apps import apps
from django.contrib.auth.management import create_permissions
from django.contrib.auth.models import Group, Permission
from django.db import connections
from django.utils.translation import gettext_noop

from foundation.guards import is_fully_migrated

_VIEW = tuple(f"{app}.view_*" for app in ("tariffs", "customers", "billing", "imports", "papers"))
_PRICES = ("fuelprice", "monthlyprice", "tradestatistic", "spotprice")
_IMPORT = ("imports.add_*", "imports.change_*")
_TRAIL = "audit.view_event"

ROLES = {
    gettext_noop("viewer"): _VIEW,
    gettext_noop("auditor"): (*_VIEW, _TRAIL, "integrations.view_*"),
    gettext_noop("editor"): (
        *_VIEW,
        _TRAIL,
        *_IMPORT,
        "tariffs.add_*",
        "tariffs.change_*",
        "tariffs.delete_*",
        "billing.simulate_run",
        "papers.*",
    ),
    gettext_noop("approver"): (*_VIEW, _TRAIL, "tariffs.approve_revision", "billing.simulate_run"),
    gettext_noop("billing operator"): (
        *_VIEW,
        _TRAIL,
        *_IMPORT,
        *(f"tariffs.{verb}_{price}" for verb in ("add", "change") for price in _PRICES),
        "tariffs.*_closure",
        "customers.*",
        "billing.*",
        "papers.*",
    ),
}


def create_roles(using: str, **kwargs: Any) -> None:
    if not is_fully_migrated("auth", connections[using]):
        return
    for app in apps.get_app_configs():
        create_permissions(app, verbosity=0, using=using, apps=kwargs.get("apps", apps))
    permissions = Permission.objects.using(using).exclude(codename__contains="_historical")
    named = {
        f"{each.content_type.app_label}.{each.codename}": each
        for each in permissions.select_related()
    }
    for role, patterns in ROLES.items():
        group, _ = Group.objects.using(using).get_or_create(name=role)
        group.permissions.add(
            *(each for name, each in named.items() if any(fnmatch(name, p) for p in patterns))
        )
