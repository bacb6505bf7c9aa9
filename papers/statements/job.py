from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from billing.jobs.base import Job, Tally
from billing.models import Bill, Chunk
from billing.models.bills import BillQuerySet
from billing.models.impacts import notes_text
from billing.queries.bill_texts import MOST_PREFETCHED, texts_of
from billing.queries.buckets import count_by_bucket, in_bucket
from billing.queries.months import bills_of

from .. import volumes
from ..models import Printing, Route

_Envelope = list[int]  # the keys of one customer's bills


class PrintingStatements(Job):
    """Its buckets are ranges of customers, so that each one's bills share an envelope."""

    counts = ("statements", "covers", "no_address", "noted")
    permission = "papers.add_printing"

    @property
    def subject(self) -> Printing:
        return Printing(pk=self.run.pk)

    def plan(self, chunk: Chunk) -> Mapping[int, int]:
        return count_by_bucket(self._bills(), "customer_id")

    def work(self, chunk: Chunk, bucket: int) -> Tally:
        rows = self._bills().filter(in_bucket(bucket, "customer__id"))
        rows = rows.order_by(
            "customer__postal_code", "customer_id", "contract__number", "start_date"
        )
        piles: dict[tuple[int, Route], dict[int, _Envelope]] = defaultdict(dict)
        for pk, provider, customer, address in rows.values_list(
            "pk", "provider", "customer", "customer__address"
        ):
            route = Route.POST if address else Route.NO_ADDRESS
            piles[provider, route].setdefault(customer, []).append(pk)
        tally: Counter[str] = Counter()
        for (_, route), pile in piles.items():
            for number, keys in enumerate(_in_volumes(list(pile.values())), 1):
                tally += self._print(keys, f"{route}-{bucket:04}-{number}")
                tally["no_address"] += len(keys) * (route == Route.NO_ADDRESS)
        return tally

    def _bills(self) -> BillQuerySet:
        bills = bills_of(self.run.month, self.run.provider_id).standing()
        if self.run.issued_from:
            bills = bills.filter(entry__issued_at__date__gte=self.run.issued_from)
        return bills.exclude(is_cancellation=True, version=1)

    def _print(self, keys: Sequence[int], name: str) -> Counter[str]:
        from ..drawing.sheet import Sheets
        from ..drawing.statements import draw_cover, draw_statement

        rows = Bill.objects.filter(pk__among=keys).for_pages()
        found = {each.pk: each for each in rows.iterator(MOST_PREFETCHED)}
        bills = [found[pk] for pk in keys]
        provider, tally, listing = bills[0].provider, Counter(statements=len(bills)), []
        sheets = Sheets(f"{self.run.month:%Y-%m}", provider.name)
        for _, group in groupby(texts_of(bills), lambda each: each.bill.customer_id):
            texts, envelope = list(group), sheets.pages + 1
            if len(texts) > 1:
                draw_cover(sheets, texts)
                tally["covers"] += 1
            for text in texts:
                bill, first = text.bill, sheets.pages
                draw_statement(sheets, text)
                faults = sheets.take_faults()
                tally["noted"] += bool(faults)
                about = (
                    bill.contract.number,
                    bill.customer.code,
                    bill.number,
                    bill.version,
                    bill.owed.total,
                )
                listing.append(
                    (*about, envelope, first + 1, sheets.pages - first, notes_text(faults))
                )
        volumes.store(self.run, provider, name, sheets, len(bills), listing=listing)
        return tally


def _in_volumes(envelopes: Sequence[_Envelope]) -> Iterator[list[int]]:
    keys: list[int] = []
    for envelope in envelopes:
        keys += envelope
        if len(keys) >= volumes.MOST_ITEMS:
            yield keys
            keys = []
    if keys:
        yield keys
