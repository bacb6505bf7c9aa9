from django.conf import settings
from django.core.validators import MaxValueValidator, RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from audit.models import Recorded
from foundation.fields import DayField, optional_text, phone_field, postal_code_field

from .fields import COMMODITIES, code_field, name_field


class Area(Recorded):
    code = code_field(_("code"), unique=True)
    name = name_field(_("name"))

    class Meta:
        verbose_name = _("area")
        verbose_name_plural = _("areas")
        ordering = ("id",)

    def __str__(self) -> str:
        return self.name


class Provider(Recorded):
    code = code_field(_("code"), unique=True)
    name = name_field(_("name"))
    registration_number = models.CharField(
        _("registration number"),
        max_length=14,
        blank=True,
        validators=[RegexValidator(r"\AT[0-9]{13}\Z", _("Write T and 13 digits."))],
        help_text=_("As an issuer of qualified invoices: T and 13 digits."),
    )
    billing_from = DayField(
        _("billing from"),
        null=True,
        blank=True,
        help_text=_(
            "The first day of supply that Yakkan bills. From it, a contract that has never been "
            "read is listed as an exception too."
        ),
    )
    # For letters and statements.
    retail_number = models.CharField(
        _("retail registration number"),
        max_length=20,
        blank=True,
        default="",
        db_default="",
        help_text=_("As a 小売電気事業者 or ガス小売事業者, such as A0000."),
    )
    postal_code = postal_code_field()
    address = optional_text(_("address"))
    phone = phone_field()
    contact = optional_text(
        _("other contacts"), help_text=_("Office hours, an e-mail address or a web site.")
    )
    payment_days = models.PositiveSmallIntegerField(
        _("days to pay"),
        default=30,
        db_default=30,
        validators=[MaxValueValidator(365)],
        help_text=_("From the reading day to the due date on a statement."),
    )
    standing_text = models.TextField(
        _("standing text"),
        blank=True,
        default="",
        db_default="",
        help_text=_(
            "The rest of what the law has a retailer explain: applying, metering, payment, the "
            "term, cancellation and so on. Letters in the full form print it."
        ),
    )

    class Meta:
        verbose_name = _("provider")
        verbose_name_plural = _("providers")
        ordering = ("code",)

    def __str__(self) -> str:
        return self.name


class Limit(models.Model):
    """A user who has any of these meets no other provider. See `foundation.reach`."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, "limits")
    provider = models.ForeignKey(Provider, models.PROTECT, "+")  # or its loss would widen a reach

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=("user", "provider"), name="one_limit")]

    def __str__(self) -> str:
        return f"{self.user}: {self.provider}"


class Terms(Recorded):
    """A terms document (約款). What it says is in its revisions."""

    code = code_field(_("code"), unique=True)
    name = name_field(_("name"))
    commodity = models.CharField(_("commodity"), max_length=11, choices=COMMODITIES)
    area = models.ForeignKey(Area, models.PROTECT, verbose_name=_("area"))

    class Meta:
        verbose_name = _("terms document")
        verbose_name_plural = _("terms documents")
        ordering = ("code",)

    def __str__(self) -> str:
        return self.name

    @property
    def audit_parent(self) -> str:
        return f"terms:{self.code}"

    def type_name(self, key: str) -> str:
        """Of a contract type, as the latest revision that has it says."""
        having = self.revisions.live().filter(contract_types__key=key)
        names = having.order_by("-effective_date").values_list("contract_types__name", flat=True)
        return str(names.first() or key)

    def plan_name(self, key: str) -> str:
        return f"{self.type_name(key)}（{self}）"


class Offer(Recorded):
    """A provider sells under a terms document."""

    terms = models.ForeignKey(Terms, models.CASCADE, "offers", verbose_name=_("terms document"))
    provider = models.ForeignKey(Provider, models.PROTECT, "offers", verbose_name=_("provider"))
    note = name_field(_("note"), blank=True)

    name_in_trail = _("offer")

    class Meta:
        verbose_name = _("provider")
        verbose_name_plural = _("providers")
        ordering = ("id",)
        constraints = [models.UniqueConstraint(fields=("terms", "provider"), name="one_offer")]

    def __str__(self) -> str:
        return f"{self.provider}（{self.note}）" if self.note else str(self.provider)

    @property
    def audit_parent(self) -> str:
        return self.terms.audit_parent

    def is_used(self) -> bool:
        """Whether a contract is, or ever was, supplied under it."""
        with_contracts = Terms.objects.filter(supplies__contract__provider=self.provider_id)
        return with_contracts.filter(pk=self.terms_id).exists()


class Closure(Recorded):
    """A contract type takes no new customers from a day. Those who are on it stay."""

    terms = models.ForeignKey(Terms, models.CASCADE, "closures", verbose_name=_("terms document"))
    contract_type = code_field(_("contract type"))
    closed_from = DayField(_("closed to new customers from"))

    class Meta:
        verbose_name = _("closed plan")
        verbose_name_plural = _("closed plans")
        constraints = [
            models.UniqueConstraint(fields=("terms", "contract_type"), name="closed_once")
        ]

    def __str__(self) -> str:
        return self.terms.plan_name(self.contract_type)

    @property
    def type_name(self) -> str:
        return self.terms.type_name(self.contract_type)

    @property
    def audit_parent(self) -> str:
        return self.terms.audit_parent
