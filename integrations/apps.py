from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class IntegrationsConfig(AppConfig):
    name = "integrations"
    verbose_name = _("Integrations")

    def ready(self) -> None:
        from billing.signals import feed_moved

        from .receivers import tell_webhooks

        feed_moved.connect(tell_webhooks)
