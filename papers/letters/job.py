from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import Any

from billing.jobs.base import Job, Tally
from billing.models import Chunk
from billing.models.impacts import notes_text
from billing.queries.buckets import count_by_bucket, in_bucket
from foundation.bulk import batches, insert_rows
from tabular.messages import Message, Refused, message

from .. import volumes
from ..models import Letter, Mailing, Route
from .cases import RevisionPair
from .duties import contracts_for, fingerprint
from .recipients import Recipient, Recipients
from .wording import wording_for

_MOST_NOTES = 10
_Place = tuple[int | None, int | None, int | None]  # a volume, a first page, and so many pages


class WritingLetters(Job):
    counts = (*Route.values, "short", "full")
    permission = "papers.add_mailing"

    @property
    def subject(self) -> Mailing:
        return self.run.mailing

    def plan(self, chunk: Chunk) -> Mapping[int, int]:
        return count_by_bucket(contracts_for(self._checked()))

    def work(self, chunk: Chunk, bucket: int) -> Tally:
        supplies = contracts_for(mailing := self._checked()).filter(in_bucket(bucket))
        recipients, piles = Recipients(mailing), defaultdict(list)
        rows: list[tuple[Recipient, _Place]] = []
        for each in recipients.among(set(supplies.values_list("contract", "customer"))):
            if each.own:
                piles[each.contract.provider, each.route, each.is_short].append(each)
            else:
                rows.append((each, (None, None, None)))
        for (_, route, is_short), pile in piles.items():
            pile.sort(key=lambda each: (each.customer.postal_code, each.customer.pk))
            for number, batch in enumerate(batches(pile, volumes.MOST_ITEMS), 1):
                name = f"{route}-{'short' if is_short else 'full'}-{bucket:04}-{number}"
                rows += self._print(batch, name)
        if values := [self._row(*each) for each in rows]:
            insert_rows(Letter, list(values[0]), (list(each.values()) for each in values))
        return _tally([each for each, _ in rows])

    def conclude(self, tallies: Iterable[Tally]) -> dict[str, Any]:
        sums, notes = [], dict[str, Any]()
        for tally in filter(None, tallies):
            sums.append(tally["sums"])
            for key, (note, count) in tally["notes"].items():
                notes.setdefault(key, [note, 0])[1] += count
        commonest = sorted(notes.values(), key=lambda each: -each[1])[:_MOST_NOTES]
        return super().conclude(sums) | {"notes": commonest}

    def _checked(self) -> Mailing:
        mailing = self.subject
        if not mailing.revision or fingerprint(mailing.revision) != mailing.fingerprint:
            raise Refused(message("The revision has changed. Write the letters again."))
        return mailing

    def _print(self, batch: Sequence[Recipient], name: str) -> Iterator[tuple[Recipient, _Place]]:
        from ..drawing.letters import Stationery
        from ..drawing.sheet import Sheets

        provider, is_short = batch[0].contract.provider, batch[0].is_short
        sheets = Sheets(str(self.subject.terms), provider.name)
        written: list[tuple[Recipient, int, int]] = []

        @cache
        def stationery(pair: RevisionPair, plans: Any, lines: int) -> Stationery:
            own = wording_for(
                self.subject, pair.change, pair.sheets, provider, plans, is_short=is_short
            )
            return Stationery(sheets, own, f"form{len(written)}", lines)

        for each in batch:
            assert each.own is not None
            first, lines = sheets.pages, Stationery.lines_needed(each.own)
            faults = stationery(each.pair, each.plans, lines).write(each.own)
            written.append(
                (each._replace(notes=[*each.notes, *faults]), first + 1, sheets.pages - first)
            )
        volume = volumes.store(self.run, provider, name, sheets, len(batch))
        return ((each, (volume.pk, page, pages)) for each, page, pages in written)

    def _row(self, found: Recipient, place: _Place) -> dict[str, Any]:
        customer, example = found.customer, found.example
        return {
            "mailing": self.subject.pk,
            "contract": found.contract.pk,
            "customer": customer.pk,
            "route": found.route.value,
            "form": _form_of(found),
            "plans": found.looked_at,
            "name": f"{customer.name} {customer.honorific}",
            "postal_code": customer.postal_code,
            "address": customer.address,
            "email": customer.email if found.route == Route.EMAIL else "",
            "before": example and example.before,
            "after": example and example.after,
            **dict(zip(("volume", "page", "pages"), place, strict=True)),
            "notes": notes_text(list(found.notes)),
        }


def _form_of(found: Recipient) -> str:
    return "" if not found.own else "short" if found.is_short else "full"


def _tally(found: Sequence[Recipient]) -> Tally:
    sums = Counter(name for each in found for name in (each.route.value, _form_of(each)) if name)
    notes: dict[str, list[Any]] = {}
    said: Iterator[Message] = (note for each in found for note in each.notes)
    for note in said:
        notes.setdefault(note.template, [note.to_json(), 0])[1] += 1
    return {"sums": sums, "notes": notes}
