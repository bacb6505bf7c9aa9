"""The pages on which a draft's parts are added, changed and removed."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NamedTuple

from django import forms
from django.contrib import messages
from django.db.models import Model
from django.http import HttpRequest, HttpResponseBase
from django.urls import URLPattern
from django.utils.translation import gettext as _

from audit import trail
from audit.editing import EditForm
from audit.trail import Change
from foundation.admin import report_refusal
from legal.citing import citations
from tabular.messages import Refused, message

from ..differences import changes_between
from ..models import Adjustment, Clause, ContractType, Measure, Revision
from ..operations import clauses, drafts
from ..outlines import outline_of
from ..rating.adjustments import KINDS
from ..rating.values import Commodity
from ..rows import Document, read_document
from .forms.adjustments import AdjustmentForm
from .forms.base import DraftForm
from .forms.contract_types import ContractTypeForm
from .forms.revisions import MeasureForm, SettingsForm
from .forms.shapes import SHAPES
from .pages import ENTRY_PAGES, RevisionPages, overview_of, page_url, posted, shown_problems

_MODELS: dict[str, Any] = {
    "adjustments": Adjustment,
    "contract_types": ContractType,
    "clauses": Clause,
}


class Part(NamedTuple):
    row: Any  # unsaved if it is new, or if a measure is about to restate it
    state: Document | None  # what it says now
    measure: Measure | None = None


class ReasonForm(forms.Form):
    change_reason = EditForm.base_fields["change_reason"]


class EditingPages(RevisionPages):
    def pages(self) -> list[URLPattern]:
        return [
            *super().pages(),
            self.revision_page("settings", self.settings_page),
            self.revision_page("adjustment", self.adjustment_page),
            self.revision_page("contract_type", self.contract_type_page),
            self.revision_page("measure", self.measure_page),
            self.revision_page("remove", self.removal_page),
        ]

    def settings_page(self, request: HttpRequest, revision: Revision) -> HttpResponseBase:
        part = Part(
            Revision.objects.get(pk=revision.pk), trail.snapshot(revision) | revision.settings
        )
        return self.edit(request, revision, SettingsForm, part, _("Date, reason and rules"))

    def adjustment_page(self, request: HttpRequest, revision: Revision) -> HttpResponseBase:
        part = find_entry(request, revision, "adjustments")
        kinds = {
            name: kind
            for name, kind in KINDS.items()
            if revision.terms.commodity in kind.commodities
        }
        chosen = request.POST.get("kind") or request.GET.get("kind", "")
        part.row.kind = part.row.kind or (chosen if chosen in kinds else "")
        if part.row.kind:
            title = _(KINDS[part.row.kind].title)
            return self.edit(request, revision, AdjustmentForm, part, title, "adjustments")
        in_order = sorted(kinds.items(), key=lambda item: item[1].place)
        offered = [(name, _(kind.title), kind.standard_name) for name, kind in in_order]
        return self._ask_for_kind(request, revision, _("Add an adjustment"), offered)

    def _ask_for_kind(
        self, request: HttpRequest, revision: Revision, title: str, kinds: Iterable[tuple[str, ...]]
    ) -> HttpResponseBase:
        drafts.require_draft(revision)
        return self.render(
            request, "tariffs/desk/kinds.html", title, original=revision, kinds=kinds
        )

    def contract_type_page(self, request: HttpRequest, revision: Revision) -> HttpResponseBase:
        part = find_entry(request, revision, "contract_types")
        title = part.row.name or _("Add a contract type")
        if part.row.name or "kind" in request.GET or request.method == "POST":
            form = partial(ContractTypeForm, shape=request.GET.get("kind", ""))
            return self.edit(request, revision, form, part, title, "contract_types")
        is_gas = revision.terms.commodity == Commodity.GAS
        shapes = [(name, *each[:2]) for name, each in SHAPES.items() if each.is_gas == is_gas]
        return self._ask_for_kind(request, revision, title, shapes)

    def measure_page(self, request: HttpRequest, revision: Revision) -> HttpResponseBase:
        measure = _find_measure(request, revision, read_document(revision)).row
        part = Part(measure, dict(trail.snapshot(measure))) if measure else Part(Measure(), None)
        title = _("Transitional measure")
        return self.edit(request, revision, MeasureForm, part, title, "measures")

    def edit(
        self,
        request: HttpRequest,
        revision: Revision,
        form_class: Callable[..., DraftForm],
        part: Part,
        title: str,
        section: str = "",
    ) -> HttpResponseBase:
        data = posted(request)
        if data is None:
            drafts.require_draft(revision)
        form = form_class(
            data, revision=revision, measure=part.measure, state=part.state, instance=part.row
        )
        if form.is_bound and form.is_valid():
            try:
                form.store()
            except Refused as refusal:
                report_refusal(request, refusal)  # and keep what was typed
            else:
                return _after_saving(request, revision, "measures" if part.measure else section)
        here = page_url(revision, ENTRY_PAGES.get(section, "settings"), **request.GET.dict())
        problems = shown_problems(read_document(revision), revision) if part.state else []
        return self.render(
            request,
            f"tariffs/desk/{ENTRY_PAGES.get(section, 'part')}.html",
            title,
            subtitle=revision,
            original=revision,
            form=form,
            problems=[each for each in problems if each.url == here and not form.is_bound],
        )

    def removal_page(self, request: HttpRequest, revision: Revision) -> HttpResponseBase:
        drafts.require_draft(revision)
        section = request.GET.get("section", "")
        if section in _MODELS:
            part = find_entry(request, revision, section)
        else:
            part = _find_measure(request, revision, read_document(revision))
        if part.state is None:
            raise _gone()
        form, seen = ReasonForm(posted(request)), trail.fingerprint(part.state)
        if form.is_bound and request.POST.get("seen") != seen:
            messages.error(request, _("Someone changed this after you opened it. Read it again."))
        elif form.is_valid():
            reason = form.cleaned_data["change_reason"]
            if section == "clauses":
                clauses.remove(revision, part.row.key, reason, keep_number="keep" in request.POST)
            else:
                drafts.remove(revision, part.row, reason)
            return _after_saving(request, revision, section)
        return self.render(
            request,
            "tariffs/desk/remove.html",
            _("Remove %(name)s") % {"name": part.row},
            subtitle=revision,
            original=revision,
            form=form,
            seen=seen,
            changes=_removed(revision, section, part),
            **_about_clause(revision, part.row.key) if section == "clauses" else {},
        )


def _removed(revision: Revision, section: str, part: Part) -> list[Change]:
    changes = changes_between(part.state or {}, {})
    for change in changes:
        if section == "clauses" and change["field"] == "after":
            before = outline_of(read_document(revision)).entries.get(str(change["old"]))
            name = f"{before.number} {before.title}".strip() if before else _("(the start)")
            change["old"] = str(name or change["old"])
    return changes


def _about_clause(revision: Revision, key: str) -> dict[str, Any]:
    outline = outline_of(read_document(revision))
    citing = [
        entry
        for entry in outline.entries.values()
        if entry.key != key and any(e.reference.key == key for e in citations(outline, entry))
    ]
    return {"entry": outline.entries[key], "citing": citing}


def _after_saving(request: HttpRequest, revision: Revision, section: str) -> HttpResponseBase:
    if shown_problems(read_document(revision), revision, links=False):
        messages.warning(
            request, _("Saved. The draft has problems to mend before it is submitted.")
        )
        return overview_of(revision)
    messages.success(request, _("Saved."))
    return overview_of(revision, section)


def _find_measure(request: HttpRequest, revision: Revision, document: Document) -> Part:
    if not (wanted := request.GET.get("measure")):
        return Part(None, None)
    measures = zip(revision.measures.all(), document.get("transitional", ()), strict=False)
    for number, (measure, state) in enumerate(measures, 1):
        if str(number) == wanted:
            return Part(measure, state)
    raise _gone()


def find_entry(request: HttpRequest, revision: Revision, section: str) -> Part:
    document, model, key = read_document(revision), _MODELS[section], request.GET.get("key", "")
    entries = [each for each in getattr(revision, section).all() if each.key == key]
    by_measure = {getattr(each, "measure", None): each for each in entries}
    measure, restated = (
        (None, None) if model is Clause else _find_measure(request, revision, document)[:2]
    )
    if row := by_measure.get(measure):
        return Part(row, (restated or document)[section][key], measure)
    if row := by_measure.get(None):
        return Part(_as_new(row), None, measure)
    if key and request.method != "POST":
        raise _gone()
    return Part(model(), None, measure)  # if it was removed meanwhile, the form says so


def _as_new(row: Model) -> Model:
    row.pk, row._state.adding = None, True
    return row


def _gone() -> Refused:
    return Refused(message("That part is no longer in the draft."))
