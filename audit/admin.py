from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.urls import URLPattern
from django.utils.translation import gettext_lazy as _

from foundation.admin import OverviewAdmin, ReadOnlyAdmin, download
from foundation.forms import DateField
from tabular.writing import csv_chunks

from . import describing, queries
from .models import Action, Event

_ANY = ("", _("all"))


class FilterForm(forms.Form):
    search = forms.CharField(label=_("Search"), required=False, max_length=200)
    actor = forms.CharField(label=_("Who"), required=False, widget=forms.Select)
    action = forms.ChoiceField(label=_("Action"), required=False, choices=[_ANY, *Action.choices])
    kind = forms.CharField(label=_("Kind"), required=False, widget=forms.Select)
    first_day = DateField(label=_("From"), required=False)
    last_day = DateField(label=_("To"), required=False)
    parent = forms.CharField(required=False, widget=forms.HiddenInput)
    subject = forms.CharField(required=False, widget=forms.HiddenInput)
    before = forms.IntegerField(required=False)  # the event above this page; never shown

    def __init__(self, data: Any) -> None:
        super().__init__(data, label_suffix="")
        for name, label_of in (("actor", str), ("kind", describing.kind_name)):
            used = [(value, label_of(value)) for value in queries.values_used(name)]
            self.fields[name].widget.choices = [_ANY, *used]

    def events(self) -> QuerySet[Event]:
        if not self.is_valid():
            return Event.objects.none()
        selected = dict(self.cleaned_data)
        before = selected.pop("before")
        events = queries.timeline(queries.Selection(**selected))
        return events.filter(pk__lt=before) if before else events


@admin.register(Event)
class EventAdmin(OverviewAdmin, ReadOnlyAdmin):
    """A timeline that pages by event number and counts nothing, so its length does not matter."""

    def pages(self) -> list[URLPattern]:
        return [self.page("export/", self.export, "export")]

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        if not self.has_view_permission(request):
            raise PermissionDenied
        form = FilterForm(request.GET)
        events = list(form.events()[: self.list_per_page + 1])
        shown = events[: self.list_per_page]
        about = form.cleaned_data.get("subject") or form.cleaned_data.get("parent")
        return self.render(
            request,
            "audit/timeline.html",
            _("Audit trail"),
            form=form,
            events=shown,
            older=shown[-1].pk if len(events) > len(shown) else None,
            subtitle=queries.name_of(about) if about else "",
        )

    def overview(self, request: HttpRequest, event: Event) -> HttpResponse:
        changes = [describing.describe(change, event.kind) for change in event.changes]
        title = f"{describing.label_of(event)}: {event.get_action_display()}"
        return self.render(request, "audit/event.html", title, event=event, changes=changes)

    def export(self, request: HttpRequest) -> HttpResponseBase:
        if not (form := FilterForm(request.GET)).is_valid():
            return self.changelist_view(request)
        rows = describing.table_rows(form.events().iterator(chunk_size=500))
        return download("audit-trail.csv", csv_chunks(describing.table_header(), rows))
