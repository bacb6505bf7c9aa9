from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_migrate

from . import bulk, guards  # noqa: F401 - importing `bulk` registers its lookup


class FoundationConfig(AppConfig):
    name = "foundation"

    def ready(self) -> None:
        pre_migrate.connect(guards.before_migrations)
        post_migrate.connect(guards.after_migrations)
