from datetime import date, datetime, timedelta

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from audit.models import Recorded
from foundation.fields import DayField, MonthField
from tariffs.models import Provider, Revision
from tariffs.rating.months import add_months, day_in, month_of

from .calculations import StoredSheet


class Kind(models.TextChoices):
    BILLING = "billing", _("billing")
    RECALCULATION = "recalculation", _("recalculation")
    ISSUING = "issuing", _("issuing")
    SIMULATION = "simulation", _("simulation")
    SURVEY = "survey", _("search for exceptions")
    MOVE_PREVIEW = "move_preview", _("preview of a move")
    MOVE = "move", _("move of contracts")
    UNDOING = "undoing", _("undoing of a move")
    LETTERS = "letters", _("letters")
    STATEMENTS = "statements", _("statements")


class State(models.TextChoices):
    RUNNING = "running", _("running")
    DONE = "done", _("done")
    FAILED = "failed", _("failed")


class Settlement(models.TextChoices):
    REPLACEMENT = "replacement", _("as a replacement of the invoice")
    DIFFERENCE = "difference", _("as a difference on the next invoice")


class Run(models.Model):
    """Work on many bills. Its whole state is here and in its chunks, never in the broker."""

    kind = models.CharField(_("kind"), max_length=13, choices=Kind)
    month = MonthField(_("billing month"), null=True)
    provider = models.ForeignKey(
        Provider, models.PROTECT, "+", null=True, verbose_name=_("provider")
    )
    state = models.CharField(
        _("status"), max_length=7, choices=State, default=State.RUNNING, db_index=True
    )
    started_by = models.CharField(_("started by"), max_length=200)
    started_at = models.DateTimeField(_("started at"), default=timezone.now)
    finished_at = models.DateTimeField(_("finished at"), null=True)
    result = models.JSONField(default=dict)

    # Issuing: what is done with corrections.
    settlement = models.CharField(
        _("issue corrections"), max_length=11, choices=Settlement, default=Settlement.REPLACEMENT
    )
    waiver_reason = models.TextField(_("reason for waiving undercharges"), blank=True)
    # Statements: only those issued on that day or later.
    issued_from = DayField(_("issued from"), null=True)
    # Simulation: the revision, and what it said when the run began.
    revision = models.ForeignKey(
        Revision, models.SET_NULL, "+", null=True, verbose_name=_("revision")
    )
    trial_sheet = models.ForeignKey(StoredSheet, models.PROTECT, "+", null=True)
    earlier_sheets = models.JSONField(default=list)  # the digests of those of the months before

    named_by_choice = "kind"

    class Meta:
        verbose_name = _("run")
        verbose_name_plural = _("runs")
        ordering = ("-id",)
        default_permissions = ("add", "view")
        permissions = [("simulate_run", "Can simulate a revision")]

    def __str__(self) -> str:
        month = f" {self.month:%Y-%m}" if self.month else ""
        return f"#{self.pk} {self.get_kind_display()}{month}"

    @property
    def is_running(self) -> bool:
        return self.state == State.RUNNING


class Chunk(models.Model):
    """One short transaction of a run: one month's work in one bucket, a range of contracts.

    The chunk without a bucket plans the month: it finds the buckets that have work.
    """

    run = models.ForeignKey(Run, models.CASCADE, "chunks")
    month = MonthField(null=True)  # a survey has none
    bucket = models.IntegerField(null=True)
    size = models.PositiveIntegerField(default=0)
    bill_ids = models.JSONField(null=True)  # issuing: only these drafts
    state = models.CharField(max_length=7, choices=State, default=State.RUNNING)
    attempts = models.PositiveSmallIntegerField(default=0)
    attempted_at = models.DateTimeField(null=True)
    error = models.TextField(blank=True)
    tally = models.JSONField(default=dict)

    class Meta:
        default_permissions = ()
        constraints = [
            models.UniqueConstraint(
                fields=("run", "month", "bucket"),
                condition=Q(state=State.RUNNING),
                name="one_waiting_chunk_a_bucket",
            )
        ]

    def __str__(self) -> str:
        return f"{self.run_id} {self.month} {self.bucket}"


class Schedule(Recorded):
    """Starts billing runs by itself. Nothing is ever issued by a schedule."""

    day = models.PositiveSmallIntegerField(
        _("day of the month"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(31)],
        help_text=_("Empty for every day. 31 is the last day of any month."),
    )
    time = models.TimeField(_("time"), help_text=_("Japan time."))
    months_back = models.PositiveSmallIntegerField(
        _("month to bill"), default=0, choices={0: _("the current month"), 1: _("the month before")}
    )
    is_active = models.BooleanField(_("active"), default=True)
    checked_at = models.DateTimeField(default=timezone.now, editable=False)

    class Meta:
        verbose_name = _("schedule")
        verbose_name_plural = _("schedules")

    def __str__(self) -> str:
        if self.day is None:
            return _("Every day at %(time)s") % {"time": f"{self.time:%H:%M}"}
        return _("Day %(day)s at %(time)s") % {"day": self.day, "time": f"{self.time:%H:%M}"}

    def last_due(self, now: datetime) -> datetime:
        today = timezone.localdate(now)
        if self.day is None:
            days = [today, today - timedelta(days=1)]
        else:
            days = [day_in(add_months(today, back), self.day) for back in (0, -1)]
        zone = timezone.get_default_timezone()
        return next(due for day in days if (due := datetime.combine(day, self.time, zone)) <= now)

    def month_billed_at(self, due: datetime) -> date:
        return add_months(month_of(timezone.localdate(due)), -self.months_back)
