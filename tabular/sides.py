"""Whether a table's times are the starts of their half hours or the ends."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from datetime import date

from tabular.clocks import SLOTS_PER_DAY

_WHOLE_DAY = (1 << SLOTS_PER_DAY) - 1
_RUN_BEFORE_A_WRAP = 8  # rows in order; a shuffled table has no such run by chance


class Sides:
    """Gathers each meter's times, in a bit each. A time counts half hours from the year 1.

    A full day in the middle of a table settles nothing, as it has both 0:00 to 23:30 and 0:30 to
    the next 0:00. What tells is where an unbroken run of a day or more begins and ends.
    """

    def __init__(self) -> None:
        self._days: dict[Hashable, dict[int, int]] = defaultdict(dict)
        self._last: dict[Hashable, tuple[int, int]] = {}  # the time, and the rising rows up to it
        self._unordered: set[Hashable] = set()
        self._has_0_00 = self._has_24_00 = False

    def observe(self, meter: Hashable, day: date, clock: int) -> int:
        """The time. A 0:00 that closes its own date's rows is that date's 24:00."""
        time = day.toordinal() * SLOTS_PER_DAY + clock
        last, run = self._last.get(meter, (0, 0))
        midnight = time + SLOTS_PER_DAY
        is_in_order = run >= _RUN_BEFORE_A_WRAP or (
            last == midnight - 1 and meter not in self._unordered
        )
        if clock == 0 and time < last < midnight and is_in_order:
            ordinal = day.toordinal()
            if not self._days[meter].get(ordinal, 0) & 1 or ordinal - 1 in self._days[meter]:
                time, clock = midnight, SLOTS_PER_DAY
        self._last[meter] = time, run + 1 if time > last else 1
        if time <= last:
            self._unordered.add(meter)
        self._has_0_00 |= clock == 0
        self._has_24_00 |= clock == SLOTS_PER_DAY
        days, (ordinal, bit) = self._days[meter], divmod(time, SLOTS_PER_DAY)
        days[ordinal] = days.get(ordinal, 0) | 1 << bit
        return time

    def are_ends(self) -> bool | None:
        """None if the table does not say."""
        if self._has_24_00:
            return None if self._has_0_00 else True
        edges = {
            ({0: False, 1: True}.get(first), {SLOTS_PER_DAY - 1: False, 0: True}.get(last))
            for days in self._days.values()
            for first, last in _long_runs(days)
        }
        votes = {first for first, last in edges if first == last} - {None}
        votes = votes or {each for edge in edges for each in edge} - {None}
        return votes.pop() if len(votes) == 1 else None


def _long_runs(days: dict[int, int]) -> Iterator[tuple[int, int]]:
    """The time of day at which each run of a day or more begins, and ends."""
    first = last = -2
    for ordinal in sorted(days):
        bits, midnight = days[ordinal], ordinal * SLOTS_PER_DAY
        if bits == _WHOLE_DAY and last == midnight - 1:
            last += SLOTS_PER_DAY
            continue
        for time in (midnight + bit for bit in range(SLOTS_PER_DAY) if bits >> bit & 1):
            if time != last + 1:
                if last - first >= SLOTS_PER_DAY - 1:
                    yield first % SLOTS_PER_DAY, last % SLOTS_PER_DAY
                first = time
            last = time
    if last - first >= SLOTS_PER_DAY - 1:
        yield first % SLOTS_PER_DAY, last % SLOTS_PER_DAY
