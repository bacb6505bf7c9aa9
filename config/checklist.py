"""Going live: the steps from an empty installation to its first issued bill."""

from typing import Any, NamedTuple

from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext as _

from billing.models import Bill, BillingMonth, FeedEntry, Reconciliation, Run, State
from customers.models import Contract, Reading
from foundation.admin import admin_url
from foundation.reach import within_reach
from imports.models import Upload
from tariffs.models import FuelPrice, MonthlyPrice, Provider, Revision, Terms


class Step(NamedTuple):
    text: str
    url: str  # empty if the user may not take it
    is_done: bool


def checklist(request: HttpRequest) -> list[Step]:
    if _has(FeedEntry.objects.all()):
        return []

    def step(text: str, url: str, permission: str, *any_of: QuerySet[Any]) -> Step:
        return Step(text, url if request.user.has_perm(permission) else "", any(map(_has, any_of)))

    upload, may_import = f"{admin_url(Upload, 'add')}?kind=", "imports.add_upload"
    providers = admin_url(Provider, "changelist"), "tariffs.view_provider"
    return [
        step(_("Add a provider"), *providers, Provider.objects.all()),
        step(
            _("Write its terms, and publish them"),
            *(admin_url(Terms, "changelist"), "tariffs.view_terms"),
            Revision.objects.published(),
        ),
        step(
            _("Give the provider the day from which Yakkan bills"),
            *providers,
            Provider.objects.exclude(billing_from=None),
        ),
        step(_("Import contracts"), f"{upload}contracts", may_import, Contract.objects.all()),
        step(_("Import readings"), f"{upload}readings", may_import, Reading.objects.all()),
        step(
            _("Enter the prices"),
            *(admin_url(BillingMonth, "prices"), "tariffs.add_fuelprice"),
            # Terms that need no price are done with this once they give a bill.
            *(FuelPrice.objects.all(), MonthlyPrice.objects.all(), Bill.objects.all()),
        ),
        step(_("Run billing"), admin_url(Run, "start"), "billing.add_run", Bill.objects.all()),
        step(
            _("Compare the drafts with the old system's bills"),
            *(admin_url(Reconciliation, "add"), "billing.add_reconciliation"),
            Reconciliation.objects.filter(state=State.DONE),
        ),
        step(_("Issue the first month"), admin_url(Run, "issue"), "billing.issue_bill"),
    ]


def _has(rows: QuerySet[Any]) -> bool:
    return within_reach(rows).exists()
