from django.apps import AppConfig
from django.db.backends.signals import connection_created
from django.db.models.signals import post_migrate, pre_migrate

from . import guards, lookups, poolers, pulse  # noqa: F401 - importing `lookups` registers them


class FoundationConfig(AppConfig):
    name = "foundation"

    def ready(self) -> None:
        connection_created.connect(poolers.on_connecting)
        connection_created.connect(pulse.on_connecting)
        pre_migrate.connect(guards.before_migrations)
        post_migrate.connect(guards.after_migrations)
