from django.core.validators import RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from audit.models import Recorded
from foundation.fields import DayField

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

    class Meta:
        verbose_name = _("provider")
        verbose_name_plural = _("providers")
        ordering = ("code",)

    def __str__(self) -> str:
        return self.name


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


class Offer(Recorded):
    """A provider sells under a terms document."""

    terms = models.ForeignKey(Terms, models.CASCADE, "offers", verbose_name=_("terms document"))
    provider = models.ForeignKey(Provider, models.PROTECT, "offers", verbose_name=_("provider"))
    note = name_field(_("note"), blank=True)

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
