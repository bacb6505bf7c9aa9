"""Upload a 新旧対照表, choose among its proposals, and make the draft."""

from datetime import date
from typing import Any

from django import forms
from django.core import signing
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.urls import URLPattern
from django.utils.translation import gettext_lazy as _

from audit.describing import describe_label
from foundation.admin import BaseAdmin, admin_url, report_refusal
from foundation.forms import DateField
from foundation.language import causes_of, say
from tabular.messages import Refused, message

from ..differences import label_of
from ..models import Terms
from ..notices.findings import Proposal, Reading, applied
from ..notices.layout import NOTICE
from ..operations import notices
from ..queries import revisions as queries
from .pages import EDIT


class NoticeForm(forms.Form):
    file = forms.FileField(
        label=_("Comparison table (新旧対照表)"),
        help_text=_("Word, a PDF with text, or plain text."),
    )
    effective = DateField(label=_("Effective date"))


class ReadNoticePages(BaseAdmin):
    def pages(self) -> list[URLPattern]:
        return [
            self.page(
                "<int:pk>/read-notice/", self.read_page, "read_notice", "tariffs.add_revision"
            ),
            *super().pages(),
        ]

    def read_page(self, request: HttpRequest, pk: int) -> Any:
        terms = self.find(request, pk)
        if "proposals" in request.POST:
            return self.make_draft(request, terms)
        form = NoticeForm(request.POST, request.FILES) if request.method == "POST" else NoticeForm()
        context = {}
        if form.is_valid():
            day = form.cleaned_data["effective"]
            data = form.cleaned_data["file"].read(NOTICE.size + 1)
            try:
                context = _shown(notices.read_notice(data, terms, day), terms, day)
            except Refused as refusal:
                for cause in causes_of(refusal):
                    form.add_error(None, cause)
        template = "tariffs/desk/read_notice.html"
        return self.render(request, template, _("Read a notice"), terms=terms, form=form, **context)

    def make_draft(self, request: HttpRequest, terms: Terms) -> HttpResponseBase:
        try:
            day, chosen = _chosen(request, terms)
            has_draft = terms.revisions.filter(effective_date=day).open().exists()
            if has_draft and not request.user.has_perm(EDIT):
                raise Refused(
                    message("{terms} already has a draft effective on {day}.", terms=terms, day=day)
                )
            return redirect(admin_url(notices.draft_from(chosen, terms, day), "change"))
        except Refused as refusal:
            report_refusal(request, refusal)
            return redirect(admin_url(terms, "read_notice"))


def _salt(terms: Terms) -> str:
    return f"tariffs.read_notice.{terms.pk}"


def _shown(reading: Reading, terms: Terms, day: date) -> dict[str, Any]:
    """The proposals travel in the page, signed, so the file need not be kept."""
    document = applied(queries.starting_point(terms, day), reading.changes)
    return {
        "day": day,
        "mismatch": reading.mismatch and say(reading.mismatch),
        "changes": [
            (describe_label(label_of(each.path, document)), each) for each in reading.changes
        ],
        "unread": [(each, say(each.reason)) for each in reading.unread],
        "signed": signing.dumps([day.isoformat(), reading.changes], salt=_salt(terms)),
    }


def _chosen(request: HttpRequest, terms: Terms) -> tuple[date, list[Proposal]]:
    try:
        day, offered = signing.loads(request.POST["proposals"], salt=_salt(terms))
    except signing.BadSignature:
        raise Refused(message("This page is out of date. Upload the notice again.")) from None
    ticked = request.POST.getlist("take")
    chosen = [each for each in map(Proposal._make, offered) if each.path in ticked]
    if not chosen:
        raise Refused(message("Nothing was ticked, so no draft was made."))
    return date.fromisoformat(day), chosen
