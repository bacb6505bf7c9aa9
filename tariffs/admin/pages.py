"""What the pages about one revision share."""

from collections.abc import Callable
from contextlib import nullcontext
from typing import Any, NamedTuple

from django.db import transaction
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.urls import URLPattern
from django.utils.http import urlencode

from audit.describing import describe_label
from foundation.admin import BaseAdmin, admin_url, report_refusal
from foundation.language import say
from tabular.messages import Refused, message

from ..differences import label_of, with_numbers
from ..models import Revision
from ..operations import drafts
from ..queries import revisions as queries
from ..queries.obstacles import obstacles_in
from ..rating.validation import UNDECLARED, place_text
from ..rating.values import Place
from ..rows import Document

EDIT = "tariffs.change_revision"
APPROVE = "tariffs.approve_revision"
# The page that edits an entry of each section.
ENTRY_PAGES = {"adjustments": "adjustment", "contract_types": "contract_type", "clauses": "clause"}

RevisionView = Callable[[HttpRequest, Revision], HttpResponseBase]


class RevisionPages(BaseAdmin):
    def revision_page(self, name: str, view: RevisionView, permission: str = EDIT) -> URLPattern:
        def find_and_show(request: HttpRequest, pk: int) -> Any:
            return self.with_revision(request, pk, view)

        return self.page(f"<int:pk>/{name.replace('_', '-')}/", find_and_show, name, permission)

    def with_revision(self, request: HttpRequest, pk: int | str, view: RevisionView) -> Any:
        """A POST checks and writes in one turn. A refusal becomes a message, and undoes it all."""
        posting, revision = request.method == "POST", None
        try:
            with transaction.atomic() if posting else nullcontext():
                if posting:
                    drafts.take_turn()
                if (revision := self.get_object(request, str(pk))) is None:
                    raise Refused(message("There is no such revision. It may have been discarded."))
                return view(request, revision)
        except Refused as refusal:
            report_refusal(request, refusal)
            return (
                overview_of(revision) if revision else redirect(admin_url(Revision, "changelist"))
            )


def posted(request: HttpRequest) -> Any:
    return request.POST if request.method == "POST" else None


def overview_of(revision: Revision, anchor: str = "") -> HttpResponseBase:
    return redirect(admin_url(revision, "change") + (anchor and f"#{anchor}"))


def page_url(revision: Revision, page: str, **query: object) -> str:
    """Entries go by key and measures by number, since rewriting a draft makes its rows anew."""
    given = {name: str(value) for name, value in query.items() if value}
    return admin_url(revision, page) + (f"?{urlencode(given)}" if given else "")


class ShownProblem(NamedTuple):
    where: str
    cause: str
    url: str  # of the page on which to mend it


def shown_problems(
    document: Document, revision: Revision, *, links: bool = True
) -> list[ShownProblem]:
    shown, problems = [], queries.problems_in(document, revision.terms)
    if not problems and revision.pk and revision.is_open:
        problems = obstacles_in(revision, document)
    named = with_numbers(document) if problems else document
    for place, cause in problems:
        where = describe_label(label_of(place_text(place), named)) if place else ""
        if place == ("contract_types",):
            where, cause = "", message("Add at least one contract type.")
        is_undeclared = cause.template == UNDECLARED
        url = _where_to_mend(revision, document, () if is_undeclared else place) if links else ""
        shown.append(ShownProblem(where, say(cause), url))
    return shown


def _where_to_mend(revision: Revision, document: Document, place: Place) -> str:
    match place:
        case ("transitional", int(index), str(section), str(key), *_) if (
            section in ENTRY_PAGES and document["transitional"][index].get(section, {}).get(key)
        ):
            return page_url(revision, ENTRY_PAGES[section], key=key, measure=index + 1)
        case ("transitional", int(index), *_):
            return page_url(revision, "measure", measure=index + 1)
        case (str(section), *within) if section in ENTRY_PAGES:
            return page_url(revision, ENTRY_PAGES[section], key=within[0] if within else "")
    return page_url(revision, "settings")
