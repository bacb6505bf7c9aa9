"""Another system's bills, set beside ours. Nothing is ever billed from these."""

import uuid

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from foundation.fields import MonthField
from tariffs.models import Provider

from .runs import State

FOLDER = "reconciliations"


def stored_name(reconciliation: "Reconciliation", name: str) -> str:
    """Nothing that a user typed reaches the file system."""
    return f"{FOLDER}/{uuid.uuid4().hex}"


class Reconciliation(models.Model):
    month = MonthField(_("billing month"))
    provider = models.ForeignKey(
        Provider, models.PROTECT, "+", null=True, verbose_name=_("provider")
    )
    name = models.CharField(_("file"), max_length=255)
    file = models.FileField(upload_to=stored_name)  # deleted once it is read
    state = models.CharField(_("status"), max_length=7, choices=State, default=State.RUNNING)
    started_by = models.CharField(_("started by"), max_length=200)
    started_at = models.DateTimeField(_("started at"), default=timezone.now)
    taken_at = models.DateTimeField(null=True)  # by a worker
    summary = models.JSONField(default=dict)  # a `reconciling.findings.Summary`
    notes = models.JSONField(default=list)  # messages: what was left out, or why it failed

    class Meta:
        verbose_name = _("parallel run")
        verbose_name_plural = _("parallel runs")
        default_permissions = ("add", "view")
        ordering = ("-id",)

    def __str__(self) -> str:
        return f"{self.month:%Y-%m} {self.name}"

    @property
    def is_running(self) -> bool:
        return self.state == State.RUNNING


class Difference(models.Model):
    """A `reconciling.findings.Finding`."""

    reconciliation = models.ForeignKey(
        Reconciliation, models.CASCADE, "differences", db_index=False
    )
    group = models.PositiveIntegerField()  # its place among the summary's
    finding = models.TextField()  # as JSON, since the database never looks inside

    class Meta:
        default_permissions = ()
        indexes = [
            models.Index(fields=("reconciliation", "group", "id"), name="differences_by_cause")
        ]

    def __str__(self) -> str:
        return f"{self.reconciliation} #{self.pk}"
