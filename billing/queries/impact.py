"""How a revision would change bills: the shape of the changes, and of its unit prices."""

from collections import Counter
from collections.abc import Mapping
from datetime import date, timedelta
from itertools import accumulate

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
_MOST_BARS, _RECENT_MONTHS = 24, 4


def last_month_read(terms_id: int, *, of_anyone: bool = False) -> date | None:
    """A month worth simulating: the newest in which most of some contracts were read, or any."""
    supplies, any_reading = Supply.objects.filter(terms=terms_id), Reading.objects.all()
    if not of_anyone:
        supplies, any_reading = within_reach(supplies), within_reach(any_reading)
    contracts = supplies.order_by().values_list("contract", flat=True)
    readings = Reading.objects.filter(contract__among=list(contracts[:200]), is_void=False)
    counts = Counter(readings.values_list("month", flat=True))
    recent = sorted(counts, reverse=True)[:_RECENT_MONTHS]
    most = max((counts[each] for each in recent), default=0)
    full = (each for each in recent if 2 * counts[each] >= most)
    return next(full, None) or next(distinct_months(any_reading), None)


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
    """Bars of one round width, each from `from` to `to` yen, both included.

    The outer ones take in the farthest bills, up to one in fifty, so that these squeeze no others.
    """
    if not changes:
        return []
    low, high = (_past_the_few(changes, reverse=each) for each in (False, True))
    width = next(each for each in round_numbers() if high // each - low // each < _MOST_BARS)
    counts: Counter[int] = Counter()
    for change, bills in changes.items():
        counts[min(max(change, low), high) // width] += bills
    bars = [
        {"from": bar * width, "to": (bar + 1) * width - 1, "bills": counts[bar]}
        for bar in range(low // width, high // width + 1)
    ]
    bars[0]["from"], bars[-1]["to"] = min(bars[0]["from"], *changes), max(bars[-1]["to"], *changes)
    return bars


def _past_the_few(changes: Mapping[int, int], *, reverse: bool) -> int:
    ordered, few = sorted(changes, reverse=reverse), sum(changes.values()) // 50
    passed = accumulate(changes[each] for each in ordered)
    return next(each for each, bills in zip(ordered, passed, strict=True) if bills > few)


def histogram_chart(bars: list[dict[str, int]]) -> Chart:
    return bar_chart(
        [f"{bar['from']:+,}{'～' * (bar is bars[-1])}" for bar in bars],
        {"": [bar["bills"] for bar in bars]},
        gettext("change per bill (yen)"),
        gettext("bills"),
    )
