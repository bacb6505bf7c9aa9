"""Upload terms, see how they were understood, mend that, and make a draft."""

from datetime import date
from typing import Any

from django import forms
from django.core import signing
from django.http import HttpRequest, HttpResponseBase
from django.urls import URLPattern
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from foundation.admin import BaseAdmin, report_refusal
from foundation.forms import DateField
from foundation.language import say
from legal.provisions import Kind
from legal.reading.understanding import TEXT, Reading
from legal.setting import set_lines
from legal.sources import LeftOut, Source, read_source
from legal.text import line
from tabular import limits
from tabular.messages import Message, Refused, message

from ..models import Terms
from ..operations.reading_terms import Proposal, make_draft, propose
from ..rating.clauses import CLAUSE_KINDS
from .pages import overview_of, posted

_SALT = "tariffs.read_terms"


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("File"), help_text=_("Word (.docx), a PDF with text, or plain text.")
    )
    effective = DateField(label=_("Effective date"))
    reason = forms.CharField(label=_("Reason"), max_length=1000)


class ReadTermsPages(BaseAdmin):
    def pages(self) -> list[URLPattern]:
        page = self.page(
            "<int:pk>/read-terms/", self.read_terms, "read_terms", "tariffs.add_revision"
        )
        return [page, *super().pages()]

    def read_terms(self, request: HttpRequest, pk: int) -> HttpResponseBase:
        terms, is_read = self.find(request, pk), "read" in request.POST
        form = UploadForm() if is_read else UploadForm(posted(request), request.FILES or None)
        try:
            if is_read:
                return self._review(request, terms, request.POST["read"])
            if form.is_valid():
                file, day, reason = (form.cleaned_data[e] for e in ("file", "effective", "reason"))
                source = read_source(file.read(limits.DOCUMENT_BYTES + 1), file.name)
                return self._review(request, terms, _packed(source, day, reason))
        except Refused as refusal:
            report_refusal(request, refusal)
        return self._show(request, terms, form=form)

    def _review(self, request: HttpRequest, terms: Terms, packed: str) -> HttpResponseBase:
        source, day, reason = _unpacked(packed)
        mends = {
            int(name[5:]): kind
            for name in request.POST
            if name.startswith("line-") and name[5:].isdecimal() and len(name) < 15
            if (kind := request.POST.get(name, "")) in (TEXT, *Kind)
        }
        proposal = propose(source, terms, day, mends)
        chosen = {
            each.typed: request.POST.get(
                f"bind-{each.typed.name}-{each.typed.words}", each.paths[0] * each.was_bound
            )
            for each in proposal.bindings
        }
        if "make" in request.POST:
            bound = [
                (e.typed, chosen[e.typed]) for e in proposal.bindings if chosen[e.typed] in e.paths
            ]
            draft = make_draft(proposal, terms, day, bound, reason)
            self.message_user(request, _("The file's text is now the clauses of this draft."))
            return overview_of(draft)
        entries = proposal.reading.outline.entries
        return self._show(
            request,
            terms,
            read=packed,
            day=day,
            rows=_rows(proposal),
            kinds=[
                (TEXT, _("part of the clause before")),
                *((k, gettext(e)) for k, e in CLAUSE_KINDS.labels.items()),
            ],
            bindings=[
                (entries[e.typed.key].citation, e, chosen[e.typed]) for e in proposal.bindings
            ],
            doubts=[
                (key and entries[key].citation, say(cause)) for key, cause in proposal.doubts()
            ],
            left_out=[(gettext(what), words) for what, words in proposal.reading.left_out],
            removed=proposal.removed,
        )

    def _show(self, request: HttpRequest, terms: Terms, **context: Any) -> HttpResponseBase:
        title = _("Read the terms from a file")
        return self.render(
            request, "tariffs/desk/read_terms.html", title, original=terms, **context
        )


def _rows(proposal: Proposal) -> list[dict[str, Any]]:
    """Each clause, and each line that might have been a heading, in the file's order."""
    reading: Reading = proposal.reading
    added = set(proposal.added)
    rows: list[dict[str, Any]] = [
        {
            "at": reading.starts.get(key, -1),
            "heading": f"{entry.number}　{entry.title}".strip(),
            "kind": entry.kind.value,
            "is_new": key in added,
            "text": "\n".join(map(str, set_lines(reading.outline, entry, str))),
        }
        for key, entry in reading.outline.entries.items()
    ]
    rows += [{"at": at, "heading": e, "kind": TEXT} for at, e in reading.passed_over.items()]
    return sorted(rows, key=lambda row: row["at"])


def _packed(source: Source, day: date, reason: str) -> str:
    """The page carries what was read, so nothing is stored until the draft is made."""
    lines = [(each.indent, each.texts) for each in source.lines]
    notes = [each.to_json() for each in source.notes]
    state = lines, source.left_out, notes, day.isoformat(), reason
    return signing.dumps(state, salt=_SALT, compress=True)


def _unpacked(packed: str) -> tuple[Source, date, str]:
    try:
        lines, left_out, notes, day, reason = signing.loads(packed, salt=_SALT)
    except signing.BadSignature:
        raise Refused(message("This page is out of date. Upload the file again.")) from None
    source = Source(
        [line(*texts, indent=indent) for indent, texts in lines],
        [LeftOut(*each) for each in left_out],
        [Message.from_json(each) for each in notes],
    )
    return source, date.fromisoformat(day), reason
