from django.apps import AppConfig
from django.db.models.signals import post_migrate
from django.utils.translation import gettext_lazy as _


class BillingConfig(AppConfig):
    name = "billing"
    verbose_name = _("Billing")

    def ready(self) -> None:
        from . import guards, receivers

        guards.register_all()
        receivers.connect_all()
        post_migrate.connect(receivers.finish_survey, sender=self)
        post_migrate.connect(receivers.sum_the_feed, sender=self)
