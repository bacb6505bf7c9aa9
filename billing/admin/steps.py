"""What is left to do in a month, in the order in which it is best done."""

from typing import NamedTuple

from django.db.models import Model
from django.utils.translation import gettext as _

from customers.models import Reading
from foundation.admin import admin_url
from imports.models import Upload

from ..models import Bill, BillingException, BillingMonth, Correction, IssuedSum, Run
from ..queries.month_counts import Counts
from .forms import ProviderMonthForm
from .prices import PERMISSIONS


class Step(NamedTuple):
    text: str
    number: int
    action: str
    url: str
    permission: str


def lists_of(choice: ProviderMonthForm) -> dict[str, str]:
    """For each count, the list of what it counts."""
    month = f"month={choice.cleaned_data['month']:%Y-%m}"

    def listed(model: type[Model], provider: str) -> str:
        own = f"&{provider}__id__exact={choice.provider_id}" if choice.provider_id else ""
        return f"{admin_url(model, 'changelist')}?{month}{own}"

    bills = f"{admin_url(Bill, 'changelist')}?{choice.query}"
    exceptions = listed(BillingException, "provider")
    return {
        "awaiting": f"{admin_url(BillingMonth, 'awaiting')}?{choice.query}",
        "read": f"{listed(Reading, 'contract__provider')}&is_void__exact=0",
        "priced": bills,
        "held": f"{exceptions}&kind=held",
        "meter": f"{exceptions}&kind=meter",
        "flagged": f"{bills}&attention=flagged",
        "ready": f"{bills}&status__exact=draft",
        "corrected": f"{admin_url(Correction, 'changelist')}?{choice.query}",
        "issued": f"{bills}&status__exact=issued",
    }


def steps_of(choice: ProviderMonthForm, counts: Counts, prices: int) -> list[Step]:
    lists, query = lists_of(choice), choice.query
    exceptions, bills = "billing.view_billingexception", "billing.view_bill"
    entering = Step(
        *(_("Prices that are missing"), prices, _("Enter the prices")),
        *(f"{admin_url(BillingMonth, 'prices')}?{query}", PERMISSIONS[0]),
    )
    is_pressing = bool(counts.unpriced or counts.held > counts.meter)
    steps = (
        entering._replace(number=prices * is_pressing),
        Step(
            *(_("Readings that no run has priced"), counts.unpriced, _("Run billing")),
            *(f"{admin_url(Run, 'start')}?{query}", "billing.add_run"),
        ),
        Step(
            *(_("Readings that cannot be priced"), counts.held - counts.meter, _("See why")),
            *(lists["held"], exceptions),
        ),
        Step(
            *(_("Meter values that do not follow on"), counts.meter, _("Check the meters")),
            *(lists["meter"], exceptions),
        ),
        Step(
            *(_("Drafts that wait for release"), counts.flagged, _("Review flagged drafts")),
            *(lists["flagged"], bills),
        ),
        Step(
            *(_("Corrections of issued bills"), counts.corrected, _("Review corrections")),
            *(lists["corrected"], "billing.view_correction"),
        ),
        Step(
            *(_("Drafts that are ready"), counts.ready, _("Issue a month")),
            *(f"{admin_url(Run, 'issue')}?{query}", "billing.issue_bill"),
        ),
        entering._replace(number=prices if counts.awaiting and not is_pressing else 0),
        Step(
            *(_("Readings that have not come"), counts.awaiting, _("Import readings")),
            *(f"{admin_url(Upload, 'add')}?kind=readings", "imports.add_upload"),
        ),
        Step(
            *(_("Issued, and ready for accounting"), counts.issued, _("See the totals")),
            *(f"{admin_url(IssuedSum, 'changelist')}?{query}", bills),
        ),
    )
    return [step for step in steps if step.number]
