"""The pages that take a change to other terms documents, and a correction to later revisions."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponseBase
from django.urls import URLPattern
from django.utils.translation import gettext as _

from audit import trail
from audit.describing import describe_label
from foundation.language import as_validation_error, causes_of, say
from foundation.reach import within_reach
from tabular.messages import Refused, message

from ..differences import label_of
from ..models import Revision, Terms
from ..operations import change_sets, drafts
from ..queries import change_sets as queries
from ..queries.obstacles import carrying_old_figures
from ..rating.clauses import Clause
from ..rating.validation import InvalidTariff, parse
from ..rating.values import NAME_LENGTH
from ..rows import Document, read_document
from .pages import RevisionPages, overview_of, posted, shown_problems


def _validate_number(number: str) -> None:
    try:
        parse(Clause, {"number": number, "text": "-"})
    except InvalidTariff as invalid:
        raise as_validation_error(Refused(invalid.problems[0][1])) from None


class TargetForm(forms.Form):
    """One other terms document: what would change in it, and the numbers of its new clauses."""

    def __init__(self, data: Any, source: Revision, application: queries.Application) -> None:
        super().__init__(data, prefix=str(application.terms.pk))
        self.application, self.terms, self._source = (
            application,
            application.terms,
            read_document(source),
        )
        numbers = [each.get("number") for each in application.before.get("clauses", {}).values()]
        taken = ", ".join(filter(None, numbers))
        for key in application.unnumbered_clauses:
            clause = self._as_in_source(key)
            self.fields[key] = forms.CharField(
                label=_("Number of %(clause)s") % {"clause": clause.get("title", key)},
                help_text=_("In the document it comes from: %(number)s. In use here: %(taken)s.")
                % {"number": clause.get("number", "–"), "taken": taken or "–"},
                required="number" in clause,
                max_length=NAME_LENGTH,
                validators=[_validate_number],
            )
        self.problems = shown_problems(
            application.after, Revision(terms=application.terms), links=False
        )

    def _as_in_source(self, key: str) -> Document:
        """It takes another key here if its own is in use."""
        clauses, added = self._source.get("clauses", {}), self.application.after["clauses"][key]
        titled = (each for each in clauses.values() if each.get("title") == added.get("title"))
        return dict(clauses.get(key) or next(titled, {}))

    def left_out(self) -> list[tuple[str, str]]:
        return [
            (describe_label(label_of(path, self._source)), say(cause))
            for path, cause in self.application.left_out
        ]


class ApplyingPages(RevisionPages):
    def pages(self) -> list[URLPattern]:
        return [
            *super().pages(),
            self.revision_page("apply", self.apply_page),
            self.revision_page("carry", self.carry_page),
        ]

    def apply_page(self, request: HttpRequest, source: Revision) -> HttpResponseBase:
        drafts.require_draft(source)
        alike = within_reach(Terms.objects.filter(commodity=source.terms.commodity))
        others = alike.exclude(pk=source.terms_id)
        together = [str(each.terms_id) for each in queries.members(source) if each.is_open]
        wanted = request.GET.getlist("terms") if request.GET else together
        chosen = [terms for terms in others if str(terms.pk) in wanted]
        targets, refusals = [], []
        for terms in chosen:
            try:
                targets.append(
                    TargetForm(posted(request), source, queries.application_of(source, terms))
                )
            except Refused as refusal:
                refusals += causes_of(refusal)
        seen = trail.fingerprint(
            [(each.application.before, each.application.after) for each in targets]
        )
        if request.method == "POST" and request.POST.get("seen") != seen:
            messages.error(request, _("Someone changed this after you opened it. Read it again."))
        elif targets and all(each.is_valid() for each in targets):
            for each in targets:
                change_sets.apply(source, each.terms, each.cleaned_data)
            for each in targets:
                _report(request, each)
            return overview_of(source)
        return self.render(
            request,
            "tariffs/desk/apply.html",
            _("Apply to other documents"),
            subtitle=source,
            original=source,
            others=others,
            chosen=chosen,
            targets=targets,
            refusals=refusals,
            seen=seen,
        )

    def carry_page(self, request: HttpRequest, source: Revision) -> HttpResponseBase:
        if request.method != "POST":
            return overview_of(source)
        carrying = {str(each.pk): each for each, _changes in carrying_old_figures(source)}
        if (later := carrying.get(request.POST.get("later", ""))) is None:
            raise Refused(message("That revision no longer holds the old figures."))
        draft = change_sets.carry_forward(source, later)
        messages.success(request, _("The figures are mended in this draft. It needs approval too."))
        if draft in dict(carrying_old_figures(source)):
            messages.warning(
                request, _("Some changes clash with this draft's own. Make them by hand.")
            )
        return overview_of(draft)


def _report(request: HttpRequest, target: TargetForm) -> None:
    messages.success(request, _("The change was applied to %(terms)s.") % {"terms": target.terms})
    for where, cause in target.left_out():
        warning = _("Not applied to %(terms)s: %(where)s. %(cause)s")
        messages.warning(request, warning % {"terms": target.terms, "where": where, "cause": cause})
