from collections.abc import Iterator
from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from billing.exports.estimates import with_notes
from customers.admin.base import LongListAdmin
from foundation.admin import (
    Exported,
    OverviewAdmin,
    ReadOnlyAdmin,
    Unlisted,
    admin_url,
    badge,
    link_to,
)
from foundation.language import say

from ..letters.mailing import RECIPIENTS
from ..models import Letter, Mailing, Route


@admin.register(Letter)
class LetterAdmin(Unlisted, Exported, LongListAdmin, OverviewAdmin, ReadOnlyAdmin):
    """What was made for whom, and when it went out."""

    list_display = ("addressee", "status_badge", "went_out", "note")
    list_display_links = None
    list_filter = ("route", "form")
    list_select_related = ()
    ordering = ("-mailing_id", "-route", "-id")

    def get_queryset(self, request: HttpRequest) -> Any:
        return super().get_queryset(request).prefetch_related("contract", "mailing__terms")

    def overview(self, request: HttpRequest, letter: Letter) -> HttpResponse:
        return redirect(admin_url(letter.customer, "change"))

    def as_csv(self, rows: Any) -> Iterator[str]:
        sent = {name: f"mailing__{name}" for name in ("stage", "posted_on", "emailed_on")}
        return with_notes(rows, RECIPIENTS | {"revision": "mailing__effective_date"} | sent)

    @admin.display(description=_("customer"))
    def addressee(self, letter: Letter) -> str:
        lines = (link_to(letter.contract), letter.name, letter.email or letter.address)
        return format_html('<span class="nowrap">{} {}</span><br>{}', *lines)

    @admin.display(description=_("status"))
    def status_badge(self, letter: Letter) -> str:
        state = badge("bad" if letter.route == Route.NO_ADDRESS else "", letter.get_route_display())
        about = f"{letter.mailing.effective_date} {letter.mailing.get_stage_display()}"
        shown = (about, state, letter.get_form_display())
        return format_html('<div class="nowrap">{}<br>{} {}</div>', *shown)

    @admin.display(description=_("went out on"))
    def went_out(self, letter: Letter) -> str:
        if letter.volume_id is None:
            return "–"
        shown = (
            letter.sent_on or _("not yet sent"),
            admin_url(Mailing, "volume", letter.volume_id),
        )
        return format_html(
            '<div class="nowrap">{}<br><a href="{}">PDF p. {}</a></div>', *shown, letter.page
        )

    @admin.display(description=_("note"))
    def note(self, letter: Letter) -> str:
        return " ".join(map(say, letter.note_messages))
