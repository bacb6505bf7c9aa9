from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from audit import queries as audit
from audit.editing import AuditedAdmin, EditForm
from billing.admin.forms import ProviderMonthForm
from billing.models import Kind, Run
from billing.queries.impact import last_month_read
from foundation.admin import OverviewAdmin, admin_url, badge, posted
from foundation.forms import DateField
from foundation.language import as_validation_error
from foundation.reach import within_reach
from tabular.messages import Refused
from tariffs.models import Revision

from ..letters.mailing import check_sending, last_words, start_mailing, tables_of
from ..models import Mailing, Route, Stage
from ..volumes import Tables
from .volumes import WithVolumes


class WritingForm(ProviderMonthForm):
    dated = DateField(label=_("Date on the letters"), help_text=_("Consents count as on this day."))
    covering_words = forms.CharField(
        label=_("Covering words"), max_length=2000, widget=forms.Textarea(attrs={"rows": 6})
    )
    skips_told = forms.BooleanField(label=_("Only to those who have not had one"), required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["month"].help_text = _("Each one's example is priced on this month's use.")


class SendingForm(EditForm):
    def clean(self) -> dict[str, Any] | None:
        for name in ("posted_on", "emailed_on"):
            try:
                if name in self.changed_data and (day := self.cleaned_data.get(name)):
                    check_sending(self.instance, day)
            except Refused as refusal:
                self.add_error(name, as_validation_error(refusal))
        return super().clean()


@admin.register(Mailing)
class MailingAdmin(WithVolumes, OverviewAdmin, AuditedAdmin):
    """Its form, on the page `sent`, records when the letters went out."""

    kind = Kind.LETTERS
    form = SendingForm
    fields = ("posted_on", "emailed_on")
    list_display = ("__str__", "dated", "status_badge", "posted_on", "emailed_on")
    list_select_related = ("terms", "run")
    change_list_template = "papers/mailings.html"

    def pages(self) -> list[URLPattern]:
        return [
            *super().pages(),
            self.page("write/<int:pk>/", self.write, "write", "papers.add_mailing"),
            self.page("<int:pk>/sent/", self.sent, "sent", "papers.change_mailing"),
        ]

    def run_and_tables(self, row: Mailing) -> tuple[Run, Tables]:
        return row.run, tables_of(row)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def needs_reason(self, obj: Mailing) -> bool:
        return bool(obj.posted_on and obj.emailed_on)

    @admin.display(description=_("status"))
    def status_badge(self, mailing: Mailing) -> str:
        run = mailing.run
        return (
            badge("", _("proof")) if mailing.is_proof else badge(run.state, run.get_state_display())
        )

    def add_view(self, request: HttpRequest, form_url: str = "", extra_context: Any = None) -> Any:
        """Letters are begun from their revision's page."""
        if not self.has_add_permission(request):
            raise PermissionDenied
        return redirect(admin_url(Revision, "changelist"))

    def write(self, request: HttpRequest, pk: int) -> HttpResponse:
        revision = get_object_or_404(within_reach(Revision.objects.all()), pk=pk)
        stage = Stage.AFTER if request.GET.get("stage") == Stage.AFTER else Stage.BEFORE
        today = timezone.localdate()
        initial = {
            "month": last_month_read(revision.terms_id),
            # The later letter says that the change has been made.
            "dated": max(today, revision.effective_date) if stage == Stage.AFTER else today,
            "covering_words": last_words(revision, stage),
            "skips_told": True,
        }
        form = WritingForm(posted(request), initial=initial)
        if form.is_valid():
            said = form.cleaned_data
            chosen = {name: said[name] for name in ("dated", "covering_words", "skips_told")}
            mailing = Mailing(stage=stage, **chosen)
            try:
                start_mailing(mailing, revision, said["month"], form.provider_id)
                return redirect(admin_url(mailing, "change"))
            except Refused as refusal:
                form.add_error(None, as_validation_error(refusal))
        intro = (
            _("It is not published, so these will be proofs, marked （案）.")
            if revision.is_open
            else ""
        )
        title = _("Write the letters: %(stage)s") % {"stage": stage.label}
        about = {"opts": revision._meta, "original": revision, "submit": _("Write the letters")}
        return self.render(request, "yakkan/form.html", title, form=form, intro=intro, **about)

    def sent(self, request: HttpRequest, pk: int) -> HttpResponse:
        buttons = {"show_save_and_add_another": False, "show_save_and_continue": False}
        title = _("Record that they went out")
        return self.changeform_view(request, str(pk), "", {"title": title, **buttons})

    def response_post_save_change(self, request: HttpRequest, obj: Any) -> Any:
        return redirect(admin_url(obj, "change"))

    def overview(self, request: HttpRequest, mailing: Mailing) -> HttpResponse:
        result = mailing.run.result
        return self.render(
            request,
            "papers/mailing.html",
            mailing,
            mailing=mailing,
            counts=[(route, result[route]) for route in Route if route in result],
            events=audit.timeline(audit.Selection(subject=mailing.audit_subject))[:5],
            **self.run_context(request, mailing.run),
        )
