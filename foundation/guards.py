"""Rules that the database itself enforces, as triggers, on PostgreSQL and SQLite.

They are not in migrations, because SQLite drops a table's triggers whenever a migration rebuilds
it. Instead `migrate` lifts them before it applies anything, and always ends by installing them.
"""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, Literal

from django.apps import AppConfig
from django.db import connections, models, transaction
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.migrations.executor import MigrationExecutor

ALWAYS = "1 = 1"
Operation = Literal["INSERT", "UPDATE", "DELETE", "TRUNCATE"]


@dataclass(frozen=True)
class Guard:
    model: type[models.Model]
    operation: Operation
    when: str  # SQL on OLD and NEW that both databases understand
    refusal: str

    @property
    def table(self) -> str:
        return self.model._meta.db_table

    @property
    def name(self) -> str:
        return f"guard_{self.table}_{self.operation.lower()}"

    def create_sql(self, vendor: str) -> list[str]:
        if vendor == "sqlite":
            trigger = (
                f"CREATE TRIGGER {self.name} BEFORE {self.operation} ON {self.table} "
                f"WHEN {self.when} BEGIN SELECT RAISE(ABORT, '{self.refusal}'); END"
            )
            return [] if self.operation == "TRUNCATE" else [_drop_sql(self.name, vendor), trigger]
        # A WHEN clause spares the call for rows that pass, but cannot hold a subquery.
        row_filter = "" if "SELECT" in self.when else f"WHEN ({self.when})"
        timing = (
            f"BEFORE TRUNCATE ON {self.table}"
            if self.operation == "TRUNCATE"
            else f"AFTER {self.operation} ON {self.table} FOR EACH ROW {row_filter}"
        )
        return [
            f"CREATE OR REPLACE FUNCTION {self.name}() RETURNS trigger LANGUAGE plpgsql AS $$ "
            f"BEGIN IF {self.when} THEN RAISE integrity_constraint_violation "
            f"USING MESSAGE = '{self.refusal}'; END IF; RETURN NULL; END $$",
            f"CREATE OR REPLACE TRIGGER {self.name} {timing} EXECUTE FUNCTION {self.name}()",
        ]


_by_app: defaultdict[str, list[Guard]] = defaultdict(list)


def register(*guards: Guard) -> None:
    for guard in guards:
        _by_app[guard.model._meta.app_label].append(guard)


def append_only(model: type[models.Model], refusal: str) -> list[Guard]:
    operations: tuple[Operation, ...] = ("UPDATE", "DELETE", "TRUNCATE")
    return [Guard(model, operation, ALWAYS, refusal) for operation in operations]


def any_column_changed(model: type[models.Model], *, besides: Collection[str]) -> str:
    columns = [
        f'"{each.column}"' for each in model._meta.concrete_fields if each.name not in besides
    ]
    return " OR ".join(
        f"OLD.{name} <> NEW.{name} OR (OLD.{name} IS NULL) <> (NEW.{name} IS NULL)"
        for name in columns
    )


def lift(app_label: str, connection: BaseDatabaseWrapper) -> None:
    """Those that are installed, which may be an earlier release's."""
    installed = "SELECT proname FROM pg_proc WHERE proname LIKE %s"
    if connection.vendor == "sqlite":
        installed = "SELECT name FROM sqlite_master WHERE type = 'trigger' AND name LIKE %s"
    with connection.cursor() as cursor:
        cursor.execute(installed, [f"guard_{app_label}_%"])
        for (name,) in cursor.fetchall():
            cursor.execute(_drop_sql(name, connection.vendor))


def _drop_sql(name: str, vendor: str) -> str:
    if vendor == "sqlite":
        return f"DROP TRIGGER IF EXISTS {name}"
    return f"DROP FUNCTION IF EXISTS {name} CASCADE"


def before_migrations(sender: AppConfig, using: str, plan: list[Any], **kwargs: Any) -> None:
    if plan:
        lift(sender.label, connections[using])


def after_migrations(sender: AppConfig, using: str, **kwargs: Any) -> None:
    connection = connections[using]
    if not _by_app[sender.label] or not is_fully_migrated(sender.label, connection):
        return
    with transaction.atomic(using), connection.cursor() as cursor:
        for guard in _by_app[sender.label]:
            for statement in guard.create_sql(connection.vendor):
                cursor.execute(statement)


def is_fully_migrated(app_label: str, connection: BaseDatabaseWrapper) -> bool:
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes(app_label))
