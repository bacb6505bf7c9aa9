from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from tariffs.models import Provider

from .bills import AWAITS_RELEASE, Bill, Stage
from .fields import unchecked_companion, unchecked_reference
from .runs import Run, Settlement


class EntryType(models.TextChoices):
    BILL = "bill", _("bill")
    CORRECTION = "correction", _("correction")
    CANCELLATION = "cancellation", _("cancellation")


class FeedEntry(Stage):
    """The issuing of one version of a bill, as an invoicing system is told. It never changes."""

    sequence = models.BigIntegerField(_("sequence"), primary_key=True)
    type = models.CharField(_("type"), max_length=12, choices=EntryType)
    bill = unchecked_companion(Bill, related_name="entry", verbose_name=_("bill"))
    provider = unchecked_reference(Provider, verbose_name=_("provider"))
    issued_at = models.DateTimeField(_("issued at"))
    # The change in `total_waived`: negative where a correction takes an undercharge back.
    waived = models.BigIntegerField(_("waived"))
    waiver_reason = models.TextField()
    settlement = models.CharField(_("settlement"), max_length=11, choices=Settlement, blank=True)
    run = unchecked_reference(Run, verbose_name=_("run"))  # who issued it

    # Its `Names`, as they were.
    customer_name = models.TextField(_("customer"))
    supply_point = models.TextField(_("supply point number"))
    provider_name = models.TextField(_("provider"))
    registration_number = models.TextField(_("registration number"))

    class Meta:
        verbose_name = _("feed entry")
        verbose_name_plural = _("feed")
        default_permissions = ("view",)
        indexes = [
            models.Index(fields=("provider", "sequence"), name="feed_of_a_provider"),
            models.Index(
                fields=("sequence",), condition=~Q(type="bill"), name="corrections_in_feed"
            ),
        ]
        constraints = [
            models.CheckConstraint(condition=~AWAITS_RELEASE, name="issued_once_released")
        ]

    def __str__(self) -> str:
        return f"#{self.sequence}"
