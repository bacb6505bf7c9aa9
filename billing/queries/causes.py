"""The events of the audit trail that caused a correction."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from datetime import date
from functools import cached_property

from audit.models import Action, Event
from audit.trail import Change
from customers.models import IntervalDay, contract_parent
from customers.queries.pricing import Billable
from tariffs.models.prices import SPOT_SUBJECT, trade_subject
from tariffs.rating.months import months_from
from tariffs.rating.needs import FuelWindow, Need, SpotWindow

from .sheets import digests_in, parts_in, stored_sheet, with_their_corrections

_REVISION_ACTIONS = (Action.PUBLISHED, Action.PUBLISHED_UNAPPROVED, Action.WITHDRAWN)
_MOST_CAUSES = 20
_PROSE = ("reason", "source", "assumed", "clauses")
_DAY_KIND = IntervalDay._meta.label_lower


class Causes:
    """For one batch of corrections. The sheets of their new versions must be stored already."""

    def __init__(self, contract_ids: Collection[int], since_event: int) -> None:
        self._parents = [contract_parent(each) for each in contract_ids]
        self._since = since_event
        self._by_sheets: dict[tuple[frozenset[str], frozenset[str], int], list[int]] = {}

    def of(self, billable: Billable, before: str, after: str, since: int) -> str:
        """`before` and `after` are the versions' inputs; `since` is the last event before."""
        key = (digests_in(before), digests_in(after), since)
        if key not in self._by_sheets:
            self._by_sheets[key] = _tariff_events(*key) if before and after else []
        own = [
            event.pk
            for event in self._by_contract[contract_parent(billable.contract_id)]
            if event.pk > since and self._concerns(event, billable, before, after)
        ]
        found = [*self._by_sheets[key], *own][:_MOST_CAUSES]
        # New rows that come in bulk have no event but their file's.
        return " ".join(map(str, sorted(found or [pk for pk in self._last_import if pk > since])))

    def _concerns(self, event: Event, billable: Billable, before: str, after: str) -> bool:
        start, end = billable.reading.start, billable.reading.end
        if event.kind == _DAY_KIND:
            day = self._days[event.subject]
            return day <= end and (day >= start or _sizes(before) != _sizes(after))
        if event.kind != "customers.reading":
            return event.kind != "customers.contract"  # which holds names, and never a figure
        if event.subject == f"reading:{billable.reading_id}":
            return True
        # Another reading can only have set this one's contract power.
        fields = {change["field"] for change in event.changes}
        return bool(fields & {"demand", "is_void"}) and _sizes(before) != _sizes(after)

    @cached_property
    def _by_contract(self) -> dict[str, list[Event]]:
        events: dict[str, list[Event]] = defaultdict(list)
        for event in Event.objects.filter(parent__among=self._parents, pk__gt=self._since):
            events[event.parent].append(event)
        return events

    @cached_property
    def _days(self) -> dict[str, date]:
        events = (event for each in self._by_contract.values() for event in each)
        keys = [int(each.subject.partition(":")[2]) for each in events if each.kind == _DAY_KIND]
        days = IntervalDay.objects.filter(pk__among=keys).values_list("pk", "date")
        return {f"intervalday:{pk}": day for pk, day in days}

    @cached_property
    def _last_import(self) -> list[int]:
        files = Event.objects.filter(subject__in=("import:reading", "import:intervalday"))
        return list(files.values_list("pk", flat=True)[:1])


def _sizes(inputs: str) -> list[object]:
    return [part.get("size") for part in parts_in(inputs)]


def _tariff_events(before: frozenset[str], after: frozenset[str], since: int) -> list[int]:
    old, new = ([stored_sheet(digest) for digest in each] for each in (before, after))
    old_prices = {key: figures for sheet in old for key, figures in sheet.prices.items()}
    prices = {
        subject
        for sheet in new
        for need in sheet.tariff.needs(sheet.month)
        if need.key in old_prices and old_prices[need.key] != sheet.prices.get(need.key)
        for subject in _subjects(need)
    }
    came_or_went = {sheet.revision_id for sheet in new} ^ {sheet.revision_id for sheet in old}
    later = Event.objects.filter(pk__gt=since).order_by()
    events = later.filter(subject__in=prices) | later.filter(
        subject__in=[f"revision:{pk}" for pk in with_their_corrections(came_or_went)],
        action__in=_REVISION_ACTIONS,
    )
    return list(events.values_list("pk", flat=True))


def _subjects(need: Need) -> Iterator[str]:
    yield SPOT_SUBJECT if isinstance(need, SpotWindow) else need.key
    if isinstance(need, FuelWindow):
        months: Iterable[date] = months_from(need.first, need.last)
        yield from map(trade_subject, months)


def events_named(causes: Iterable[str]) -> dict[str, list[Event]]:
    """Each value of `Bill.causes` as its events, oldest first."""
    keys = {text: [int(key) for key in text.split()] for text in causes}
    wanted = {key for each in keys.values() for key in each}
    events = {each.pk: each for each in Event.objects.filter(pk__among=wanted)} if wanted else {}
    return {text: [events[key] for key in each] for text, each in keys.items()}


def changed_figures(event: Event) -> list[Change]:
    """Without the prose of a revision, which never changes a bill."""
    return [each for each in event.changes if each["field"].partition(".")[0] not in _PROSE]
