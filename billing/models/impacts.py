"""What a revision, or a move to another plan, makes of each contract's bills."""

import json

from django.db import models
from django.utils.translation import gettext_lazy as _

from customers.models import Contract, Customer
from foundation.fields import DayField, ExactField
from tabular.messages import Message
from tariffs.models import Terms
from tariffs.models.fields import code_field

from .fields import unchecked_reference
from .runs import Kind, Run


def notes_text(notes: list[Message]) -> str:
    return json.dumps([each.to_json() for each in notes], ensure_ascii=False) if notes else ""


def notes_in(text: str) -> list[Message]:
    return [Message.from_json(each) for each in json.loads(text or "[]")]


class Estimate(models.Model):
    """One contract's real use, priced two ways. A figure that cannot be had is empty, never 0."""

    run = unchecked_reference(Run, verbose_name=_("run"))
    contract = unchecked_reference(Contract, verbose_name=_("contract"))
    customer = unchecked_reference(Customer, verbose_name=_("customer"))
    contract_type = models.TextField(_("contract type"))
    quantity = ExactField(_("quantity"), null=True)
    before = models.BigIntegerField(_("before"), null=True)
    after = models.BigIntegerField(_("after"), null=True)
    difference = models.BigIntegerField(_("difference"), null=True)
    notes = models.TextField()  # see `notes_text`

    class Meta:
        abstract = True

    @property
    def note_messages(self) -> list[Message]:
        return notes_in(self.notes)


class Impact(Estimate):
    """Of a simulation. It is cleared after a while, since it can be worked out again."""

    bills = models.PositiveSmallIntegerField(_("bills"))

    class Meta:
        verbose_name = _("impact on a contract")
        verbose_name_plural = _("impact on each contract")
        default_permissions = ("view",)
        indexes = [models.Index(fields=("run", "difference", "id"), name="impacts_by_size")]

    def __str__(self) -> str:
        return f"{self.run_id} {self.contract_id}"


class Move(models.Model):
    """Every contract of one plan goes to another. A preview is a move whose run changes nothing."""

    run = models.OneToOneField(Run, models.PROTECT, related_name="move", editable=False)
    undoing = models.OneToOneField(
        Run, models.PROTECT, related_name="undone_move", null=True, editable=False
    )
    terms = models.ForeignKey(Terms, models.PROTECT, "+", verbose_name=_("terms document"))
    contract_type = code_field(_("contract type"))
    to_terms = models.ForeignKey(Terms, models.PROTECT, "+", verbose_name=_("new terms document"))
    to_type = code_field(_("new contract type"))
    day = DayField(_("from"))
    at_next_reading = models.BooleanField(
        _("from each one's next reading"),
        default=False,
        help_text=_("The first period that starts on that day or later, so that no bill is split."),
    )
    reason = models.TextField(_("reason"), blank=True)

    class Meta:
        verbose_name = _("move to another plan")
        verbose_name_plural = _("moves to another plan")
        default_permissions = ("add", "view")
        ordering = ("-id",)

    def __str__(self) -> str:
        old, new = self.terms.plan_name(self.contract_type), self.to_terms.plan_name(self.to_type)
        return f"{old} → {new} {self.day}"

    @property
    def is_preview(self) -> bool:
        return self.run.kind == Kind.MOVE_PREVIEW


class Standing(models.TextChoices):
    READY = "ready", _("can move")
    STUCK = "stuck", _("cannot move")
    MOVED = "moved", _("moved")
    UNDONE = "undone", _("undone")
    KEPT = "kept", _("cannot be undone")


class MovedContract(Estimate):
    standing = models.CharField(_("status"), max_length=6, choices=Standing)
    day = DayField(_("from"), null=True)
    # To undo it: the contract's periods as they were, a digest of those that it was left with, and
    # the newest bill at the time.
    periods_before = models.TextField()
    periods_after = models.TextField()
    newest_bill = models.BigIntegerField()

    class Meta:
        verbose_name = _("contract in a move")
        verbose_name_plural = _("contracts in a move")
        default_permissions = ("view",)
        indexes = [models.Index(fields=("run", "difference", "id"), name="moved_by_size")]
        constraints = [models.UniqueConstraint(fields=("run", "contract"), name="moved_once")]

    def __str__(self) -> str:
        return f"{self.run_id} {self.contract_id}"
