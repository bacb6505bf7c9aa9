"""The pages that show customers' documents, as mixins for the revision and terms admins."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.urls import URLPattern
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import gettext_lazy as _

from audit.queries import end_of
from foundation.admin import BaseAdmin
from foundation.forms import DateField, MonthField
from foundation.language import causes_of
from tabular.messages import Refused

from ..documents import formats, notation
from ..documents.clauses import clauses_of
from ..documents.comparison import Comparison, compare, usual_counterpart
from ..documents.notice import notice_for
from ..models import Revision, Terms
from ..queries import revisions as queries
from ..rating.months import add_months, month_text


class _RevisionField(forms.ModelChoiceField):  # type: ignore[type-arg]
    def label_from_instance(self, obj: Any) -> str:
        return f"{obj.effective_date} ({obj.get_status_display()}, #{obj.pk})"


class ComparisonForm(forms.Form):
    against = _RevisionField(None, required=False, label=_("Compare with"))
    first = forms.ChoiceField(
        required=False,
        label=_("Left column"),
        choices={"after": _("after the change"), "before": _("before the change")},
    )
    format = forms.ChoiceField(
        required=False, choices={name: name for name in formats.CONTENT_TYPES}
    )

    def __init__(self, revision: Revision, data: Any) -> None:
        super().__init__(data)
        against: Any = self.fields["against"]
        against.empty_label = _("the revision before")
        against.queryset = revision.terms.revisions.exclude(pk=revision.pk)


class DayForm(forms.Form):
    day = DateField(label=_("In force on"))
    known_on = DateField(label=_("As known on"), required=False)


class MonthForm(forms.Form):
    month = MonthField(label=_("Billing month"))


def _full_text(revision: Revision) -> dict[str, Any]:
    try:
        clauses = clauses_of(queries.content(revision))
    except Refused as refusal:
        return {"problems": causes_of(refusal)}
    effective = notation.day(revision.effective_date)
    return {"revision": revision, "clauses": clauses, "effective": effective}


class RevisionDocuments(BaseAdmin):
    def pages(self) -> list[URLPattern]:
        return [
            self.page("<int:pk>/comparison/", self.comparison_page, "comparison"),
            self.page("<int:pk>/text/", self.text_page, "text"),
            *super().pages(),
        ]

    def comparison_page(self, request: HttpRequest, pk: int) -> HttpResponse:
        revision: Revision = self.find(request, pk)
        form = ComparisonForm(revision, request.GET)
        context: dict[str, Any] = {"original": revision, "form": form}
        if form.is_valid():
            chosen = form.cleaned_data
            before = chosen["against"] or usual_counterpart(revision)
            try:
                comparison = compare(before, revision, after_first=chosen["first"] != "before")
            except Refused as refusal:
                context["problems"] = causes_of(refusal)
            else:
                if chosen["format"]:
                    return _download(comparison, chosen["format"])
                context |= {"comparison": comparison, "before": before}
        template = "tariffs/documents/comparison.html"
        return self.render(request, template, _("Comparison table"), **context)

    def text_page(self, request: HttpRequest, pk: int) -> HttpResponse:
        revision: Revision = self.find(request, pk)
        template = "tariffs/documents/text.html"
        context = _full_text(revision)
        return self.render(request, template, _("Full text"), original=revision, **context)


def _download(comparison: Comparison, extension: str) -> HttpResponse:
    disposition = content_disposition_header(True, f"{comparison.file_stem}.{extension}")
    return HttpResponse(
        formats.as_file(comparison, extension),
        content_type=formats.CONTENT_TYPES[extension],
        headers={"Content-Disposition": disposition},
    )


class TermsDocuments(BaseAdmin):
    def pages(self) -> list[URLPattern]:
        return [
            self.page("<int:pk>/text/", self.text_page, "text"),
            self.page("<int:pk>/notice/", self.notice_page, "notice"),
            *super().pages(),
        ]

    def text_page(self, request: HttpRequest, pk: int) -> HttpResponse:
        terms: Terms = self.find(request, pk)
        day = request.GET.get("day") or timezone.localdate().isoformat()
        form = DayForm({"day": day, "known_on": request.GET.get("known_on")})
        context: dict[str, Any] = {"original": terms, "form": form}
        if form.is_valid():
            known = form.cleaned_data["known_on"]
            revision = queries.in_force(terms, form.cleaned_data["day"], known and end_of(known))
            context |= _full_text(revision) if revision else {}
        return self.render(request, "tariffs/documents/text.html", _("Full text"), **context)

    def notice_page(self, request: HttpRequest, pk: int) -> HttpResponse:
        terms: Terms = self.find(request, pk)
        form = MonthForm({"month": request.GET.get("month") or month_text(timezone.localdate())})
        context: dict[str, Any] = {"original": terms, "form": form}
        if form.is_valid():
            month = form.cleaned_data["month"]
            context |= {
                "notice": notice_for(terms, month),
                "earlier": add_months(month, -1),
                "later": add_months(month, 1),
            }
        return self.render(request, "tariffs/documents/notice.html", _("Monthly notice"), **context)
