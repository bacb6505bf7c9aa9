import uuid
from pathlib import Path

from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from .kinds import KINDS

FOLDER = "imports"


class State(models.TextChoices):
    CHECKING = "checking", _("being checked")
    READY = "ready", _("waiting for confirmation")
    IMPORTING = "importing", _("being imported")
    DONE = "done", _("imported")
    UNCHANGED = "unchanged", _("nothing to import")
    REFUSED = "refused", _("refused")
    FAILED = "failed", _("failed")
    DISCARDED = "discarded", _("discarded")


BUSY = (State.CHECKING, State.IMPORTING)
OPEN = (*BUSY, State.READY)  # the file is kept only in these


def kind_choices() -> dict[str, str]:
    return {name: kind.title for name, kind in KINDS.items()}


def stored_name(upload: "Upload", name: str) -> str:
    """Nothing that a user typed reaches the file system."""
    return f"{FOLDER}/{uuid.uuid4().hex}"


class Upload(models.Model):
    """A file on its way from the browser, through a preview, into the database."""

    kind = models.CharField(_("kind"), max_length=20, choices=kind_choices)
    name = models.CharField(_("file"), max_length=255)
    file = models.FileField(upload_to=stored_name)
    sha256 = models.CharField("SHA-256", max_length=64)
    again = models.BooleanField(default=False)  # apply it even if that undoes later changes
    # Files that came together are worked on, and confirmed, as one: through the first of them.
    leader = models.ForeignKey("self", models.CASCADE, "followers", null=True)
    state = models.CharField(
        _("status"), max_length=10, choices=State, default=State.CHECKING, db_index=True
    )
    report = models.JSONField(default=dict, help_text="As made by operations.reports.")

    uploaded_by = models.CharField(_("uploaded by"), max_length=200)
    uploaded_at = models.DateTimeField(_("uploaded at"), default=timezone.now)
    # Who asked for the present step, and so signs the audit trail.
    actor = models.CharField(max_length=200)
    user_id = models.BigIntegerField(null=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    changed_at = models.DateTimeField(default=timezone.now)

    class Meta:
        verbose_name = _("imported file")
        verbose_name_plural = _("imported files")
        default_permissions = ("add", "view")
        ordering = ("-id",)

    def __str__(self) -> str:
        return self.name

    @property
    def is_busy(self) -> bool:
        return self.state in BUSY

    @property
    def together(self) -> "models.QuerySet[Upload]":
        """A first file and its followers, in the order in which they are imported."""
        return Upload.objects.filter(Q(pk=self.pk) | Q(leader=self.pk)).order_by("pk")

    @property
    def path(self) -> Path:
        return Path(self.file.path)
