import base64
import hashlib
import secrets
from datetime import datetime

from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from audit.models import Recorded
from tariffs.models import Provider


class Scope(models.TextChoices):
    READ = "read", _("read bills, the feed, tariffs and runs, and ask for quotes")
    READINGS = "readings", _("send readings and one-off charges")
    RUNS = "runs", _("start and watch billing runs")
    AUDIT = "audit", _("read the audit trail")


def digest_of(secret: str) -> str:
    """A token is long and random, so a fast hash is enough."""
    return hashlib.sha256(secret.encode()).hexdigest()


class TokenQuerySet(models.QuerySet["Token"]):
    def valid(self, now: datetime) -> "TokenQuerySet":
        return self.filter(Q(expires_at=None) | Q(expires_at__gt=now), revoked_at=None)


class Token(models.Model):
    name = models.CharField(_("name"), max_length=100)
    scopes = models.CharField(_("scopes"), max_length=100)  # with spaces between
    provider = models.ForeignKey(
        Provider, models.PROTECT, "+", null=True, blank=True, verbose_name=_("provider")
    )
    expires_at = models.DateTimeField(_("expires at"), null=True, blank=True)
    revoked_at = models.DateTimeField(_("revoked at"), null=True, blank=True)
    created_at = models.DateTimeField(_("created at"), default=timezone.now, editable=False)
    beginning = models.CharField(_("begins with"), max_length=12, editable=False)
    digest = models.CharField(max_length=64, unique=True, editable=False)

    objects = TokenQuerySet.as_manager()

    class Meta:
        verbose_name = _("API token")
        verbose_name_plural = _("API tokens")
        ordering = ("-id",)
        default_permissions = ("add", "change", "view")

    def __str__(self) -> str:
        return self.name

    def allows(self, scope: str) -> bool:
        return scope in self.scopes.split()


class ReceivedBatch(models.Model):
    """A batch of rows that was taken, so that sending it again changes nothing."""

    token = models.ForeignKey(Token, models.PROTECT, "+", db_index=False)
    key = models.CharField(max_length=255)
    fingerprint = models.CharField(max_length=64)
    tally = models.JSONField()

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=("token", "key"), name="one_batch_a_key")]

    def __str__(self) -> str:
        return self.key


def new_webhook_secret() -> str:
    return "whsec_" + base64.b64encode(secrets.token_bytes(32)).decode()


class Webhook(Recorded):
    name = models.CharField(_("name"), max_length=100)
    url = models.CharField(_("URL"), max_length=500)
    provider = models.ForeignKey(
        Provider,
        models.PROTECT,
        "+",
        null=True,
        blank=True,
        verbose_name=_("provider"),
        help_text=_("If chosen, only this provider's entries are announced."),
    )
    is_active = models.BooleanField(_("active"), default=True)

    class Meta:
        verbose_name = _("webhook")
        verbose_name_plural = _("webhooks")
        ordering = ("name",)

    def __str__(self) -> str:
        return self.name


class Delivery(models.Model):
    """A webhook's secret, and how far it has been told. It is apart so as to have no history."""

    webhook = models.OneToOneField(Webhook, models.CASCADE, primary_key=True)
    secret = models.CharField(max_length=64, default=new_webhook_secret)
    # After a rotation, calls are signed with the one before as well, for a time.
    former_secret = models.CharField(max_length=64, default="")
    former_until = models.DateTimeField(null=True)
    announced = models.BigIntegerField(default=0)  # a sequence number of the feed
    attempts = models.PositiveIntegerField(default=0)  # since the last success
    not_before = models.DateTimeField(default=timezone.now)
    error = models.JSONField(null=True)  # a message

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.webhook)

    def secrets_at(self, moment: datetime) -> list[str]:
        overlaps = self.former_until and moment < self.former_until
        return [self.secret, self.former_secret] if overlaps else [self.secret]
