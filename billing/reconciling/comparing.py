"""Goes through the file, then through the month a bucket at a time, then through the findings."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from django.conf import settings

from customers.models import Contract
from foundation.bulk import batches
from foundation.garbage import collected_afterwards
from tabular import limits
from tabular.messages import Message, Refused, message
from tabular.reading import open_table

from ..exports.rows import BillRow, rows_of
from ..models import Bill
from ..queries.buckets import bucket_of, every_bucket, in_bucket, of_month
from .absences import Absences, of_another_month
from .explaining import Tentative, Votes, explain
from .findings import SIDES, Finding, Group, LikelyCause, Summary
from .pairing import pair
from .spool import Spool
from .theirs import COLUMNS, TheirBill, read_theirs


@contextmanager
def compare(month: date, provider_id: int | None, path: Path) -> Iterator["Comparison"]:
    """Ours are the latest versions, draft or issued, with what is owed on each."""
    with TemporaryFile() as rows, TemporaryFile() as tentatives, TemporaryFile() as findings:
        yield Comparison(month, provider_id, path, (rows, tentatives, findings))


class Comparison:
    def __init__(
        self, month: date, provider_id: int | None, path: Path, scratch: Sequence[IO[bytes]]
    ) -> None:
        self.month = month
        self._own = {"provider": provider_id} if provider_id else {}
        self._rows = Spool[tuple[int, TheirBill]](scratch[0])
        self._tentatives, self._findings = Spool[Tentative](scratch[1]), Spool[Finding](scratch[2])
        self._votes, self._tally = Votes(), Counter[str]()
        self.notes = self._read(path)
        for bucket in every_bucket():
            with collected_afterwards():
                self._compare(bucket)
        groups = self._decide()
        self.summary = Summary._make((*(self._tally[n] for n in Summary._fields[:-1]), groups))

    def findings(self, group: Group) -> Iterator[Finding]:
        return self._findings.pile(group[:3])

    def _read(self, path: Path) -> list[Message]:
        with open_table(path, COLUMNS) as table:
            for batch in batches(read_theirs(table), settings.CHUNK_SIZE):
                named = Contract.objects.filter(number__among={each.contract for each in batch})
                keys = {
                    number: pk
                    for number, pk, provider in named.values_list("number", "pk", "provider")
                    if self._own.get("provider") in (None, provider)
                }
                self._tally.update(rows=len(batch), their_total=sum(e.total for e in batch))
                for their in batch:
                    if their.month and their.month != self.month:
                        self._note(Tentative(of_another_month(their, their.month)))
                    elif pk := keys.get(their.contract):
                        self._rows.add(bucket_of(pk), (pk, their))
                    else:
                        self._note(Tentative(Finding.of(LikelyCause.UNKNOWN_CONTRACT, None, their)))
        return table.notes

    def _compare(self, bucket: int) -> None:
        bills = of_month(Bill.objects.filter(in_bucket(bucket), **self._own), self.month)
        ours: dict[str, list[BillRow]] = defaultdict(list)
        for bill in sorted(rows_of(bills.current()), key=lambda each: each.start_date):
            ours[bill.contract_number].append(bill)
        theirs: dict[str, list[TheirBill]] = defaultdict(list)
        keys: dict[str, int] = {}
        for pk, their in self._rows.pile(bucket):
            keys[their.contract] = pk
            theirs[their.contract].append(their)
            if len(theirs[their.contract]) > limits.RECONCILED_ROWS:
                raise _too_many_rows(their)
        absent = [
            each
            for number in sorted(ours.keys() | theirs.keys())
            for each in self._compare_contract(ours.get(number, []), theirs.get(number, []))
        ]
        if absent:
            absences = Absences(self.month, {keys[e.contract]: e.contract for e, _ in absent})
            for their, otherwise in absent:
                self._note(Tentative(absences.explain(their, otherwise)))

    def _compare_contract(
        self, bills: list[BillRow], rows: list[TheirBill]
    ) -> list[tuple[TheirBill, LikelyCause]]:
        """Gives the rows that have no bill, each with its cause unless a better one is found."""
        charging = [each for each in bills if not each.is_cancellation]
        found, cancelled = pair(charging, rows), len(bills) - len(charging)
        zeros = [each for each in found.theirs if not each.total][:cancelled]
        left = [each for each in found.theirs if each not in zeros]
        tally = self._tally
        tally["matched"] += found.matched + len(zeros)
        tally["reversed"] += found.reversed
        tally["cancelled"] += max(0, cancelled - len(found.theirs))
        tally["our_total"] += sum([each.owed.total for each in charging])
        for bill, their in found.differing:
            self._note(explain(bill, their))
        for bill in found.ours:
            self._note(Tentative(Finding.of(LikelyCause.NOT_IN_FILE, bill, None)))
        for their in found.repeated:
            self._note(Tentative(Finding.of(LikelyCause.REPEATED, None, their)))
        if cancelled:
            cause = LikelyCause.CANCELLED
        else:
            cause = LikelyCause.EXTRA if charging else LikelyCause.UNREAD
        return [(each, cause) for each in left]

    def _note(self, tentative: Tentative) -> None:
        self._votes.add(tentative)
        self._tentatives.add(None, tentative)

    def _decide(self) -> list[Group]:
        counts, sums = Counter[tuple[str, str, str]](), Counter[tuple[str, str, str]]()
        for finding in map(self._votes.decide, self._tentatives.pile(None)):
            key = finding.side, finding.cause, finding.detail
            counts[key] += 1
            sums[key] += finding.difference
            self._findings.add(key, finding)
        groups = (Group(*key, count, sums[key]) for key, count in counts.items())
        return sorted(groups, key=lambda each: (SIDES.index(each.side), -each.bills, each))


def _too_many_rows(their: TheirBill) -> Refused:
    cause = message(
        "The contract {contract} has more than {limit} rows for the month.",
        contract=their.contract,
        limit=limits.RECONCILED_ROWS,
    )
    return Refused(message("Row {row}: {cause}", row=their.row, cause=cause))
