from datetime import date
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.contrib.admin.options import IncorrectLookupParameters
from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.urls import URLPattern
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from customers.admin.base import LongListAdmin
from customers.models import Reading
from foundation.admin import ReadOnlyAdmin, admin_url, badge, download, posted
from foundation.filters import MonthFilter, distinct_months
from foundation.forms import DateField
from foundation.language import as_validation_error, say
from foundation.reach import within_reach
from tabular.messages import Refused
from tabular.writing import csv_chunks
from tariffs.rating.months import add_months, last_day

from ..models import BillingException, ExceptionKind
from ..operations.accepting import BY_THE_DAY, accept, accept_all
from ..queries import exceptions
from .actions import selection_form, selection_in
from .forms import ReasonForm
from .remedies import remedy_for

_MONEY_AT_RISK = (ExceptionKind.GAP, ExceptionKind.OVERLAP, ExceptionKind.METER, ExceptionKind.HELD)
_HEADINGS = (
    *(_("kind"), _("contract"), _("provider"), _("billing month")),
    *(_("from"), _("to"), _("cause")),
)


def tone_of(kind: str) -> str:
    return "bad" if kind in _MONEY_AT_RISK else "warn"


class KindFilter(admin.SimpleListFilter):
    title = _("kind")
    parameter_name = "kind"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return ExceptionKind.choices

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        return queryset.listed(timezone.localdate(), self.value() or None)


class ExceptionMonthFilter(MonthFilter):
    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        """From the readings, which have an index of months."""
        months = distinct_months(within_reach(Reading.objects.all()))
        return [(f"{month:%Y-%m}",) * 2 for month in months]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        """Days that have no reading have no month: they show in any that might bill them."""
        if not (month := self.month()):
            return queryset
        near = Q(month=None, start_date__lte=last_day(month), end_date__gte=add_months(month, -1))
        return queryset.filter(Q(month=month) | near)


class AcceptForm(forms.Form):
    last_day = DateField(label=_("Accept up to"), required=False)
    reason = forms.CharField(
        label=_("Reason"),
        widget=forms.Textarea(attrs={"rows": 2}),
        help_text=_("Such as that the house was empty."),
    )


@admin.register(BillingException)
class ExceptionAdmin(LongListAdmin, ReadOnlyAdmin):
    """An exception goes by itself once its cause is mended."""

    change_list_template = "billing/exceptions.html"
    list_display = ("kind_badge", "whose", "days", "why", "remedy")
    list_display_links = ("kind_badge",)
    list_filter = (KindFilter, "provider", ExceptionMonthFilter)
    list_select_related = ()
    ordering = ("due", "kind", "id")
    actions = ("accept_selected",)

    def pages(self) -> list[URLPattern]:
        return [self.page("export/", self.export, "export")]

    def get_queryset(self, request: HttpRequest) -> QuerySet[BillingException]:
        return super().get_queryset(request).prefetch_related("contract__supplies__customer")

    def has_accept_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perms(["billing.add_acceptance", "billing.issue_bill"])

    @admin.display(description=_("kind"))
    def kind_badge(self, exception: BillingException) -> str:
        return badge(tone_of(exception.kind), exception.get_kind_display())

    @admin.display(description=_("contract"))
    def whose(self, exception: BillingException) -> str:
        contract = exception.contract
        customer = contract.customer_on(exception.start_date)
        link = admin_url(contract, "change"), contract
        return format_html('<a class="nowrap" href="{}">{}</a><br>{}', *link, customer.name)

    @admin.display(description=_("period"))
    def days(self, exception: BillingException) -> str:
        last = "" if exception.end_date == date.max else exception.end_date.isoformat()
        return format_html(
            '<span class="nowrap">{} – {}</span>', exception.start_date.isoformat(), last
        )

    @admin.display(description=_("cause"))
    def why(self, exception: BillingException) -> str:
        return say(exception.message)

    @admin.display(description=_("what to do"))
    def remedy(self, exception: BillingException) -> str:
        label, url = remedy_for(exception)
        own = admin_url(exception, "change"), _("Accept…")
        if exception.bill_id and not exception.reading_id:
            own = admin_url(exception.contract, "change"), _("Edit the contract")
        elif exception.bill_id:
            own = admin_url(Reading, "change", exception.reading_id), _("Edit the reading")
        links = '<a class="nowrap" href="{}">{}</a><br><a class="quiet" href="{}">{}</a>'
        return format_html(links, url, label, *own)

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        is_sent, may_accept = request.method == "POST", self.has_accept_permission(request)
        if not self.has_view_permission(request) or (is_sent and not may_accept):
            raise PermissionDenied
        if (exception := self.get_object(request, object_id)) is None:
            messages.info(request, _("This exception has been mended, or has changed meanwhile."))
            return redirect(admin_url(BillingException, "changelist"))
        if exception.bill_id:
            return redirect(remedy_for(exception).url)
        form = AcceptForm(posted(request), initial={"last_day": _usual_last_day(exception)})
        if exception.kind not in BY_THE_DAY:
            del form.fields["last_day"]
        if form.is_valid():
            try:
                accept(exception, **form.cleaned_data)
            except Refused as refusal:
                form.add_error(None, as_validation_error(refusal))
            else:
                messages.success(request, _("Exceptions accepted: %(count)s") % {"count": 1})
                return redirect(admin_url(BillingException, "changelist"))
        return self.render(
            request,
            "billing/exception.html",
            f"{exception.contract}: {exception.get_kind_display()}",
            exception=exception,
            days=self.days(exception),
            whose=self.whose(exception),
            remedy=remedy_for(exception),
            form=form if may_accept else None,
        )

    @admin.action(description=_("Accept the selected exceptions…"), permissions=["accept"])
    def accept_selected(self, request: HttpRequest, chosen: QuerySet[Any]) -> HttpResponse | None:
        if chosen.filter(kind=ExceptionKind.FLAGGED).exists():
            messages.warning(request, _("Flagged drafts are left out: release those under Bills."))
        one_offs = Q(reading=None, month__isnull=False)
        chosen = chosen.exclude(Q(kind=ExceptionKind.FLAGGED) | one_offs)
        form = selection_form(request, ReasonForm, chosen)
        if not form.is_valid():
            intro = _(
                "Selected: %(count)s. Overdue ones are accepted up to their next reading day."
            )
            context = {
                "intro": intro % {"count": chosen.count()},
                "selection": selection_in(request),
            }
            return self.render(
                request, "billing/selected.html", _("Accept exceptions"), form=form, **context
            )
        seen = list(chosen.filter(pk__lte=form.cleaned_data["newest"]))
        count = accept_all(
            {each: _usual_last_day(each) for each in seen}, form.cleaned_data["reason"]
        )
        messages.success(request, _("Exceptions accepted: %(count)s") % {"count": count})
        return None

    def export(self, request: HttpRequest) -> HttpResponseBase:
        try:
            chosen = self.get_changelist_instance(request).queryset.prefetch_related(None)
        except IncorrectLookupParameters:
            return redirect(admin_url(BillingException, "changelist"))
        rows = exceptions.records(chosen, timezone.localdate())
        named = ((row | {"kind": ExceptionKind(row["kind"]).label}).values() for row in rows)
        return download("exceptions.csv", csv_chunks(list(map(str, _HEADINGS)), named))


def _usual_last_day(exception: BillingException) -> date | None:
    return exception.unread_until if exception.kind == ExceptionKind.OVERDUE else None
