"""A version of a bill never changes. It has a `Draft` until it is issued, and then a feed entry."""

import json
from functools import cached_property
from operator import attrgetter
from typing import Any, NamedTuple

from django.db import models
from django.db.models import Case, Exists, OuterRef, Q, When
from django.utils.translation import gettext_lazy as _

from customers.models import Contract, Customer, Reading
from customers.queries.parties import contracts_ever_of
from foundation.fields import DayField, MonthField
from tabular.messages import Message
from tariffs.models import Provider, Terms

from .. import numbers
from ..owing import Owed, owed
from .calculations import Calculation
from .fields import unchecked_companion, unchecked_reference

AWAITS_RELEASE = ~Q(flags="") & Q(released_by="")


class BillStatus(models.TextChoices):
    DRAFT = "draft", _("draft")
    ISSUED = "issued", _("issued")
    CANCELLED = "cancelled", _("cancelled")

    @classmethod
    def of(cls, is_draft: bool, is_cancellation: bool) -> "BillStatus":
        return cls.DRAFT if is_draft else cls.CANCELLED if is_cancellation else cls.ISSUED


class Names(NamedTuple):
    """What can be mended without changing the charge. Issuing copies them to the feed entry."""

    customer_name: str
    supply_point: str
    provider_name: str
    registration_number: str


TODAYS_NAMES = Names(
    "customer__name", "contract__supply_point", "provider__name", "provider__registration_number"
)


class BillQuerySet(models.QuerySet["Bill"]):
    def drafts(self) -> "BillQuerySet":
        return self.filter(draft__isnull=False)

    def issued(self) -> "BillQuerySet":
        """Cancellations included."""
        return self.filter(~Exists(Draft.objects.filter(bill=OuterRef("pk"))))

    def with_status(self, status: str) -> "BillQuerySet":
        if status == BillStatus.DRAFT:
            return self.drafts()
        cancellations = Q(is_cancellation=True, version__gt=1)
        return self.issued().filter(
            cancellations if status == BillStatus.CANCELLED else Q(is_cancellation=False)
        )

    def corrections(self) -> "BillQuerySet":
        return self.filter(draft__is_correction=True)

    def flagged(self) -> "BillQuerySet":
        return self.filter(pk__in=Draft.objects.filter(AWAITS_RELEASE).values("bill"))

    def current(self, *, drafts_count: bool = True) -> "BillQuerySet":
        """Those that no later version replaces."""
        later = Bill.objects.all() if drafts_count else Bill.objects.issued()
        later = later.filter(serial=OuterRef("serial"), version__gt=OuterRef("version"))
        # A CASE keeps it a look-up for each bill. As a join, PostgreSQL would read every correction
        # for each, as long as its statistics say that there are none.
        return self.filter(
            Case(When(Exists(later.filter(version__gt=1)), then=False), default=True)
        )

    def standing(self) -> "BillQuerySet":
        """The latest issued version of each."""
        return self.issued().current(drafts_count=False)

    def addressed_to(self, customer_code: str) -> "BillQuerySet":
        if (customer := Customer.objects.filter(code=customer_code).first()) is None:
            return self.none()
        contracts = contracts_ever_of(customer.pk)  # these have an index, and customers have none
        return self.filter(contract__among=contracts, customer=customer)

    def numbered(self, number: str) -> "BillQuerySet":
        """Every version under a number."""
        serial = numbers.serial_in(number)
        return self.filter(serial=serial, number=number) if serial else self.none()

    def for_pages(self) -> "BillQuerySet":
        related = ("draft", "entry", "contract", "customer", "provider", "calculation")
        return self.prefetch_related(*related)


class Bill(models.Model):
    """One version of what one customer is charged for one period of a contract."""

    serial = models.BigIntegerField()  # shared by its versions; see `billing.numbers`
    version = models.PositiveSmallIntegerField(_("version"))
    # Fixed by the first version, and public once that is issued.
    number = models.CharField(_("number"), max_length=26)
    contract = unchecked_reference(Contract, verbose_name=_("contract"))
    # An issued bill must keep its customer, even once no contract names them.
    customer = models.ForeignKey(
        Customer,
        models.PROTECT,
        "+",
        db_constraint=False,
        db_index=False,
        verbose_name=_("customer"),
    )
    provider = unchecked_reference(Provider, verbose_name=_("provider"))
    terms = unchecked_reference(Terms, verbose_name=_("terms document"))
    reading = unchecked_reference(Reading, null=True, verbose_name=_("reading"))
    month = MonthField(_("billing month"))
    start_date = DayField(_("from"))
    end_date = DayField(_("to"))
    is_shared = models.BooleanField()  # the rest of its reading is another customer's
    is_cancellation = models.BooleanField(_("cancellation"))

    calculation = unchecked_reference(Calculation)
    total = models.BigIntegerField(_("total"))  # the calculation's, for sums without a join
    previous_total = models.BigIntegerField(_("total before"), null=True)
    causes = models.TextField()  # of a correction: audit events' keys, with spaces between
    run = unchecked_reference("billing.Run", verbose_name=_("run"))
    last_event_id = models.BigIntegerField()  # of the audit trail, when this was computed

    objects = BillQuerySet.as_manager()

    class Meta:
        verbose_name = _("bill")
        verbose_name_plural = _("bills")
        default_permissions = ("view",)
        permissions = [("issue_bill", "Can issue and release bills")]
        indexes = [
            models.Index(fields=("month", "serial"), name="bills_of_a_month"),
            models.Index(fields=("contract", "month"), name="bills_of_a_contract"),
            models.Index(fields=("serial",), condition=Q(version__gt=1), name="corrected_bills"),
        ]
        constraints = [
            models.UniqueConstraint(fields=("serial", "version"), name="one_row_a_version")
        ]

    def __str__(self) -> str:
        return f"{self.contract} {self.month:%Y-%m} v{self.version}"

    @property
    def is_draft(self) -> bool:
        return hasattr(self, "draft")

    @property
    def stage(self) -> Any:
        """Its draft or its feed entry, each of which is a `Stage`."""
        return self.draft if self.is_draft else self.entry

    @property
    def status(self) -> BillStatus:
        return BillStatus.of(self.is_draft, self.is_cancellation)

    @property
    def todays_names(self) -> Names:
        return Names._make(attrgetter(path.replace("__", "."))(self) for path in TODAYS_NAMES)

    @cached_property
    def names(self) -> Names:
        if self.is_draft:
            return self.todays_names
        return Names._make(getattr(self.entry, name) for name in Names._fields)

    @property
    def owed(self) -> Owed:
        return owed(self.calculation, self.stage.total_waived)

    @property
    def public_number(self) -> str | None:
        return None if self.is_draft and self.version == 1 else self.number

    @property
    def difference(self) -> int | None:
        return None if self.previous_total is None else self.total - self.previous_total


class Correction(Bill):
    """Bills as the review page lists them: the drafts that correct or cancel an issued one."""

    class Meta:
        proxy = True
        verbose_name = _("correction")
        verbose_name_plural = _("corrections")
        default_permissions = ("view",)


class Stage(models.Model):
    """What a version asks its customer to pay, and how it was reviewed."""

    # Beyond what the version before asked for.
    amount = models.BigIntegerField(_("amount to invoice"))
    total_waived = models.BigIntegerField(default=0)  # the part of its total that is not owed
    flags = models.TextField(default="")  # a JSON list of messages, or empty
    released_by = models.TextField(_("released by"), default="")

    class Meta:
        abstract = True

    @property
    def flag_messages(self) -> list[Message]:
        return [Message.from_json(each) for each in json.loads(self.flags or "[]")]

    @property
    def awaits_release(self) -> bool:
        return bool(self.flags) and not self.released_by


class Draft(Stage):
    """A version that has not been issued. The copied columns let it be found by index alone."""

    bill = unchecked_companion(Bill, primary_key=True, related_name="draft")
    contract = unchecked_reference(Contract)
    month = MonthField()
    is_correction = models.BooleanField()
    is_reissue = models.BooleanField()  # asked for, so it stays even if it charges the same

    class Meta:
        default_permissions = ()
        indexes = [
            models.Index(fields=("contract",), name="drafts_of_a_contract"),
            models.Index(fields=("month",), name="drafts_of_a_month"),
            models.Index(
                fields=("month",), condition=Q(is_correction=True), name="open_corrections"
            ),
            models.Index(fields=("month",), condition=AWAITS_RELEASE, name="flagged_drafts"),
        ]

    def __str__(self) -> str:
        return str(self.bill)


class Waiver(models.Model):
    """Whatever these days of a contract cost between `floor` and `ceiling` yen is not collected."""

    contract = models.ForeignKey(Contract, models.PROTECT, "+")
    start_date = DayField()
    end_date = DayField()
    floor = models.BigIntegerField()
    ceiling = models.BigIntegerField()
    run = unchecked_reference("billing.Run")  # who granted it, and why

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.contract} {self.start_date} – {self.end_date}"
