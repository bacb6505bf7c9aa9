import json

from django.db import models
from django.db.models import Exists, OuterRef, Q
from django.utils.translation import gettext_lazy as _

from customers.models import Reading
from customers.queries.parties import contracts_ever_of
from foundation.fields import DayField, ExactField, MonthField, RateField
from tabular.messages import Message
from tariffs.models import Provider
from tariffs.rating.holds import Cause

from .fields import unchecked_reference

HOLD_CAUSES = {
    Cause.PRICE.value: _("a price is missing"),
    Cause.REVISION.value: _("no revision is in force"),
    Cause.CONTRACT.value: _("the contract does not fit the tariff"),
    Cause.OUTSIDE.value: _("outside the contract"),
    Cause.METERING.value: _("a measurement is missing or contradicted"),
    Cause.FAULT.value: _("an unexpected fault"),
}


class StoredSheet(models.Model):
    """A price sheet, keyed by its content, so that its bills can be recomputed for ever."""

    digest = models.CharField(primary_key=True, max_length=32)
    revision_id = models.BigIntegerField(db_index=True)  # a simulated draft may be discarded
    month = MonthField()
    document = models.JSONField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.digest


class BillStatus(models.TextChoices):
    DRAFT = "draft", _("draft")
    ISSUED = "issued", _("issued")
    CANCELLED = "cancelled", _("cancelled")


IS_DRAFT = Q(status=BillStatus.DRAFT)
AWAITS_RELEASE = ~Q(flags="") & Q(released_by="")


class BillQuerySet(models.QuerySet["Bill"]):
    def drafts(self) -> "BillQuerySet":
        return self.filter(IS_DRAFT)

    def issued(self) -> "BillQuerySet":
        return self.filter(status__in=(BillStatus.ISSUED, BillStatus.CANCELLED))

    def corrections(self) -> "BillQuerySet":
        return self.drafts().filter(version__gt=1)

    def flagged(self) -> "BillQuerySet":
        return self.filter(AWAITS_RELEASE)

    def current(self, *, drafts_count: bool = True) -> "BillQuerySet":
        """Those that no later version replaces."""
        later = Bill.objects.all() if drafts_count else Bill.objects.issued()
        later = later.filter(reading=OuterRef("reading"), version__gt=OuterRef("version"))
        return self.filter(~Exists(later.filter(version__gt=1)))

    def addressed_to(self, customer_code: str) -> "BillQuerySet":
        contracts = contracts_ever_of(customer_code)  # these have an index, and the code has none
        return self.filter(reading__contract__among=contracts, customer_code=customer_code)

    def numbered(self, number: str) -> "BillQuerySet":
        """Every version under a number, which ends with its reading's key."""
        key = number.partition("-")[2]
        if not (key.isascii() and key.isdigit() and len(key) < 19):
            return self.none()
        return self.filter(reading_id=int(key), number=number)


class Bill(models.Model):
    """One version of one reading's bill. It copies all that it shows, so an issued one stands."""

    reading = models.ForeignKey(Reading, models.PROTECT, "bills", db_index=False)
    version = models.PositiveSmallIntegerField(_("version"))
    month = MonthField(_("billing month"))
    # Fixed by the first version, and public once that is issued.
    number = models.CharField(_("number"), max_length=26)
    status = models.CharField(_("status"), max_length=9, choices=BillStatus)
    is_cancellation = models.BooleanField(_("cancellation"))
    issued_at = models.DateTimeField(_("issued at"), null=True)

    contract_number = models.TextField(_("contract number"))
    supply_point = models.TextField(_("supply point number"))
    customer_code = models.TextField(_("customer number"))
    customer_name = models.TextField(_("customer"))
    provider = unchecked_reference(Provider, verbose_name=_("provider"))
    provider_code = models.TextField()
    provider_name = models.TextField(_("provider"))
    registration_number = models.TextField(_("registration number"))
    terms_code = models.TextField(_("terms document"))
    start_date = DayField(_("from"))
    end_date = DayField(_("to"))

    contract_type = models.TextField(_("contract type"))
    commodity = models.TextField(_("commodity"))
    quantity = ExactField(_("quantity"))
    # The JSON columns are text: many bills share each value, and the database never looks inside.
    lines = models.TextField()  # see `billing.lines`
    inputs = models.TextField()  # a `rating.basis.Basis`, which names its price sheets
    total = models.BigIntegerField(_("total"))
    tax = models.BigIntegerField(_("consumption tax"))
    tax_rate = RateField(_("tax rate"))
    late_total = models.BigIntegerField(_("late-payment total"), null=True)

    previous_total = models.BigIntegerField(_("total before"), null=True)
    causes = models.TextField()  # of a correction: audit events' keys, with spaces between
    flags = models.TextField()  # a JSON list of messages, or empty
    released_by = models.TextField(_("released by"))
    run = unchecked_reference("billing.Run", verbose_name=_("run"))
    last_event_id = models.BigIntegerField()  # of the audit trail, when this was computed

    objects = BillQuerySet.as_manager()

    class Meta:
        verbose_name = _("bill")
        verbose_name_plural = _("bills")
        default_permissions = ("view",)
        permissions = [("issue_bill", "Can issue and release bills")]
        indexes = [
            models.Index(fields=("month", "reading"), name="bills_by_month"),
            models.Index(fields=("status", "month"), name="bills_by_status"),
            models.Index(fields=("reading",), condition=Q(version__gt=1), name="later_versions"),
            models.Index(
                fields=("month", "reading"),
                condition=IS_DRAFT & Q(version__gt=1),
                name="draft_corrections",
            ),
            models.Index(fields=("month",), condition=AWAITS_RELEASE, name="flagged_bills"),
        ]
        constraints = [
            models.UniqueConstraint(fields=("reading", "version"), name="one_bill_a_version"),
            models.CheckConstraint(
                condition=(IS_DRAFT & Q(issued_at=None))
                | (~IS_DRAFT & Q(issued_at__isnull=False) & ~AWAITS_RELEASE),
                name="issued_bill_is_dated_and_released",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.contract_number} {self.month:%Y-%m} v{self.version}"

    @property
    def is_draft(self) -> bool:
        return self.status == BillStatus.DRAFT

    @property
    def unit(self) -> str:
        return "m³" if self.commodity == "gas" else "kWh"

    @property
    def difference(self) -> int | None:
        return None if self.previous_total is None else self.total - self.previous_total

    @property
    def flag_messages(self) -> list[Message]:
        return [Message.from_json(each) for each in json.loads(self.flags or "[]")]

    @property
    def awaits_release(self) -> bool:
        return bool(self.flags) and not self.released_by


class Correction(Bill):
    """Bills as the review page lists them: the drafts that correct or cancel an issued one."""

    class Meta:
        proxy = True
        verbose_name = _("correction")
        verbose_name_plural = _("corrections")
        default_permissions = ("view",)


class OutcomeQuerySet(models.QuerySet["Outcome"]):
    def held(self) -> "OutcomeQuerySet":
        return self.exclude(hold_cause="")


class Outcome(models.Model):
    """How a reading was last priced, and from which inputs. Issued bills cannot record that."""

    reading = models.OneToOneField(
        Reading, models.DO_NOTHING, primary_key=True, db_constraint=False, related_name="outcome"
    )
    month = MonthField(_("billing month"))
    reading_version = models.PositiveIntegerField()
    tariff_stamp = models.BigIntegerField()  # see `queries.staleness`
    daily_total = models.BigIntegerField(null=True)  # what later bills are compared with
    hold_cause = models.CharField(_("cause"), max_length=20, choices=HOLD_CAUSES)
    hold_reason = models.TextField()  # a message as JSON, or empty

    objects = OutcomeQuerySet.as_manager()

    class Meta:
        verbose_name = _("held reading")
        verbose_name_plural = _("held readings")
        default_permissions = ("view",)
        indexes = [
            models.Index(fields=("month", "reading"), condition=~Q(hold_cause=""), name="holds")
        ]

    def __str__(self) -> str:
        return str(self.reading)

    @property
    def reason(self) -> Message:
        return Message.from_json(json.loads(self.hold_reason))
