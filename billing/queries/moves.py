"""What a move would make of each contract: its day, its cost, or why it cannot go."""

from collections.abc import Collection, Iterator, Sequence
from datetime import date, timedelta
from functools import cache, cached_property
from itertools import pairwise
from typing import NamedTuple

from django.db.models import Exists, OuterRef, QuerySet

from customers.models import Contract, Reading, Supply
from customers.queries.catalogue import Catalogue
from customers.queries.pricing import Billable, as_supply, billables
from customers.queries.readings import latest_of
from customers.queries.supplies import Period, on_plan_from, periods_of, supplies_from, with_days
from tabular.messages import Message, Refused, message
from tariffs.models import Revision, Terms
from tariffs.queries.rate_book import RateBook, trial_sheet
from tariffs.queries.revisions import content, in_force
from tariffs.rating.holds import Cause, Held
from tariffs.rating.months import ONE_DAY, add_months, day_in, month_of
from tariffs.rating.periods import billing_month
from tariffs.rating.revisions import Tariff
from tariffs.rating.sizes import read_size
from tariffs.rating.values import Commodity

from ..models import Bill, Move, MovedContract, Standing
from .examples import as_if
from .figures import Figures

# A meter that was read this little before its usual day is not read on that day too.
_READ_EARLY = timedelta(days=10)


class Prospect(NamedTuple):
    contract_id: int
    customer_id: int
    periods: Sequence[Period]
    moved: Sequence[Period] = ()  # empty if it cannot move
    day: date | None = None
    before: Figures | None = None
    after: Figures | None = None
    notes: Sequence[Message] = ()


def supplies_to_move(move: Move) -> QuerySet[Supply]:
    supplies = supplies_from(move.day, move.terms_id).filter(contract_type=move.contract_type)
    provider = move.run.provider_id
    return supplies.filter(contract__provider=provider) if provider else supplies


def destination(move: Move) -> Revision:
    """The revision that takes them. A draft would not do: their bills would be held."""
    if (move.terms_id, move.contract_type) == (move.to_terms_id, move.to_type):
        raise Refused(message("That is the plan that they are on."))
    if move.terms.commodity != move.to_terms.commodity:
        raise Refused(message("Electricity and gas contracts cannot change places."))
    catalogue = Catalogue()
    if not catalogue.has_plan(move.terms_id, move.contract_type):
        raise Refused(_lacks(move.terms, move.contract_type, move.day))
    revision = in_force(move.to_terms, move.day)
    later = move.to_terms.revisions.published().filter(effective_date__gt=move.day)
    for each in (revision, *later):
        if each is None or move.to_type not in content(each).contract_types:
            raise Refused(
                _lacks(move.to_terms, move.to_type, each.effective_date if each else move.day)
            )
    if catalogue.is_closed(move.to_terms_id, move.to_type, move.day):
        raise Refused(message("The contract type “{key}” is closed.", key=move.to_type))
    assert revision is not None
    return revision


def _lacks(terms: Terms, key: str, day: date) -> Message:
    return message(
        "The published terms “{terms}” have no contract type “{key}” on {day}.",
        terms=terms.code,
        key=key,
        day=day,
    )


class Prospects:
    def __init__(self, move: Move) -> None:
        self.move, self.catalogue = move, Catalogue()
        self.old, self.new = (move.terms_id, move.contract_type), (move.to_terms_id, move.to_type)
        self.revision = destination(move)
        self.tariff = content(self.revision)
        earlier = move.terms.revisions.published().filter(effective_date__lte=move.day)
        self.left = next((e for e in earlier if self.old[1] in content(e).contract_types), None)
        self._sheet, self._book = cache(trial_sheet), RateBook()

    @cached_property
    def _trial(self) -> Tariff:
        """The new plan under the old one's key, so that readings come with what it needs."""
        own = self.tariff.adjustments_of(self.new[1])
        return self.tariff.model_copy(
            update={
                "contract_types": {self.old[1]: self.tariff.contract_types[self.new[1]]},
                "adjustments": {key: each.model_copy(update={"only": ()}) for key, each in own},
                "transitional": (),
            }
        )

    def of(self, contract_ids: Collection[int]) -> Iterator[Prospect]:
        periods = periods_of(contract_ids)
        contracts = Contract.objects.filter(pk__among=contract_ids)
        latest = {e.contract_id: e for e in billables(latest_of(contract_ids), self._trial)}
        readings = Reading.objects.filter(contract__among=contract_ids, is_void=False)
        around = readings.filter(
            start_date__lte=self.move.day, end_date__gte=self.move.day - ONE_DAY
        )
        read = {
            row[0]: row[1:]
            for row in around.order_by("end_date").values_list("contract", "start_date", "end_date")
        }
        issued = Bill.objects.standing().filter(
            contract__among=contract_ids, end_date__gte=self.move.day
        )
        billed = dict(issued.order_by("end_date").values_list("contract", "end_date"))
        for pk, provider in contracts.values_list("pk", "provider"):
            found = self._prospect(pk, provider, periods[pk], latest.get(pk), read.get(pk))
            if found.moved and found.day and billed.get(pk, date.min) >= found.day:
                note = message("Bills that have been issued will get corrections.")
                found = found._replace(notes=[*found.notes, note])
            yield found

    def _prospect(
        self,
        pk: int,
        provider: int,
        periods: list[Period],
        latest: Billable | None,
        read: tuple[date, date] | None,
    ) -> Prospect:
        own = [
            (days, e)
            for days, e in with_days(periods)
            if e.plan == self.old and days[1] >= self.move.day
        ]
        found = Prospect(pk, own[0][1].customer_id, periods)
        day, upcoming = self.move.day, self._next_start(own[0][1], latest, read)
        if self.move.at_next_reading and own[0][1].start_date < day:
            if upcoming is None:
                return found._replace(
                    notes=[message("It has no reading day, and has not been read.")]
                )
            day = upcoming
        if not (rows := [each for days, each in own if days[1] >= day]):
            return found._replace(notes=[message("It leaves the plan before {day}.", day=day)])
        found = found._replace(day=(first := max(day, rows[0].start_date)))
        if upcoming and first < upcoming:
            period = read[0] if read else first - ONE_DAY, upcoming - ONE_DAY
        else:  # it ends a month on
            period = first, day_in(add_months(month_of(first), 1), first.day) - ONE_DAY
        if cause := next(self._obstacles(provider, rows, first, period), None):
            return found._replace(notes=[cause])
        moved = on_plan_from(periods, self.old, self.new, day)
        notes = self.catalogue.unknown_options(self.new[0], rows[0].options)
        return self._priced(found._replace(moved=moved, notes=notes), rows[0], latest, first)

    def _next_start(
        self, row: Period, latest: Billable | None, read: tuple[date, date] | None
    ) -> date | None:
        """Of a period, from the move's day on. One of gas starts the day after its reading."""
        day: date = self.move.day
        if read:
            return day if read[0] == day else read[1] + ONE_DAY
        after = ONE_DAY * (self.move.terms.commodity == Commodity.GAS)
        if not (
            usual := row.reading_day or (latest and (latest.reading.end + ONE_DAY - after).day)
        ):
            return None
        starts = (day_in(add_months(month_of(day), ahead), usual) + after for ahead in range(-1, 3))
        if latest and latest.reading.end < day:
            day = max(day, latest.reading.end + _READ_EARLY)
        return next(each for each in starts if each >= day)

    def _obstacles(
        self, provider: int, rows: Sequence[Period], day: date, period: tuple[date, date]
    ) -> Iterator[Message]:
        """`period` is that of the bill which has `day`, its first on the new plan."""
        if fault := self.catalogue.offer_fault(provider, self.new[0]):
            yield fault.cause
        # A period that goes on from one before it brings no new customer.
        newcomers = (b for a, b in pairwise(rows) if a.customer_id != b.customer_id)
        if self.catalogue.is_closed(*self.new, max([day, *(e.start_date for e in newcomers)])):
            yield message("The contract type “{key}” is closed.", key=self.new[1])
        if not self._is_priced(day, *period):
            yield message(
                "The bill that has {day} falls under a revision without the new contract type. "
                "Move it from a later reading.",
                day=day,
            )
        table = self.tariff.contract_types[self.new[1]]
        for size in (read_size(row.size) if row.size else None for row in rows):
            if problem := table.size_problem(size, self.tariff.is_gas):
                yield problem

    def _is_priced(self, day: date, start: date, end: date) -> bool:
        """A revision may be in force, and yet not reach that bill."""
        month = billing_month(Commodity(self.move.terms.commodity), end)
        tariffs = (each.tariff for each in self._book.sheets_for(self.new[0], month))
        tariff = next((each for each in tariffs if each.reaches(month, start, day)), None)
        return tariff is not None and self.new[1] in tariff.contract_types

    def _priced(self, found: Prospect, row: Period, latest: Billable | None, day: date) -> Prospect:
        """Its latest reading shows the cost, and whether it has what the new plan needs."""
        if latest is None or self.left is None:
            return found._replace(notes=[*found.notes, message("It has no reading to price.")])
        latest = latest._replace(customer_ids=[row.customer_id] * len(latest.supplies))
        old, month = as_supply(row), latest.reading.month
        new = old._replace(terms=self.new[0], contract_type=self.new[1])
        before = as_if(
            latest, old, self._sheet(self.left, month), max(day - ONE_DAY, row.start_date)
        )
        after = as_if(latest, new, self._sheet(self.revision, month), day)
        if isinstance(after, Held):
            is_its_own = after.cause in (Cause.VALUE, Cause.METERING, Cause.CONTRACT)
            if is_its_own and not (isinstance(before, Held) and before.reason == after.reason):
                return found._replace(moved=(), notes=[after.reason])
            return found._replace(notes=[*found.notes, after.reason])
        if isinstance(before, Held):
            return found._replace(after=after, notes=[*found.notes, before.reason])
        return found._replace(before=before, after=after)


def billed_since(move: Move) -> QuerySet[MovedContract]:
    """Those whose days on the new plan are on an issued bill."""
    bills = Bill.objects.issued().filter(
        contract=OuterRef("contract"), end_date__gte=OuterRef("day"), pk__gt=OuterRef("newest_bill")
    )
    return MovedContract.objects.filter(Exists(bills), run=move.run_id, standing=Standing.MOVED)
