"""Starting simulations, and clearing their rows away."""

from datetime import date, datetime
from typing import Any

from django.db import transaction
from django.db.models import Exists, OuterRef

from foundation.bulk import delete_rows
from tariffs.models import Revision
from tariffs.queries.rate_book import trial_sheet
from tariffs.rating.months import add_months

from ..models import Impact, Kind, Run
from ..queries.impact import IMPACTS_KEPT, current_simulation, last_month_read
from .runs import start
from .versions import store_sheets


@transaction.atomic
def start_simulation(
    revision: Revision, month: date, months: int = 1, provider_id: int | None = None
) -> Run:
    """Over so many months, of which `month` is the last."""
    sheets = [trial_sheet(revision, add_months(month, back)) for back in range(1 - months, 1)]
    store_sheets(sheets)
    *earlier, last = (each.digest for each in sheets)
    trial: dict[str, Any] = {
        "revision": revision,
        "trial_sheet_id": last,
        "earlier_sheets": earlier,
    }
    return start(Kind.SIMULATION, month, provider_id=provider_id, **trial)


def simulate_for_approver(revision: Revision) -> None:
    """On the last month read, unless someone has simulated it as it is now."""
    offers = revision.terms.offers.values_list("provider", flat=True)
    provider = offers[0] if len(offers) == 1 else None
    month = last_month_read(revision.terms_id, of_anyone=True)
    if month and revision.terms.supplies.exists() and not current_simulation(revision, provider):
        start_simulation(revision, month, provider_id=provider)


def clear_old_impacts(now: datetime) -> None:
    old = Run.objects.filter(kind=Kind.SIMULATION, finished_at__lt=now - IMPACTS_KEPT)
    with_rows = old.filter(Exists(Impact.objects.filter(run=OuterRef("pk"))))
    for pk in with_rows.values_list("pk", flat=True):
        delete_rows(Impact.objects.filter(run=pk))
