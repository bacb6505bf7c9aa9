"""A clause's history, and the search of clauses."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.urls import URLPattern
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from foundation.admin import BaseAdmin
from foundation.reach import within_reach

from ..documents.history import versions_of
from ..documents.searching import clauses_with
from ..models import Revision, Terms
from ..queries import revisions as queries


class SearchForm(forms.Form):
    q = forms.CharField(label=_("Words, numbers or figures"), max_length=200)
    terms = forms.ModelChoiceField(
        Terms.objects.all(), label=_("Terms document"), required=False, empty_label=_("all")
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        terms: Any = self.fields["terms"]
        terms.queryset = within_reach(terms.queryset)


class HistoryPages(BaseAdmin):
    def pages(self) -> list[URLPattern]:
        return [
            self.page("<int:pk>/clause/", self.clause_page, "clause_history"),
            self.page("search/", self.search_page, "search"),
            *super().pages(),
        ]

    def clause_page(self, request: HttpRequest, pk: int) -> HttpResponse:
        terms: Terms = self.find(request, pk)
        versions = versions_of(terms, request.GET.get("key", ""))[::-1]
        names = (each.clause.citation or each.clause.key for each in versions if each.clause)
        template, title = "tariffs/desk/clause_history.html", next(names, _("History"))
        return self.render(request, template, title, original=terms, versions=versions)

    def search_page(self, request: HttpRequest) -> HttpResponse:
        asked = request.GET if "q" in request.GET else None
        form, results = SearchForm(asked, initial=request.GET.dict()), []
        if form.is_valid():
            chosen, words = form.cleaned_data["terms"], form.cleaned_data["q"].split()
            for revision in (
                e
                for terms in ([chosen] if chosen else self.get_queryset(request))
                for e in _current(terms)
            ):
                if found := list(clauses_with(revision, words)):
                    results.append((revision, found))
        title = _("Search the clauses")
        return self.render(request, "tariffs/desk/search.html", title, form=form, results=results)


def _current(terms: Terms) -> list[Revision]:
    """The revision in force, those still to come, and drafts."""
    today = timezone.localdate()
    in_force, live = queries.in_force(terms, today), terms.revisions.live()
    return [e for e in live if e == in_force or e.is_open or e.effective_date > today]
