"""Use that comes under a supply point's number goes to the contract that supplied its days."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from datetime import date
from typing import TypeVar

from foundation.bulk import batches
from foundation.reach import within_reach
from tabular.intake import Findings
from tabular.messages import Message, gettext_noop, message
from tariffs.rating.months import count_days

from ..days import Days, joined, touch, without
from ..models import Contract
from ..queries.supply_points import Tenure, tenures_at
from ..rules import Use, use_fault
from .interval_import import IntervalRow
from .reading_import import ReadingImport, ReadingRow

Row = TypeVar("Row", ReadingRow, IntervalRow)

_BATCH = 5_000
_SHORTEST_FULL_PERIOD = 28  # days
_ACROSS = gettext_noop(
    "The supply point {point} was not on one contract throughout {first} to {last}, and its use "
    "cannot be divided exactly. The reading is on {contract}, and is not billed unreviewed: "
    "edit it, and add one for the other days."
)
_CONTESTED = gettext_noop(
    "Two contracts have the supply point {point} from {first} to {last}. The use of those days "
    "goes to the later one, {contract}. End the other."
)
_TIED = gettext_noop(
    "Two contracts have the supply point {point} from the same day, so its use from {first} to "
    "{last} is left out. Mend them, and import the file again."
)
_UNSUPPLIED = gettext_noop(
    "No contract supplies the point {point} from {first} to {last}, so that use is left out."
)
_UNKNOWN = gettext_noop(
    "No contract has the supply point {point}, so its use from {first} to {last} is left out."
)
_MOST_PRESSING_FIRST = (_ACROSS, _TIED, _CONTESTED, _UNSUPPLIED, _UNKNOWN)


class Placing:
    """What cannot be placed refuses nothing, and is told in `warnings`."""

    def __init__(self, findings: Findings) -> None:
        self.has_named_contracts = False
        self._findings = findings
        self._tenures: dict[str, list[Tenure]] = {}
        self._told: dict[tuple[str, str, str], list[Days]] = defaultdict(list)

    @property
    def warnings(self) -> list[Message]:
        told = sorted(self._told.items(), key=lambda each: _MOST_PRESSING_FIRST.index(each[0][0]))
        return [
            Message(template, {"point": point, "contract": contract, "first": first, "last": last})
            for (template, point, contract), spans in told
            for first, last in spans
        ]

    def look_up(self, points: Iterable[str]) -> None:
        """Those of the next batch."""
        self._tenures = tenures_at(set(points))

    def place(self, point: str, days: Days, *, can_divide: bool) -> list[Tenure]:
        """Each contract's part of the days.

        Use is never shared out by guess. Where it cannot be divided, it all goes to the first
        contract, which billing then holds or flags for not having all those days to itself.
        """
        if (tenures := self._tenures.get(point)) is None:
            self._tell(_UNKNOWN, point, days)
            return []
        parts = [each.within(days) for each in tenures if touch(each.days, days)]
        owned = _by_contract(parts)
        if owned and not can_divide and owned[0].days != days:
            self._tell(_ACROSS, point, days, owned[0].number)
            return [owned[0]._replace(days=days)]
        for each in parts:
            if each.is_contested:
                self._tell(_CONTESTED if each.number else _TIED, point, each.days, each.number)
        for left in without([days], [each.days for each in parts]):
            self._tell(_UNSUPPLIED, point, left)
        return owned

    def readings(self, rows: Iterable[tuple[str | None, ReadingRow]]) -> Iterator[ReadingRow]:
        """Each row comes with its supply point, and with "" if it names no contract."""
        for point, row in self._looked_up(rows):
            number, _, use, meter, absent = row
            if point is None:
                yield row
            elif fault := use_fault(use._replace(power_factor=None)):
                field = fault.field and ReadingImport.columns.get(fault.field)
                self._findings.reject(number, field, fault.value, fault.cause)
            else:
                # With no figure of its own, each part takes its use from its half hours.
                figures = (use.quantity, use.demand, use.exported, meter)
                can_divide = all(each is None for each in figures)
                for part in self.place(point, use[:2], can_divide=can_divide):
                    own = use_within(use, part.days)
                    kept = [name for name in absent if getattr(own, name, None) is None]
                    yield number, part.number, own, meter, absent if own is use else kept

    def half_hours(self, rows: Iterable[tuple[str | None, IntervalRow]]) -> Iterator[IntervalRow]:
        """Like `readings`."""
        last: tuple[str, date] | None = None
        parts: list[Tenure] = []
        for point, row in self._looked_up(rows):
            if point is None:
                yield row
                continue
            if last != (point, day := row[2]):
                last, parts = (point, day), self.place(point, (day, day), can_divide=True)
            if parts:
                yield row[0], parts[0].number, day, row[3], row[4]

    def _looked_up(
        self, rows: Iterable[tuple[str | None, Row]]
    ) -> Iterator[tuple[str | None, Row]]:
        """A row that names its contract loses its point, once the two are seen to agree."""
        for batch in batches(rows, _BATCH):
            self.look_up(point for point, row in batch if point and not row[1])
            points = _points_of({row[1] for point, row in batch if point and row[1]})
            for point, row in batch:
                if not row[1]:
                    yield point, row
                elif point and (own := points.get(row[1])) and own != point:
                    cause = message(
                        "The contract {contract} is at the supply point {point}.",
                        contract=row[1],
                        point=own,
                    )
                    self._findings.reject(row[0], "supply_point", point, cause)
                else:
                    self.has_named_contracts = True
                    yield None, row

    def _tell(self, template: str, point: str, days: Days, contract: str = "") -> None:
        key = template, point, contract
        self._told[key] = joined([*self._told[key], days])


def use_within(use: Use, days: Days) -> Use:
    """One contract's part of a period. It is prorated against the whole, if that is a full one."""
    if days == use[:2]:
        return use
    whole = count_days(use.start_date, use.end_date)
    full_days = use.full_days or (whole if whole >= _SHORTEST_FULL_PERIOD else None)
    return use._replace(start_date=days[0], end_date=days[1], full_days=full_days)


def _by_contract(parts: Iterable[Tenure]) -> list[Tenure]:
    """One reading runs on, though only some of its days are contested."""
    spans = defaultdict(list)
    for each in parts:
        if each.number:
            spans[each.contract_id, each.number].append(each.days)
    return sorted(Tenure(days, *key, False) for key, own in spans.items() for days in joined(own))


def _points_of(numbers: Collection[str]) -> dict[str, str]:
    contracts = Contract.objects.filter(number__among=numbers).order_by()
    return dict(within_reach(contracts).values_list("number", "supply_point")) if numbers else {}
