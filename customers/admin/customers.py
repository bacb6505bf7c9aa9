"""One page has all that someone on the phone may ask about."""

from collections.abc import Iterator
from datetime import date
from functools import reduce
from operator import or_
from typing import Any, NamedTuple

from django.contrib import admin
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from audit import queries as audit
from foundation.admin import Exported, WithOverview
from foundation.reach import within_reach
from tariffs.rating.months import month_of

from ..models import Contract, Customer, OneOff
from ..operations import contracts, recording
from ..queries.catalogue import Catalogue
from ..queries.search import customers_matching
from ..queries.supplies import Period, with_days
from ..queries.tables import customers_csv
from .base import RECENT_EVENTS, RecordAdmin

_MOST_SHOWN = 20


class Holding(NamedTuple):
    """A contract, with the periods in which it is this customer's."""

    contract: Contract
    periods: list[tuple[date, date | None, str]]

    @property
    def has_ended(self) -> bool:
        return self.periods[-1][1] is not None

    @property
    def charges(self) -> Q:
        """Those from the month in which the customer came."""
        return Q(contract=self.contract, month__gte=month_of(self.periods[0][0]))


@admin.register(Customer)
class CustomerAdmin(WithOverview, Exported, RecordAdmin):
    list_display = ("code", "name", "kana", "address")
    fieldsets = (
        (None, {"fields": ("code", "name", "kana", "kind")}),
        (_("Contacts"), {"fields": ("postal_code", "address", "phone", "email")}),
        (
            _("Consents"),
            {
                "fields": (
                    ("short_form_consent", "short_form_withdrawn"),
                    ("email_consent", "email_withdrawn"),
                )
            },
        ),
    )
    fixed = ("code",)
    is_added_unowned = True
    search_help_text = _("A customer number, a phone, or part of a name.")
    change_form_template = "customers/record.html"

    def matching(self, rows: QuerySet[Any], typed: str) -> QuerySet[Any]:
        return rows.filter(pk__among=customers_matching(typed))

    def as_csv(self, rows: Any) -> Iterator[str]:
        return customers_csv(rows)

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        contracts.save_customer(obj, form.cleaned_data["change_reason"])

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        recording.delete_row(obj)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        """The page that would refuse it lists the contracts, whoever's they are."""
        is_in_use = obj is not None and obj.supplies.exists()
        return not is_in_use and super().has_delete_permission(request, obj)

    def overview(self, request: HttpRequest, customer: Customer) -> HttpResponse:
        today = timezone.localdate()
        held = list(_contracts_of(customer))
        charges = OneOff.objects.filter(reduce(or_, (e.charges for e in held), Q(pk=None)))
        charges = charges.select_related("contract")
        return self.render(
            request,
            "customers/customer.html",
            customer,
            customer=customer,
            takes_short_form=customer.takes_short_form(today),
            takes_email=customer.takes_email(today),
            contracts=held,
            charges=charges.order_by("-month", "-id")[:_MOST_SHOWN],
            events=audit.timeline(audit.Selection(subject=customer.audit_subject))[:RECENT_EVENTS],
        )


def _contracts_of(customer: Customer) -> Iterator[Holding]:
    own = within_reach(Contract.objects.filter(pk__in=customer.supplies.values("contract")))
    catalogue = Catalogue()
    for contract in own.select_related("provider").prefetch_related("supplies")[:_MOST_SHOWN]:
        periods = [Period.of(each) for each in contract.supplies.all()]
        shown = [
            (first, None if last == date.max else last, catalogue.describe(period))
            for (first, last), period in with_days(periods)
            if period.customer_id == customer.pk
        ]
        yield Holding(contract, shown)
