from collections.abc import Iterator
from typing import Any

from django.contrib import admin
from django.db.models import Prefetch
from django.http import HttpRequest
from django.shortcuts import redirect
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from billing.exports.estimates import with_notes
from customers.admin.base import LongListAdmin
from foundation.admin import Exported, ReadOnlyAdmin, Unlisted, admin_url, badge, link_to
from foundation.language import say

from ..letters.mailing import RECIPIENTS
from ..models import Letter, Mailing, Route, Volume


@admin.register(Letter)
class LetterAdmin(Unlisted, Exported, LongListAdmin, ReadOnlyAdmin):
    """What was made for whom, and when it went out."""

    list_display = ("whose", "addressee", "about", "standing", "went_out", "file", "note")
    list_display_links = None
    list_filter = ("route", "form")
    list_select_related = ()
    ordering = ("-mailing_id", "-route", "-id")

    def get_queryset(self, request: HttpRequest) -> Any:
        volumes = Prefetch("volume", Volume.objects.only("name"))
        return super().get_queryset(request).prefetch_related("contract", "mailing__terms", volumes)

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> Any:
        return redirect(admin_url(self.find(request, object_id).customer, "change"))

    def as_csv(self, rows: Any) -> Iterator[str]:
        sent = {name: f"mailing__{name}" for name in ("stage", "posted_on", "emailed_on")}
        return with_notes(rows, RECIPIENTS | {"revision": "mailing__effective_date"} | sent)

    @admin.display(description=_("contract"))
    def whose(self, letter: Letter) -> str:
        return link_to(letter.contract)

    @admin.display(description=_("customer"))
    def addressee(self, letter: Letter) -> str:
        return format_html("{}<br>{}", letter.name, letter.email or letter.address)

    @admin.display(description=_("revision"))
    def about(self, letter: Letter) -> str:
        return f"{letter.mailing.effective_date} {letter.mailing.get_stage_display()}"

    @admin.display(description=_("status"))
    def standing(self, letter: Letter) -> str:
        state = badge("bad" if letter.route == Route.NO_ADDRESS else "", letter.get_route_display())
        return format_html("{} {}", state, letter.get_form_display())

    @admin.display(description=_("went out on"))
    def went_out(self, letter: Letter) -> str:
        return str(letter.sent_on or "–")

    @admin.display(description=_("file"))
    def file(self, letter: Letter) -> str:
        if letter.volume is None:
            return "–"
        url = admin_url(Mailing, "volume", letter.volume_id)
        return format_html('<a class="nowrap" href="{}">PDF p. {}</a>', url, letter.page)

    @admin.display(description=_("note"))
    def note(self, letter: Letter) -> str:
        return " ".join(map(say, letter.note_messages))
