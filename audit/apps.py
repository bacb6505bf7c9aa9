from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

from foundation import guards


class AuditConfig(AppConfig):
    name = "audit"
    verbose_name = _("Audit")

    def ready(self) -> None:
        guards.register(*guards.append_only(self.get_model("Event"), "The trail is append-only."))
