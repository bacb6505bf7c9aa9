"""Finds the events of the audit trail that caused each correction."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from functools import cache, cached_property

from audit.models import Action, Event
from customers.days import touch
from customers.models import ContractValue, IntervalDay, OneOff, PastDemand, contract_parent
from foundation.actors import Channel
from tariffs.models.prices import SPOT_SUBJECT, trade_subject
from tariffs.rating.months import months_from
from tariffs.rating.needs import FuelWindow, Need, SpotWindow
from tariffs.rating.pricing import CALCULATION_VERSION
from tariffs.rating.tax import tax_within

from ..models import Bill, Calculation
from ..owing import Band
from ..queries.sheets import (
    from_parts_on,
    parts_in,
    stored_sheet,
    use_by_band,
    with_their_corrections,
)
from ..queries.versions import Version

_REVISION_ACTIONS = (
    Action.PUBLISHED,
    Action.PUBLISHED_UNAPPROVED,
    Action.SELF_APPROVED,
    Action.WITHDRAWN,
)
_MOST_CAUSES = 20
_DAY_KIND, _BILL_KIND = IntervalDay._meta.label_lower, Bill._meta.label_lower
# What an upgrade can mend. Events are kept as written, so these are in both languages.
_UPGRADES = {
    "tax": "消費税の端数処理を請求書ごとに1回としました。 "
    "Tax is now rounded once for each invoice.",
    "sen": "期間を分けた計算で、変わらない基本料金の1銭が失われないようにしました。 "
    "A split period no longer loses a sen of a monthly charge that did not change.",
    "holidays": "国民の祝日が変わりました。 The national holidays have changed.",
    "accounts": "お客さま・期間・請求月・請求しない額を、使用した日に合わせました。 "
    "A bill's customer, period, month and waiver now follow its days.",
}


class Causes:
    """For one batch of drafts. Their price sheets must be stored already."""

    def __init__(self, drafts: Iterable[Version], bands: Mapping[int, Mapping[Band, int]]) -> None:
        self._pairs = [(each, each.corrects) for each in drafts if each.corrects]
        self._bands = bands
        self._since = min((before.last_event_id for _, before in self._pairs), default=0)
        self._tariff_events = cache(_tariff_events)
        self._spot_events = cache(_spot_events)
        self._upgrade = cache(_upgrade_event)
        self._waiving = cache(_waiving_event)

    def fill_in(self) -> None:
        of_inputs = cache(self._events_of_inputs)  # on `self`, it would make a cycle of the chunk
        for draft, before in self._pairs:
            old, new = from_parts_on(before.figures.inputs), from_parts_on(draft.figures.inputs)
            found = of_inputs(old, new, before.last_event_id) + self._of_contract(draft, before)
            found = found[:_MOST_CAUSES] or self._guess(draft, before)
            if _has_tax_cut_twice(before) and not (draft.is_cancellation or draft.is_reissue):
                found = [*found, self._upgrade("tax")]
            draft.causes = " ".join(map(str, sorted(set(found))))

    def _of_contract(self, draft: Version, before: Version) -> list[int]:
        if not (events := self._by_contract.get(draft.contract_id)):
            return []
        since = before.last_event_id
        return [e.pk for e in events if e.pk > since and self._concerns(e, draft, before)]

    def _events_of_inputs(self, old: str, new: str, since: int) -> list[int]:
        """Those of the tariff side, by what the two versions were priced from."""
        before, after = parts_in(old), parts_in(new)
        digests = (frozenset(part["sheet"] for part in each) for each in (before, after))
        found = self._tariff_events(*digests, since) if old and new else []
        if [e.get("measured") for e in before] != [e.get("measured") for e in after]:
            return [*found, *self._spot_events(since)]
        return found

    def _guess(self, draft: Version, before: Version) -> list[int]:
        """Where no event is about this bill's own inputs."""
        old, new = (use_by_band(each.figures.inputs) for each in (before, draft))
        if old != new and sum(old.values()) == sum(new.values()):
            return [self._upgrade("holidays")]
        is_old = before.figures.method < CALCULATION_VERSION
        if is_old and len(parts_in(draft.figures.inputs)) > 1 and draft.days == before.days:
            return [self._upgrade("sen")]
        if (
            draft.total_waived != before.total_waived
            and draft.figures.total == before.figures.total
        ):
            bands = self._bands.get(draft.contract_id, {})
            runs = [run for band, run in bands.items() if touch(band[:2], draft.days)]
            return [*map(self._waiving, runs), *([self._upgrade("accounts")] if is_old else [])]
        if is_old and (draft.is_cancellation or draft.is_shared):
            return [self._upgrade("accounts")]
        if is_old and draft.figures.total == before.figures.total:
            return [] if _has_tax_cut_twice(before) else [self._upgrade("accounts")]
        # New rows that come in bulk have no event but their file's.
        return [pk for pk in self._last_import if pk > before.last_event_id]

    def _concerns(self, event: Event, draft: Version, before: Version) -> bool:
        if event.kind == _DAY_KIND:
            day = self._days[event.subject]
            return day <= draft.end_date and (day >= draft.start_date or _resized(draft, before))
        if event.kind == _BILL_KIND:  # asking for a reissue
            return event.action == Action.CHANGED and event.subject == f"bill:{before.id}"
        if event.kind == OneOff._meta.label_lower:
            return _one_offs(draft) != _one_offs(before) and _names_month(event, draft.month)
        if event.kind == ContractValue._meta.label_lower:
            return _of_parts(draft, "values") != _of_parts(before, "values")
        if event.kind == PastDemand._meta.label_lower:
            return _resized(draft, before)
        if event.kind != "customers.reading":
            return event.kind == "customers.supply"
        if event.subject == f"reading:{draft.reading_id}":
            return True
        # Another reading can only have set this one's contract power.
        fields = {change["field"] for change in event.changes}
        return bool(fields & {"demand", "is_void"}) and _resized(draft, before)

    @cached_property
    def _by_contract(self) -> dict[int, list[Event]]:
        parents = {contract_parent(each.contract_id): each.contract_id for each, _ in self._pairs}
        events: dict[int, list[Event]] = defaultdict(list)
        for event in Event.objects.filter(parent__among=parents, pk__gt=self._since):
            events[parents[event.parent]].append(event)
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


def _resized(draft: Version, before: Version) -> bool:
    return _of_parts(draft, "size") != _of_parts(before, "size")


def _of_parts(bill: Version, key: str) -> list[object]:
    return [part.get(key) for part in parts_in(bill.figures.inputs)]


def _one_offs(bill: Version) -> object:
    return json.loads(bill.figures.inputs or "{}").get("one_offs")


def _names_month(event: Event, month: date) -> bool:
    left = any(change["old"] == f"{month:%Y-%m}" for change in event.changes)
    return left or f" {month:%Y-%m} " in event.label


def _spot_events(since: int) -> list[int]:
    return list(
        Event.objects.filter(subject=SPOT_SUBJECT, pk__gt=since).values_list("pk", flat=True)
    )


def _has_tax_cut_twice(issued: Version) -> bool:
    figures = issued.figures
    return figures.method == 1 and figures.tax != tax_within(figures.total, figures.tax_rate)


def _upgrade_event(name: str) -> int:
    """Recorded when it first corrects a bill, so an upgrade that mends nothing leaves no trace."""
    subject = f"upgrade:{name}"
    event = Event.objects.filter(subject=subject).last() or Event.objects.create(
        actor="system",
        channel=Channel.SYSTEM,
        action=Action.CHANGED,
        kind=Calculation._meta.label_lower,
        subject=subject,
        label="Yakkan の更新 / Upgrade of Yakkan",
        reason=_UPGRADES[name],
    )
    return event.pk


def _waiving_event(run_id: int) -> int:
    return Event.objects.filter(subject=f"run:{run_id}").earliest("pk").pk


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
    events = later.filter(subject__in=prices)
    if came_or_went:
        revisions = [f"revision:{pk}" for pk in with_their_corrections(came_or_went)]
        events |= later.filter(subject__in=revisions, action__in=_REVISION_ACTIONS)
    return list(events.values_list("pk", flat=True))


def _subjects(need: Need) -> Iterator[str]:
    yield SPOT_SUBJECT if isinstance(need, SpotWindow) else need.key
    if isinstance(need, SpotWindow) and need.stand_in:
        yield need.stand_in.key
    if isinstance(need, FuelWindow):
        months: Iterable[date] = months_from(need.first, need.last)
        yield from map(trade_subject, months)
