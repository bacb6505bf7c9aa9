"""Issuing and releasing chosen drafts, each behind a page that says what will happen."""

from typing import Any

from django.contrib import admin, messages
from django.contrib.admin.helpers import ACTION_CHECKBOX_NAME
from django.db.models import Max, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from foundation.admin import BaseAdmin, admin_url, report_refusal
from tabular.messages import Refused

from ..models.bills import BillQuerySet
from ..operations.reviewing import release
from ..operations.runs import start_issuing_these
from ..queries.months import summarise
from .forms import IssueTheseForm, ReasonForm, SelectionForm

_MOST_SHOWN = 20


class DraftActions(BaseAdmin):
    actions: Any = ("issue", "release")

    def has_issue_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("billing.issue_bill")

    @admin.action(description=_("Issue the selected drafts…"), permissions=["issue"])
    def issue(self, request: HttpRequest, bills: BillQuerySet) -> HttpResponse | None:
        form = selection_form(request, IssueTheseForm, bills)
        if not form.is_valid():
            context = {"summary": summarise(bills)}
            return self._ask(request, "billing/issue_these.html", _("Issue drafts"), form, context)
        try:
            run = start_issuing_these(self._as_shown(bills, form), *form.choices)
        except Refused as refusal:
            report_refusal(request, refusal)
            return None
        return redirect(admin_url(run, "change"))

    @admin.action(description=_("Release the selected flagged drafts…"), permissions=["issue"])
    def release(self, request: HttpRequest, bills: BillQuerySet) -> HttpResponse | None:
        form = selection_form(request, ReasonForm, bills)
        if not form.is_valid():
            context = {"count": bills.flagged().count(), "bills": bills.flagged()[:_MOST_SHOWN]}
            return self._ask(request, "billing/release.html", _("Release drafts"), form, context)
        count = release(self._as_shown(bills, form), form.cleaned_data["reason"])
        messages.success(request, _("Drafts released: %(count)s") % {"count": count})
        return None

    def _as_shown(self, bills: BillQuerySet, form: SelectionForm) -> BillQuerySet:
        return bills.filter(pk__lte=form.cleaned_data["newest"])

    def _ask(
        self, request: HttpRequest, template: str, title: object, form: Any, context: Any
    ) -> HttpResponse:
        selection = selection_in(request)
        return self.render(request, template, title, form=form, selection=selection, **context)


def selection_form(request: HttpRequest, form: type[SelectionForm], rows: QuerySet[Any]) -> Any:
    if "newest" in request.POST:
        return form(request.POST)
    return form(initial=rows.aggregate(newest=Max("pk", default=0)))


def selection_in(request: HttpRequest) -> list[tuple[str, str]]:
    """What a page between a list and its action must send again."""
    return [
        (name, value)
        for name in ("action", "select_across", ACTION_CHECKBOX_NAME)
        for value in request.POST.getlist(name)
    ]
