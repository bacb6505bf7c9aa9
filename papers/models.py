from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from audit.models import Recorded
from billing.models import Run
from billing.models.fields import unchecked_reference
from billing.models.impacts import notes_in
from customers.models import Contract, Customer
from foundation.fields import DayField
from tabular.messages import Message
from tariffs.models import Provider, Revision, Terms
from tariffs.models.fields import name_field


class Stage(models.TextChoices):
    BEFORE = "before", _("before the change")
    AFTER = "after", _("after the change")


class Route(models.TextChoices):
    POST = "post", _("by post")
    EMAIL = "email", _("by e-mail")
    NO_ADDRESS = "no_address", _("no address")
    # No letter is written for these.
    UNAFFECTED = "unaffected", _("nothing changes for it")
    LATER = "signed_later", _("signed after the change")


WRITTEN = (Route.POST, Route.EMAIL, Route.NO_ADDRESS)


class Announcement(Recorded):
    """When a change was made public. That is not the day on which Yakkan published it."""

    revision = models.OneToOneField(
        Revision, models.CASCADE, related_name="announcement", verbose_name=_("revision")
    )
    day = DayField(_("made public on"))
    place = name_field(_("where"), help_text=_("Such as the address of the web page."))

    class Meta:
        verbose_name = _("public announcement")
        verbose_name_plural = _("public announcements")

    def __str__(self) -> str:
        return f"{self.revision}: {self.day}"

    @property
    def audit_parent(self) -> str:
        return self.revision.audit_parent


class Mailing(Recorded):
    """The letters of one stage of one revision. Its run has the month of their examples."""

    run = models.OneToOneField(Run, models.PROTECT, related_name="mailing", editable=False)
    terms = models.ForeignKey(Terms, models.PROTECT, "+", editable=False)
    effective_date = DayField(editable=False)
    revision = models.ForeignKey(Revision, models.SET_NULL, "mailings", null=True, editable=False)
    fingerprint = models.CharField(max_length=64, editable=False)  # of the revision, at the start
    is_proof = models.BooleanField(editable=False)  # of a revision that was not yet published
    stage = models.CharField(_("stage"), max_length=6, choices=Stage)
    dated = DayField(_("date on the letters"), default=timezone.localdate)
    covering_words = models.TextField(_("covering words"), max_length=2000)
    skips_told = models.BooleanField(_("only to those who have not had one"), default=False)
    posted_on = DayField(_("posted on"), null=True, blank=True)
    emailed_on = DayField(_("e-mailed on"), null=True, blank=True)

    named_by_choice = "stage"

    class Meta:
        verbose_name = _("letters about a change")
        verbose_name_plural = _("letters about a change")
        default_permissions = ("add", "change", "view")
        ordering = ("-id",)

    def __str__(self) -> str:
        return f"{self.terms} {self.effective_date} {self.get_stage_display()}"


class Volume(models.Model):
    """One PDF of a run. In the database, it is stored with its chunk or not at all."""

    run = models.ForeignKey(Run, models.PROTECT, "volumes")
    provider = unchecked_reference(Provider)
    name = models.TextField()
    items = models.PositiveIntegerField()
    pages = models.PositiveIntegerField()
    listing = models.JSONField(default=list)  # of statements; letters have rows of their own
    data = models.BinaryField()

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=("run", "name"), name="one_volume_a_name")]

    def __str__(self) -> str:
        return self.name


class Letter(models.Model):
    """What was made for one contract, or why nothing was."""

    mailing = unchecked_reference(Mailing, related_name="letters", verbose_name=_("letters"))
    contract = models.ForeignKey(
        Contract, models.PROTECT, "+", db_constraint=False, verbose_name=_("contract")
    )
    customer = models.ForeignKey(
        Customer, models.PROTECT, "letters", db_constraint=False, verbose_name=_("customer")
    )
    route = models.CharField(_("status"), max_length=12, choices=Route)
    form = models.CharField(
        _("form"), max_length=5, choices={"short": _("short form"), "full": _("full form")}
    )
    plans = models.TextField()  # that were looked at; see `letters.cases.plans_text`
    # As they were printed.
    name = models.TextField(_("name"))
    postal_code = models.TextField()
    address = models.TextField(_("address"))
    email = models.TextField()
    before = models.BigIntegerField(_("before"), null=True)
    after = models.BigIntegerField(_("after"), null=True)
    volume = unchecked_reference(Volume, null=True)
    page = models.PositiveIntegerField(null=True)
    pages = models.PositiveSmallIntegerField(null=True)
    notes = models.TextField()  # see `billing.models.impacts.notes_text`

    class Meta:
        verbose_name = _("letter")
        verbose_name_plural = _("recipients")
        default_permissions = ("view",)
        indexes = [models.Index(fields=("mailing", "route", "id"), name="letters_by_route")]
        constraints = [
            models.UniqueConstraint(fields=("mailing", "contract"), name="one_letter_a_contract")
        ]

    def __str__(self) -> str:
        return f"{self.mailing}: {self.contract}"

    @property
    def note_messages(self) -> list[Message]:
        return notes_in(self.notes)

    @property
    def sent_on(self) -> object:
        days = {
            Route.POST.value: self.mailing.posted_on,
            Route.EMAIL.value: self.mailing.emailed_on,
        }
        return days.get(self.route)


class Printing(Run):
    """The runs that print a month's statements."""

    class Meta:
        proxy = True
        verbose_name = _("statements of a month")
        verbose_name_plural = _("statements")
        default_permissions = ("add", "view")
