"""Who is asked to pay: from what readings cost to the drafts that their bills should have."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from itertools import count, filterfalse

from audit.models import Event
from customers.days import count_shared
from foundation.bulk import newest_key

from ..models.bills import BillQuerySet
from ..numbers import BLOCK, number_of, serial_without_reading
from ..owing import Band, waived_on
from ..queries.figures import Cost
from ..queries.versions import Version, latest_versions
from .causes import Causes
from .versions import replace_drafts


class Drafting:
    """Tell it of each reading, then `save`. A bill that it is told nothing of keeps no draft."""

    def __init__(self, run_id: int, stored: BillQuerySet) -> None:
        self._run_id, self._last_event_id = run_id, newest_key(Event)
        self._stored = latest_versions(stored)
        self._by_reading: dict[int, list[Version]] = defaultdict(list)
        for each in self._stored.values():
            if issued := _issued(each):
                self._by_reading[_key(issued.reading_id, issued.contract_id, issued.month)].append(
                    issued
                )
        self._wanted: dict[int, Version] = {}

    def charge(
        self,
        reading_id: int | None,
        contract_id: int,
        provider_id: int,
        month: date,
        costs: Sequence[Cost],
    ) -> None:
        """Any bill of the reading that none of `costs` goes on with is cancelled."""
        key = _key(reading_id, contract_id, month)
        issued = list(self._by_reading.get(key, ()))
        serials = _free_serials(key, issued)
        for cost in costs:
            before = _take_own(issued, cost) if issued else None
            serial = before.serial if before else next(serials)
            self._wanted[serial] = Version(
                serial,
                before.version + 1 if before else 1,
                before.number if before else number_of(serial, month),
                reading_id,
                contract_id,
                provider_id,
                cost.customer_id,
                cost.terms_id,
                month,
                cost.start,
                cost.end,
                len(costs) > 1,
                self._run_id,
                self._last_event_id,
                cost.figures,
                corrects=before,
            )
        for before in issued:
            cancellation = following(before, self._run_id, self._last_event_id)
            cancellation.figures, cancellation.total_waived = before.figures.cancelled(), 0
            self._wanted[before.serial] = cancellation

    def waive(self, bands: Mapping[int, Mapping[Band, int]]) -> None:
        """It must have been told of every reading that shares a waiver with another of its own."""
        standing = filter(None, map(_issued, self._stored.values()))
        by_contract = defaultdict(list)
        for each in ({each.serial: each for each in standing} | self._wanted).values():
            if each.contract_id in bands and each.reading_id and not each.is_cancellation:
                by_contract[each.contract_id].append(each)
        for contract_id, versions in by_contract.items():
            versions.sort(key=lambda each: each.days)
            charged = [(each.days, each.figures.for_supply) for each in versions]
            waived = waived_on(charged, list(bands[contract_id]))
            for each, amount in zip(versions, waived, strict=True):
                if each.is_draft:
                    each.total_waived = amount

    def save(self, bands: Mapping[int, Mapping[Band, int]]) -> tuple[list[Version], Counter[str]]:
        """Gives the drafts, and counts those that are new or say something else."""
        tally: Counter[str] = Counter()
        kept: list[Version] = []
        new: list[Version] = []
        for wanted, stored in self._drafts():
            if stored and wanted.says_the_same(stored):
                if wanted.figures.inputs == stored.figures.inputs and (
                    wanted.figures.method == stored.figures.method
                ):
                    kept.append(stored)
                    continue
                # The charge is the same, so the review that it has had still counts.
                wanted.run_id = stored.run_id
                wanted.flags, wanted.released_by = stored.flags, stored.released_by
            else:
                tally[_counted_as(wanted)] += 1
            new.append(wanted)
        Causes(new, bands).fill_in()
        drafted = {each.id for each in self._stored.values() if each.is_draft}
        replace_drafts(drafted - {each.id for each in kept}, new)
        return [*kept, *new], tally

    def _drafts(self) -> Iterator[tuple[Version, Version | None]]:
        """Each that should exist, with the one that does."""
        stored = {serial: each for serial, each in self._stored.items() if each.is_draft}
        for serial, wanted in self._wanted.items():
            if not (wanted.corrects and wanted.says_the_same(wanted.corrects)):
                draft = stored.pop(serial, None)
                wanted.is_reissue = bool(draft and draft.is_reissue)
                yield wanted, draft
        for draft in stored.values():
            if draft.is_reissue and draft.corrects:
                reissue = following(draft.corrects, self._run_id, self._last_event_id)
                yield replace(reissue, is_reissue=True), draft


def following(issued: Version, run_id: int, last_event_id: int) -> Version:
    """The next version, saying the same."""
    return replace(
        issued,
        version=issued.version + 1,
        run_id=run_id,
        last_event_id=last_event_id,
        causes="",
        is_draft=True,
        corrects=issued,
    )


def _key(reading_id: int | None, contract_id: int, month: date) -> int:
    return reading_id or serial_without_reading(contract_id, month)


def _issued(latest: Version) -> Version | None:
    return latest.corrects if latest.is_draft else latest


def _free_serials(key: int, issued: Iterable[Version]) -> Iterator[int]:
    taken = [each.serial for each in issued]
    return filterfalse(taken.__contains__, count(key, BLOCK if key < BLOCK else -BLOCK))


def _take_own(issued: list[Version], cost: Cost) -> Version | None:
    """A bill never passes to another customer."""
    own = [each for each in issued if each.customer_id == cost.customer_id]
    if len(own) > 1:
        own.sort(key=lambda each: -count_shared(each.days, (cost.start, cost.end)))
    if own:
        issued.remove(own[0])
    return own[0] if own else None


def _counted_as(draft: Version) -> str:
    if draft.version == 1:
        return "billed"
    return "cancelled" if draft.is_cancellation else "corrected"
