"""A revision and its entries, as rows. `tariffs.rows` turns them into what `rating` reads."""

import uuid

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from audit.models import Recorded
from foundation.fields import DayField, MonthField, RateField

from ..rating.adjustments import KINDS
from ..rating.clauses import CLAUSE_KINDS
from ..rating.rules import CHANGEOVERS
from ..rating.tax import TAX_IN_PRICES
from ..rating.values import CODE_LENGTH
from .fields import code_field, name_field
from .terms import Terms

TAX_PRICES = {name: _(label) for name, label in TAX_IN_PRICES.labels.items()}
KEY_HELP = _("A short name that stays the same in every revision.")


class Status(models.TextChoices):
    DRAFT = "draft", _("draft")
    SUBMITTED = "submitted", _("awaiting approval")
    PUBLISHED = "published", _("published")
    SUPERSEDED = "superseded", _("superseded")
    WITHDRAWN = "withdrawn", _("withdrawn")


OPEN = (Status.DRAFT, Status.SUBMITTED)


class RevisionQuerySet(models.QuerySet["Revision"]):
    def published(self) -> "RevisionQuerySet":
        return self.filter(status=Status.PUBLISHED)

    def open(self) -> "RevisionQuerySet":
        return self.filter(status__in=OPEN)

    def live(self) -> "RevisionQuerySet":
        return self.filter(status__in=(*OPEN, Status.PUBLISHED))


class Revision(Recorded):
    terms = models.ForeignKey(Terms, models.PROTECT, "revisions", verbose_name=_("terms document"))
    effective_date = DayField(_("effective date"))
    reason = models.TextField(_("reason"), blank=True)
    assumed = models.TextField(
        _("assumed figures"), blank=True, help_text=_("Shown wherever this tariff is shown.")
    )
    source = models.TextField(_("source"), blank=True)

    changeover_by = models.CharField(
        _("changeover"),
        max_length=13,
        default="billing_month",
        choices={name: _(label) for name, label in CHANGEOVERS.labels.items()},
    )
    first_month = MonthField(
        _("first billing month"),
        null=True,
        blank=True,
        help_text=_("If empty, the month of the effective date."),
    )
    tax_rate = RateField(_("tax rate"))
    tax_prices = models.CharField(_("tax in prices"), max_length=8, choices=TAX_PRICES)
    # Its other rules, as in a tariff file. Their classes in `rating` give them their form fields.
    settings = models.JSONField(default=dict, editable=False)

    status = models.CharField(
        _("status"), max_length=10, choices=Status, default=Status.DRAFT, editable=False
    )
    supersedes = models.ForeignKey(
        "self", models.PROTECT, "corrections", null=True, editable=False, verbose_name=_("corrects")
    )
    # Shared by the revisions that carry one change to several terms documents.
    change_set = models.UUIDField(default=uuid.uuid4, editable=False)
    author = name_field(_("author"), editable=False)
    approver = name_field(_("approver"), blank=True, editable=False)
    published_at = models.DateTimeField(_("published at"), null=True, editable=False)
    retired_at = models.DateTimeField(_("retired at"), null=True, editable=False)

    objects = RevisionQuerySet.as_manager()

    class Meta:
        verbose_name = _("revision")
        verbose_name_plural = _("revisions")
        ordering = ("-effective_date", "-id")
        permissions = [("approve_revision", "Can approve and withdraw revisions")]
        constraints = [
            models.UniqueConstraint(
                fields=("terms", "effective_date"),
                condition=Q(status=Status.PUBLISHED),
                name="one_published_revision_a_day",
            ),
            models.UniqueConstraint(
                fields=("terms", "effective_date"),
                condition=Q(status__in=OPEN),
                name="one_open_revision_a_day",
            ),
            models.CheckConstraint(
                condition=Q(status__in=OPEN, published_at__isnull=True)
                | (~Q(status__in=OPEN) & Q(published_at__isnull=False)),
                name="published_revision_has_its_time",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.terms} {self.effective_date}"

    @property
    def audit_parent(self) -> str:
        return self.terms.audit_parent

    @property
    def is_draft(self) -> bool:
        return self.status == Status.DRAFT

    @property
    def is_open(self) -> bool:
        return self.status in OPEN


class AppliedChange(models.Model):
    """What one draft's change last made of another document, so that it can be applied again."""

    source = models.ForeignKey(Revision, models.CASCADE, "applied_to")
    target = models.ForeignKey(Revision, models.CASCADE, "applied_from")
    document = models.JSONField()

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=("source", "target"), name="applied_once")]

    def __str__(self) -> str:
        return f"{self.source} → {self.target}"


class Measure(Recorded):
    """A transitional measure. The entries that it restates point to it."""

    revision = models.ForeignKey(Revision, models.CASCADE, "measures", editable=False)
    supplied_by = DayField(
        _("supplied by"), help_text=_("For contracts supplied without a break since this day.")
    )
    first_obligation_from = DayField(_("first payment obligation from"))
    first_obligation_to = DayField(_("first payment obligation to"))
    tax_rate = RateField(
        _("tax rate"), null=True, blank=True, help_text=_("If empty, the revision's.")
    )
    tax_prices = models.CharField(_("tax in prices"), max_length=8, choices=TAX_PRICES, blank=True)
    removed_adjustments = models.TextField(
        _("adjustments that do not apply"), blank=True, help_text=_("Keys, with spaces between.")
    )
    removed_contract_types = models.TextField(
        _("contract types that do not apply"), blank=True, help_text=_("Keys, with spaces between.")
    )

    class Meta:
        verbose_name = _("transitional measure")
        verbose_name_plural = _("transitional measures")
        ordering = ("id",)

    def __str__(self) -> str:
        return f"{self.first_obligation_from} – {self.first_obligation_to}"


class Entry(Recorded):
    """An adjustment or contract type of a revision, or of one of its transitional measures."""

    revision = models.ForeignKey(Revision, models.CASCADE, editable=False)
    measure = models.ForeignKey(Measure, models.CASCADE, null=True, editable=False)
    key = code_field(_("key"), help_text=KEY_HELP)
    # Its keys, as in a tariff file. Its class in `rating` gives them their form fields, so a new
    # charge needs no migration.
    settings = models.JSONField(default=dict, editable=False)

    class Meta:
        abstract = True
        ordering = ("id",)
        constraints = [
            models.UniqueConstraint(
                fields=("revision", "key"),
                condition=Q(measure=None),
                name="one_%(class)s_a_key",
            ),
            models.UniqueConstraint(fields=("measure", "key"), name="one_restated_%(class)s_a_key"),
        ]


class Adjustment(Entry):
    kind = models.CharField(_("kind"), max_length=32, editable=False)

    class Meta(Entry.Meta):
        verbose_name = _("adjustment")
        verbose_name_plural = _("adjustments")
        default_related_name = "adjustments"

    def __str__(self) -> str:
        return str(self.settings.get("name") or KINDS[self.kind].standard_name)

    @property
    def kind_title(self) -> str:
        return str(_(KINDS[self.kind].title))


class ContractType(Entry):
    name = name_field(_("name"), editable=False)

    class Meta(Entry.Meta):
        verbose_name = _("contract type")
        verbose_name_plural = _("contract types")
        default_related_name = "contract_types"

    def __str__(self) -> str:
        return self.name


class Clause(Recorded):
    revision = models.ForeignKey(Revision, models.CASCADE, "clauses", editable=False)
    key = code_field(_("key"), help_text=KEY_HELP)
    after = models.CharField(_("comes after"), max_length=CODE_LENGTH, blank=True)
    kind = models.CharField(
        _("kind"),
        max_length=10,
        blank=True,
        choices={name: _(label) for name, label in CLAUSE_KINDS.labels.items()},
    )
    style = name_field(_("style"), blank=True)
    branch = models.PositiveSmallIntegerField(_("branch number (枝番)"), default=0)
    number = name_field(_("number"), blank=True)
    title = name_field(_("title"), blank=True)
    text = models.TextField(_("text"), blank=True)

    class Meta:
        verbose_name = _("clause")
        verbose_name_plural = _("clauses")
        ordering = ("id",)
        constraints = [models.UniqueConstraint(fields=("revision", "key"), name="one_clause_a_key")]

    def __str__(self) -> str:
        return f"{self.number} {self.title}".strip() or self.key
