"""The work list: what is not billed as it should be.

Each row follows from the inputs and the bills, and is kept in step by the transaction that changes
them. So the list is read from one index, however many contracts there are.
"""

import json
from datetime import date, timedelta

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from customers.models import Contract, Reading, contract_parent
from foundation.fields import DayField, MonthField
from tabular.messages import Message, message
from tariffs.models import Provider
from tariffs.rating.months import ONE_DAY
from tariffs.rating.values import Commodity

from .bills import Bill
from .fields import unchecked_reference

AT_ONCE, NEVER = date.min, date.max  # of `due`
# Of `cause`, beside the causes of holds.
CHANGED = "changed"  # an unbilled reading that has been priced before
NEWCOMER = "newcomer"  # of two contracts that overlap, the one that began later


class ExceptionKind(models.TextChoices):
    GAP = "gap", _("gap")
    OVERDUE = "overdue", _("overdue")
    OVERLAP = "overlap", _("overlap")
    METER = "meter", _("meter")
    UNBILLED = "unbilled", _("unbilled")
    HELD = "held", _("held")
    FLAGGED = "flagged", _("flagged")


class ExceptionQuerySet(models.QuerySet["BillingException"]):
    def listed(self, until: date, kind: str | None = None) -> "ExceptionQuerySet":
        """A reading is overdue once it should have come by `until`."""
        if kind not in (None, ExceptionKind.OVERDUE):
            return self.filter(due=AT_ONCE, kind=kind)
        due = self.filter(due__lte=until - timedelta(settings.READING_GRACE_DAYS))
        return due.filter(due__gt=AT_ONCE) if kind else due

    def of_kind(self, kind: ExceptionKind) -> "ExceptionQuerySet":
        """Listed or not. It is not for overdue readings."""
        return self.filter(due__in=(AT_ONCE, NEVER), kind=kind)

    def in_order(self) -> "ExceptionQuerySet":
        return self.order_by("due", "kind", "id")


class BillingException(models.Model):
    """The `unbilled` rows are also the queue from which runs take their readings."""

    kind = models.CharField(_("kind"), max_length=8, choices=ExceptionKind)
    contract = unchecked_reference(Contract, verbose_name=_("contract"))
    provider = unchecked_reference(Provider, verbose_name=_("provider"))
    start_date = DayField(_("from"))
    end_date = DayField(_("to"))  # `date.max` while supply goes on
    # The next reading day of an overdue one. NEVER where it is accepted, or listed as another kind.
    due = DayField()
    month = MonthField(_("billing month"), null=True)
    reading = unchecked_reference(Reading, null=True)
    bill = unchecked_reference(Bill, null=True)
    other_contract = unchecked_reference(Contract, null=True)
    cause = models.CharField(max_length=20)
    need = models.TextField()  # the key of a missing price
    reason = models.TextField()  # a message as JSON, where the kind does not say it all

    objects = ExceptionQuerySet.as_manager()

    class Meta:
        verbose_name = _("exception")
        verbose_name_plural = _("exceptions")
        default_permissions = ("view",)
        indexes = [
            models.Index(fields=("due", "kind", "id"), name="exceptions_in_order"),
            models.Index(fields=("contract",), name="exceptions_of_a_contract"),
            models.Index(
                fields=("other_contract",),
                condition=Q(other_contract__isnull=False),
                name="exceptions_with_another",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.contract} {self.start_date} {self.get_kind_display()}"

    def last_day(self, until: date) -> date:
        return self.end_date if self.end_date < date.max else max(self.start_date, until)

    @property
    def unread_until(self) -> date:
        """The last day of the first reading that is missing."""
        last: date = self.end_date
        if self.kind == ExceptionKind.OVERDUE and self.due <= last:
            last = self.due if self.contract.commodity == Commodity.GAS else self.due - ONE_DAY
        return last

    @property
    def message(self) -> Message:
        if self.reason:
            return Message.from_json(json.loads(self.reason))
        if self.kind == ExceptionKind.GAP:
            return message("These days were supplied, and no reading covers them.")
        if self.kind == ExceptionKind.OVERDUE:
            return message("The reading of {day} has not come.", day=self.due)
        if not self.reading_id:
            return message(
                "No run of {month} has priced its one-off charges.", month=f"{self.month:%Y-%m}"
            )
        if self.cause == CHANGED:
            return message("Something has changed, and the reading waits to be priced again.")
        return message("No run of {month} has priced this reading.", month=f"{self.month:%Y-%m}")


class Acceptance(models.Model):
    """Someone's word that an exception needs no mending. It outlasts the exception's own row."""

    kind = models.CharField(_("kind"), max_length=8, choices=ExceptionKind)
    contract = models.ForeignKey(Contract, models.PROTECT, "+", verbose_name=_("contract"))
    start_date = DayField(_("from"))
    end_date = DayField(_("to"))
    other_contract = unchecked_reference(Contract, null=True, editable=False)
    accepted = models.TextField(editable=False)  # see `queries.exceptions.state_of`
    reason = models.TextField(_("reason"))
    accepted_by = models.CharField(_("accepted by"), max_length=200, editable=False)
    accepted_at = models.DateTimeField(_("accepted at"), default=timezone.now, editable=False)

    class Meta:
        verbose_name = _("accepted exception")
        verbose_name_plural = _("accepted exceptions")
        default_permissions = ("add", "delete", "view")
        ordering = ("-id",)

    def __str__(self) -> str:
        return f"{self.contract} {self.start_date} {self.get_kind_display()}"

    @property
    def audit_parent(self) -> str:
        return contract_parent(self.contract_id)
