"""Tells the demo's own database from anyone else's."""

from django.apps import apps
from django.contrib.auth import get_user_model
from django.db import connection

from audit.models import Action, Event
from billing.models import Run
from customers.models import Customer
from foundation.actors import current_actor
from tariffs.models import FuelPrice, MonthlyPrice, Provider, SpotPrice, Terms, TradeStatistic

BEGUN, FILLED = "demo:begun", "demo:filled"
# Every other row hangs from one of these, or is made by `migrate`.
_ROOTS = (Terms, Provider, Customer, FuelPrice, MonthlyPrice, TradeStatistic, SpotPrice, Run)


def holds_other_data() -> bool:
    """It only reads, and works before `migrate`."""
    tables = set(connection.introspection.table_names())
    if Event._meta.db_table in tables and is_marked(BEGUN):
        return False
    ours = {model._meta.db_table for model in apps.get_models(include_auto_created=True)}
    return bool(tables - ours - {"django_migrations"}) or any(
        model._meta.db_table in tables and model._base_manager.exists()
        for model in (*_ROOTS, get_user_model())
    )


def is_marked(mark: str) -> bool:
    return Event.objects.filter(subject=mark).exists()


def leave(mark: str) -> None:
    actor = current_actor()
    Event.objects.create(
        actor=actor.name,
        channel=actor.channel,
        action=Action.STARTED if mark == BEGUN else Action.IMPORTED,
        kind=Event._meta.label_lower,
        subject=mark,
        label="デモ用の見本データ",
    )
