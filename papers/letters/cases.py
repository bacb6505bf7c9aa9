"""Which of a contract's periods a letter compares, and under which two revisions."""

from collections.abc import Collection, Iterator, Sequence
from datetime import date
from functools import cached_property
from typing import NamedTuple

from billing.queries.examples import Household, households
from customers.queries.pricing import as_supply
from customers.queries.supplies import Period, with_days
from tariffs.models import Revision
from tariffs.queries.rate_book import trial_sheet
from tariffs.queries.revisions import content
from tariffs.rating.months import ONE_DAY

from .changes import Change, Plan, usual_sheet


class RevisionPair:
    """`earlier` is of other terms for those who come over with the change."""

    def __init__(self, earlier: Revision, revision: Revision, month: date) -> None:
        self._sides, self._month = (earlier, revision), month
        self.change = Change(content(earlier), content(revision))
        old, new = (usual_sheet(trial_sheet(each, month)) for each in self._sides)
        self.sheets = old, new
        self._affected: dict[tuple[Plan, Plan], bool] = {}

    def affects(self, plans: tuple[Plan, Plan]) -> bool:
        if plans not in self._affected:
            self._affected[plans] = self.change.affects(*plans)
        return self._affected[plans]

    @cached_property
    def households(self) -> dict[str, Household]:
        earlier, revision = self._sides
        is_own = earlier.terms_id == revision.terms_id
        return {e.key: e for e in households(earlier, revision, self._month)} if is_own else {}


class Case(NamedTuple):
    before: Period
    after: Period
    days: tuple[date, date]  # on which the contract's own values are looked up

    @property
    def plans(self) -> tuple[Plan, Plan]:
        before, after = (Plan(e.contract_type, as_supply(e).options) for e in self[:2])
        return before, after


def coming(periods: Sequence[Period], terms_id: int, day: date) -> list[Period]:
    return [e for days, e in with_days(periods) if e.terms_id == terms_id and days[1] >= day]


def cases_of(periods: Sequence[Period], own: Sequence[Period], change: Change) -> Iterator[Case]:
    """One for each of `own`: a customer's periods under the revision.

    A change of plan is part of the revision if it comes with it, or is to a plan that it adds.
    """
    day = change.new.effective
    eves = (e for days, e in with_days(periods) if days[0] <= day - ONE_DAY <= days[1])
    eve = next((each for each in eves if each.customer_id == own[0].customer_id), None)
    priced = [each for each in own if each.contract_type in change.new.contract_types] or own[:1]
    for after in priced:
        is_part = after is priced[0] or after.contract_type not in change.old.contract_types
        before = eve if eve and is_part and eve.plan != after.plan else after
        first = max(day, after.start_date)
        yield Case(
            before, after, (day - ONE_DAY if eve and before.start_date <= day else first, first)
        )


def plans_text(periods: Collection[Period]) -> str:
    """As `duties` looks them up."""
    return "".join(f"|{each.contract_type} {each.options}|" for each in periods)
