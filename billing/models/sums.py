"""Sums that are kept, so that a month's pages do not read its bills."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from foundation.fields import DayField, MonthField, RateField
from tariffs.models import Provider, Terms

from .fields import unchecked_reference
from .runs import Run


class Posting(models.TextChoices):
    """The types of feed entry, and what carries a bill from one billing month to another."""

    BILL = "bill", _("bills")
    CORRECTION = "correction", _("corrections")
    CANCELLATION = "cancellation", _("cancellations")
    MOVE = "move", _("moved between months")


class IssuedSum(models.Model):
    """What one day's feed entries of one sort came to. Issuing adds to it in its transaction."""

    provider = unchecked_reference(Provider)
    terms = unchecked_reference(Terms)
    contract_type = models.TextField()
    tax_rate = RateField()
    month = MonthField(db_index=True)
    type = models.CharField(max_length=12, choices=Posting)
    issued_on = DayField(db_index=True)
    figures = models.JSONField(default=dict)  # `queries.postings.FIGURES`, as text
    total = models.BigIntegerField(default=0)  # one of those, for sums in SQL
    first_sequence = models.BigIntegerField(db_index=True)  # the feed is summed from the lowest

    class Meta:
        verbose_name = _("monthly totals")
        verbose_name_plural = _("monthly totals")
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.month:%Y-%m} {self.contract_type} {self.issued_on}"


class CountedBucket(models.Model):
    """Where one bucket's contracts stood in one month. Any change to one of them outdates it."""

    month = MonthField()
    bucket = models.IntegerField(db_index=True)
    size = models.PositiveIntegerField()  # `CHUNK_SIZE`, which says what a bucket is
    is_outdated = models.BooleanField(default=False)

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=("month", "bucket"), name="one_count")]

    def __str__(self) -> str:
        return f"{self.month:%Y-%m} {self.bucket}"


class DayCount(models.Model):
    """A counted bucket's contracts of one provider and reading day: `queries.standing.Counts`."""

    counted = models.ForeignKey(CountedBucket, models.CASCADE, "days")
    provider = unchecked_reference(Provider)
    reading_day = models.PositiveSmallIntegerField()  # 0 where a contract has none
    due = models.PositiveIntegerField()
    read = models.PositiveIntegerField()
    unpriced = models.PositiveIntegerField()
    priced = models.PositiveIntegerField()
    held = models.PositiveIntegerField()
    meter = models.PositiveIntegerField()
    flagged = models.PositiveIntegerField()
    ready = models.PositiveIntegerField()
    corrected = models.PositiveIntegerField()
    issued = models.PositiveIntegerField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.counted} {self.reading_day}"


class BillingMonth(Run):
    """Gives the month's page its place in the menu."""

    class Meta:
        proxy = True
        verbose_name = _("the month")
        verbose_name_plural = _("the month")
        default_permissions = ()
