"""Which file last gave each supply point's days, so that files may come in any order."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date
from typing import NamedTuple

from foundation.bulk import delete_rows, newest_key
from tariffs.rating.months import add_months

from ..days import Days, touch, without
from ..models import GridPeriod

_MONTHS_REACHED = 15  # further back than the longest period


class Edition(NamedTuple):
    """A file, and where its name puts it among its month's revisions."""

    file_name: str
    revision: str  # empty if the name does not say

    def precedes(self, stored: GridPeriod) -> bool:
        return "" < self.revision < stored.revision

    def follows(self, stored: GridPeriod) -> bool:
        return "" < stored.revision < self.revision


class Ledger:
    """For one file: `load`, `enter` and `save` each batch of its records."""

    def __init__(self, edition: Edition) -> None:
        self._edition = edition
        self._newest = newest_key(GridPeriod)
        self._periods: dict[str, list[GridPeriod]] = defaultdict(list)
        self._gone: list[int] = []

    def load(self, points: Collection[str], month: date) -> None:
        self._periods.clear()
        since = add_months(month, -_MONTHS_REACHED)
        stored = GridPeriod.objects.filter(supply_point__among=points, end_date__gte=since)
        for each in stored.order_by("start_date"):
            self._periods[each.supply_point].append(each)

    def file_of(self, point: str, month: date) -> str:
        return next((each.file_name for each in self._earlier(point) if each.month == month), "")

    def covering(self, point: str, month: date, days: Days) -> list[GridPeriod]:
        """What a record would replace. A month has several periods where people move."""
        return [
            each
            for each in self._earlier(point)
            if touch((each.start_date, each.end_date), days)
            and (each.month == month or each.start_date == days[0])
        ]

    def enter(self, point: str, month: date, days: Days, replaced: Collection[GridPeriod]) -> None:
        own = self._periods[point]
        for each in replaced:
            own.remove(each)
            self._gone += [each.pk] if each.pk else []
            # Its other days may be revised by a part of this file that is yet to come.
            for left in without([(each.start_date, each.end_date)], [days]):
                own.append(_period(point, each.month, left, Edition(each.file_name, each.revision)))
        # A file of unknown date must not open the way to those that were too old before it.
        revision = self._edition.revision or max((each.revision for each in replaced), default="")
        own.append(_period(point, month, days, self._edition._replace(revision=revision)))

    def save(self) -> None:
        delete_rows(GridPeriod.objects.filter(pk__among=self._gone))
        self._gone = []
        GridPeriod.objects.bulk_create(
            each for own in self._periods.values() for each in own if not each.pk
        )

    def _earlier(self, point: str) -> list[GridPeriod]:
        """Not this file's own: two of its records for the same days contradict each other."""
        return [
            each
            for each in self._periods[point]
            if (each.pk and each.pk <= self._newest) or each.file_name != self._edition.file_name
        ]


def _period(point: str, month: date, days: Days, edition: Edition) -> GridPeriod:
    return GridPeriod(
        supply_point=point, month=month, start_date=days[0], end_date=days[1], **edition._asdict()
    )
