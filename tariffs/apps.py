from django.apps import AppConfig
from django.db.models.signals import post_migrate
from django.utils.translation import gettext_lazy as _


class TariffsConfig(AppConfig):
    name = "tariffs"
    verbose_name = _("Tariffs")

    def ready(self) -> None:
        from audit.queries import searches

        from . import areas, guards
        from .documents.searching import events_about

        searches.append(events_about)
        guards.register_all()
        post_migrate.connect(areas.create_electricity_areas, sender=self)
