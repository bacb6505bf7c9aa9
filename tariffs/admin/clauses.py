"""The pages on which a draft's outline is edited."""

from typing import NamedTuple

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import URLPattern
from django.utils.translation import gettext as _

from foundation.language import say
from legal.markup import TOKEN
from legal.outline import Entry
from legal.placing import BODY
from tabular.messages import Refused, message

from ..documents.clauses import standard_clause
from ..documents.starting_text import starting_text
from ..documents.wording import parts_of
from ..models import Clause, Revision
from ..operations import clauses, drafts
from ..outlines import outline_of
from ..queries import revisions as queries
from ..rows import read_document
from .editing import EditingPages, Part, ReasonForm, find_entry
from .forms.clauses import ClauseForm
from .forms.revisions import LayoutForm
from .pages import EDIT, overview_of, page_url, posted

_MOST_DOUBTS = 30


class CitableItem(NamedTuple):
    name: str
    marks: str
    words: str


class ClausePages(EditingPages):
    def pages(self) -> list[URLPattern]:
        return [
            *super().pages(),
            self.revision_page("clause", self.clause_page),
            self.revision_page("layout", self.layout_page),
            self.revision_page("enliven", self.enliven_page),
            self.page("<int:pk>/clause/preview/", self.preview, "clause_preview", EDIT),
            self.page("<int:pk>/clause/items/", self.items, "clause_items", EDIT),
        ]

    def clause_page(self, request: HttpRequest, revision: Revision) -> HttpResponseBase:
        part = find_entry(request, revision, "clauses")
        entries = outline_of(read_document(revision)).entries
        title = entries[part.row.key].citation or part.row.key if part.state else _("Add a clause")
        if part.state is None:
            body = [e.key for e in entries.values() if e.provision.after and e.region == BODY]
            part.row.after = request.GET.get("after", body[-1] if body else "")
            if about := request.GET.get("about"):
                _start_from_standard_wording(part.row, revision, about)
        response = self.edit(request, revision, ClauseForm, part, title, "clauses")
        if "stay" in request.POST and response.status_code == 302:
            return redirect(page_url(revision, "clause", key=part.row.key))
        return response

    def preview(self, request: HttpRequest, pk: int) -> HttpResponse:
        revision = self.find(request, pk)
        row = revision.clauses.filter(key=request.GET.get("key", "")).first() or Clause()
        data = request.POST.dict() | {"seen": ""}
        form = ClauseForm(data, revision=revision, state=None, instance=row)
        preview = form.preview_as_typed()
        context = {"preview": preview, "items": _citable(preview.clause.entry)}
        return render(request, "tariffs/desk/clause_preview.html", context)

    def items(self, request: HttpRequest, pk: int) -> HttpResponse:
        entries = outline_of(read_document(self.find(request, pk))).entries
        items = _citable(entries.get(request.GET.get("key", "")))
        return render(request, "tariffs/desk/clause_items.html", {"items": items})

    def layout_page(self, request: HttpRequest, revision: Revision) -> HttpResponseBase:
        part = Part(Revision.objects.get(pk=revision.pk), revision.settings.get("layout", {}))
        return self.edit(request, revision, LayoutForm, part, _("Numbering"))

    def enliven_page(self, request: HttpRequest, revision: Revision) -> HttpResponseBase:
        drafts.require_draft(revision)
        form = ReasonForm(posted(request))
        if not form.is_valid():
            title = _("Let numbers follow their places")
            return self.render(
                request, "tariffs/desk/enliven.html", title, original=revision, form=form
            )
        doubts = clauses.enliven(revision, form.cleaned_data["change_reason"])
        entries = outline_of(read_document(revision)).entries
        messages.success(request, _("Saved."))
        for key, doubt in doubts[:_MOST_DOUBTS]:
            messages.warning(request, f"{entries[key].citation or key}: {say(doubt)}")
        if more := len(doubts[_MOST_DOUBTS:]):
            messages.warning(
                request, _("%(count)s more are left as they were typed.") % {"count": more}
            )
        return overview_of(revision)


def _citable(entry: Entry | None) -> list[CitableItem]:
    if entry is None:
        return []
    return [
        CitableItem(
            f"{entry.key}.{key}",
            "".join(str(each.mark) for each in item.path),
            TOKEN.sub("…", item.words),
        )
        for key, item in entry.items.by_key.items()
    ]


def _start_from_standard_wording(clause: Clause, revision: Revision, path: str) -> None:
    content = queries.valid_content(revision)
    if content is None or path not in (parts := parts_of(content)):
        raise Refused(message("That part has no standard wording now."))
    standard = standard_clause(path, parts[path], content)
    clause.key = path.rpartition(".")[2]  # a clause with the part's key takes its wording's place
    clause.number, clause.title = "" if clause.after else standard.number, standard.title
    clause.text = starting_text(content, path)
