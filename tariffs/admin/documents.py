"""The pages that show customers' documents, as mixins for the revision and terms admins."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponseBase
from django.urls import URLPattern
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from audit.queries import end_of
from foundation.admin import BaseAdmin, download
from foundation.forms import DateField, MonthField
from foundation.language import causes_of
from tabular.messages import Refused

from ..documents import formats
from ..documents.booklet import Booklet, booklet_of
from ..documents.comparison import Comparison, compare, usual_counterpart
from ..documents.monthly_notice import monthly_notice
from ..models import HouseStyle, Revision, Terms
from ..queries import revisions as queries
from ..rating.months import add_months, month_text

_PAGES = {
    "comparison": ("tariffs/documents/comparison.html", _("Comparison table")),
    "booklet": ("tariffs/documents/text.html", _("Full text")),
}


class _RevisionField(forms.ModelChoiceField):  # type: ignore[type-arg]
    def label_from_instance(self, obj: Any) -> str:
        return f"{obj.effective_date} ({obj.get_status_display()}, #{obj.pk})"


class _StyleField(forms.ModelChoiceField):  # type: ignore[type-arg]
    def label_from_instance(self, obj: Any) -> str:
        return str(obj.provider)


class FileForm(forms.Form):
    format = forms.ChoiceField(required=False, choices={name: name for name in formats.EXTENSIONS})


class ComparisonForm(FileForm):
    against = _RevisionField(None, required=False, label=_("Compare with"))
    first = forms.ChoiceField(
        required=False,
        label=_("Left column"),
        choices={
            "": _("as in the house style"),
            "after": _("after the change"),
            "before": _("before the change"),
        },
    )
    style = _StyleField(None, required=False, empty_label=None, label=_("House style"))
    others: Any = forms.ModelMultipleChoiceField(
        None, required=False, label=_("In one notice with"), widget=forms.CheckboxSelectMultiple
    )

    def __init__(self, revision: Revision, data: Any) -> None:
        super().__init__(data)
        fields: dict[str, Any] = self.fields
        fields["against"].empty_label = _("the revision before")
        fields["against"].queryset = revision.terms.revisions.exclude(pk=revision.pk)
        styles = HouseStyle.objects.filter(provider__offers__terms=revision.terms)
        fields["style"].queryset = styles.order_by("provider__offers__id")
        fields["others"].queryset = queries.of_the_same_day(revision)
        for name, fewest in (("style", 2), ("others", 1)):
            if fields[name].queryset.count() < fewest:
                del fields[name]


class DayForm(FileForm):
    day = DateField(label=_("In force on"))
    known_on = DateField(label=_("As known on"), required=False)


class MonthForm(forms.Form):
    month = MonthField(label=_("Billing month"))


class _DocumentPages(BaseAdmin):
    def show(
        self,
        request: HttpRequest,
        name: str,
        make: Callable[[], Comparison | Booklet | None],
        form: FileForm,
        **context: Any,
    ) -> HttpResponseBase:
        """The document on a page, or as the file that is asked for."""
        try:
            document = make() if form.is_valid() else None
        except Refused as refusal:
            document, context["problems"] = None, causes_of(refusal)
        if document and (extension := form.cleaned_data["format"]):
            file = formats.as_file(document, extension)
            if not file.warning or "anyway" in request.GET:
                return download(f"{document.file_stem}.{extension}", file.data)
            context["unprinted"] = file.warning
        template, title = _PAGES[name]
        return self.render(request, template, title, form=form, **context | {name: document})


class RevisionDocumentPages(_DocumentPages):
    def pages(self) -> list[URLPattern]:
        return [
            self.page("<int:pk>/comparison/", self.comparison_page, "comparison"),
            self.page("<int:pk>/text/", self.text_page, "text"),
            *super().pages(),
        ]

    def comparison_page(self, request: HttpRequest, pk: int) -> HttpResponseBase:
        revision: Revision = self.find(request, pk)
        form = ComparisonForm(revision, request.GET)
        chosen = form.cleaned_data if form.is_valid() else {}
        before = chosen.get("against") or usual_counterpart(revision)
        choices = {name: chosen[name] for name in ("others", "style", "first") if name in chosen}
        make = partial(compare, before, revision, **choices)
        return self.show(request, "comparison", make, form, original=revision, before=before)

    def text_page(self, request: HttpRequest, pk: int) -> HttpResponseBase:
        revision: Revision = self.find(request, pk)
        make, form = partial(booklet_of, revision), FileForm(request.GET)
        return self.show(request, "booklet", make, form, original=revision, revision=revision)


class TermsDocumentPages(_DocumentPages):
    def pages(self) -> list[URLPattern]:
        return [
            self.page("<int:pk>/text/", self.text_page, "text"),
            self.page("<int:pk>/notice/", self.notice_page, "notice"),
            *super().pages(),
        ]

    def text_page(self, request: HttpRequest, pk: int) -> HttpResponseBase:
        terms: Terms = self.find(request, pk)
        day = request.GET.get("day") or timezone.localdate().isoformat()
        form, revision = DayForm(request.GET.dict() | {"day": day}), None
        if form.is_valid():
            known = form.cleaned_data["known_on"]
            revision = queries.in_force(terms, form.cleaned_data["day"], known and end_of(known))
        make = partial(booklet_of, revision) if revision else lambda: None
        return self.show(request, "booklet", make, form, original=terms, revision=revision)

    def notice_page(self, request: HttpRequest, pk: int) -> HttpResponseBase:
        terms: Terms = self.find(request, pk)
        form = MonthForm({"month": request.GET.get("month") or month_text(timezone.localdate())})
        context: dict[str, Any] = {"original": terms, "form": form}
        if form.is_valid():
            month = form.cleaned_data["month"]
            context |= {
                "notice": monthly_notice(terms, month),
                "earlier": add_months(month, -1),
                "later": add_months(month, 1),
            }
        template = "tariffs/documents/monthly_notice.html"
        return self.render(request, template, _("Monthly notice"), **context)
