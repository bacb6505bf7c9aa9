from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from tariffs.models import Provider

from .bills import Bill
from .fields import unchecked_reference
from .runs import Run, Settlement


class EntryType(models.TextChoices):
    BILL = "bill", _("bill")
    CORRECTION = "correction", _("correction")
    CANCELLATION = "cancellation", _("cancellation")


class FeedEntry(models.Model):
    """What an invoicing system is told when a version of a bill is issued. It never changes."""

    sequence = models.BigIntegerField(_("sequence"), primary_key=True)
    type = models.CharField(_("type"), max_length=12, choices=EntryType)
    bill = unchecked_reference(Bill, related_name="entries", verbose_name=_("bill"))
    provider = unchecked_reference(Provider, verbose_name=_("provider"))
    amount = models.BigIntegerField(_("amount to invoice"))
    # Negative where a later correction takes back an undercharge that was waived.
    waived = models.BigIntegerField(_("waived"))
    settlement = models.CharField(_("settlement"), max_length=11, choices=Settlement, blank=True)
    run = unchecked_reference(Run, verbose_name=_("run"))  # who issued it, and why it was waived

    class Meta:
        verbose_name = _("feed entry")
        verbose_name_plural = _("feed")
        default_permissions = ("view",)
        indexes = [
            models.Index(fields=("provider", "sequence"), name="feed_by_provider"),
            models.Index(fields=("sequence",), condition=~Q(type="bill"), name="feed_corrections"),
        ]
        constraints = [models.UniqueConstraint(fields=("bill",), name="one_entry_a_version")]

    def __str__(self) -> str:
        return f"#{self.sequence}"
