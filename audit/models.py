from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from foundation.actors import Channel


class Action(models.TextChoices):
    CREATED = "created", _("created")
    CHANGED = "changed", _("changed")
    DELETED = "deleted", _("deleted")
    VOIDED = "voided", _("voided")
    IMPORTED = "imported", _("imported")
    SUBMITTED = "submitted", _("submitted")
    SENT_BACK = "sent_back", _("sent back")
    PUBLISHED = "published", _("published")
    PUBLISHED_UNAPPROVED = "published_unapproved", _("published without approval")
    SELF_APPROVED = "self_approved", _("published by its own author")
    SUPERSEDED = "superseded", _("superseded")
    WITHDRAWN = "withdrawn", _("withdrawn")
    STARTED = "started", _("started")
    RELEASED = "released", _("released")
    REVOKED = "revoked", _("revoked")


class Event(models.Model):
    """One thing that someone did. It has no foreign keys, so it outlives everything."""

    at = models.DateTimeField(_("when"), default=timezone.now, db_index=True)
    actor = models.CharField(_("who"), max_length=200)
    user_id = models.BigIntegerField(null=True)
    channel = models.CharField(_("through"), max_length=10, choices=Channel)
    request_id = models.CharField(_("request"), max_length=32, blank=True)
    action = models.CharField(_("action"), max_length=24, choices=Action)
    kind = models.CharField(_("kind"), max_length=60, help_text="The model, as app.model.")
    subject = models.CharField(max_length=200, help_text="Such as revision:12.")
    parent = models.CharField(max_length=200, blank=True, help_text="terms:CODE or contract:ID.")
    label = models.TextField(_("what"))
    changes = models.JSONField(_("changes"), default=list, help_text="A list of trail.Change.")
    reason = models.TextField(_("reason"), blank=True)

    class Meta:
        verbose_name = _("audit event")
        verbose_name_plural = _("audit trail")
        default_permissions = ("view",)
        ordering = ("-id",)
        # Each filter reads its newest events straight from an index.
        indexes = [
            models.Index(fields=(column, "id"), name=f"events_by_{column}")
            for column in ("subject", "parent", "actor", "action", "kind")
        ]

    def __str__(self) -> str:
        return f"{self.label}: {self.get_action_display()}"


# The reason of a first version that was written late, so that its date is not the row's.
BASELINE = "(as imported)"


class Recorded(models.Model):
    """A row that staff edit: it keeps its own history, and names itself in the trail."""

    history = HistoricalRecords(
        inherit=True, history_change_reason_field=models.TextField(null=True)
    )

    class Meta:
        abstract = True

    @property
    def audit_subject(self) -> str:
        return f"{self._meta.model_name}:{self.pk}"

    @property
    def audit_parent(self) -> str:
        return ""
