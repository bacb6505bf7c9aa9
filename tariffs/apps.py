from django.apps import AppConfig
from django.db.models.signals import post_migrate
from django.utils.translation import gettext_lazy as _


class TariffsConfig(AppConfig):
    name = "tariffs"
    verbose_name = _("Tariffs")

    def ready(self) -> None:
        from . import areas, guards

        guards.register_all()
        post_migrate.connect(areas.create_electricity_areas, sender=self)
