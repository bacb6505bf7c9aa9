"""How a revision would change bills: the shape of the changes, and of its unit prices."""

from collections import Counter
from collections.abc import Mapping
from datetime import date, timedelta

from django.db.models import Q
from django.utils.translation import gettext

from customers.models import Reading, Supply
from foundation.charts import Chart, bar_chart, round_numbers
from foundation.filters import distinct_months
from foundation.reach import within_reach
from tariffs.models import Revision
from tariffs.queries.rate_book import trial_sheet
from tariffs.queries.revisions import valid_content

from ..models import Kind, Run, State

IMPACTS_KEPT = timedelta(days=30)
_MOST_BARS = 24


def last_month_read(terms_id: int, *, of_anyone: bool = False) -> date | None:
    """A month worth simulating: the newest among some of the terms' contracts, or else any."""
    supplies, any_reading = Supply.objects.filter(terms=terms_id), Reading.objects.all()
    if not of_anyone:
        supplies, any_reading = within_reach(supplies), within_reach(any_reading)
    contracts = supplies.order_by().values_list("contract", flat=True)
    readings = Reading.objects.filter(contract__among=list(contracts[:200]), is_void=False)
    own = max(readings.values_list("month", flat=True), default=None)
    return own or next(distinct_months(any_reading), None)


def is_current(run: Run, revision: Revision) -> bool:
    """Whether neither the revision nor its prices have changed since the simulation began."""
    return (
        bool(valid_content(revision))
        and trial_sheet(revision, run.month).digest == run.trial_sheet_id
    )


def current_simulation(revision: Revision, provider_id: int | None = None) -> Run | None:
    """The newest that covers all providers, or that one."""
    runs = Run.objects.filter(Q(provider=None) | Q(provider=provider_id), revision=revision)
    run = runs.filter(kind=Kind.SIMULATION).exclude(state=State.FAILED).first()
    return run if run and is_current(run, revision) else None


def coarse(change: int) -> int:
    """Down to three significant digits, so that a million changes make few distinct values."""
    unit: int = 10 ** max(0, len(str(abs(change))) - 3)
    return change // unit * unit


def histogram(changes: Mapping[int, int]) -> list[dict[str, int]]:
    """Bars of one round width, each from `from` to `to` yen, both included."""
    if not changes:
        return []
    low, high = min(changes), max(changes)
    width = next(each for each in round_numbers() if high // each - low // each < _MOST_BARS)
    bars: Counter[int] = Counter()
    for change, bills in changes.items():
        bars[change // width] += bills
    return [
        {"from": bar * width, "to": (bar + 1) * width - 1, "bills": bars[bar]}
        for bar in range(low // width, high // width + 1)
    ]


def histogram_chart(bars: list[dict[str, int]]) -> Chart:
    return bar_chart(
        [f"{bar['from']:+,}" for bar in bars],
        {"": [bar["bills"] for bar in bars]},
        gettext("change per bill (yen)"),
        gettext("bills"),
    )
