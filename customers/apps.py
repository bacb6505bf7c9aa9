from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class CustomersConfig(AppConfig):
    name = "customers"
    verbose_name = _("Customers")

    def ready(self) -> None:
        from tariffs.signals import counting_contracts

        from .receivers import count_contracts

        counting_contracts.connect(count_contracts)
