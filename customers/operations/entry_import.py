"""Contracts' own values, one-off charges and past demand in bulk, from a file or the API."""

from collections.abc import Mapping, Sequence
from copy import copy
from typing import Any

from django.db import transaction

from foundation import locks
from foundation.bulk import newest_key
from foundation.reach import reaches
from tabular.intake import Findings, Seen, Tally
from tabular.messages import Message

from ..models import OneOff
from ..queries.catalogue import Catalogue
from . import announcing
from .batches import BatchImport, find_contracts
from .entries import AnyEntry, declared_values, fault_in
from .recording import change_rows, record_created, record_import

# The row's number, the contract's, and the other fields.
EntryRow = tuple[int, str, Mapping[str, Any]]


class EntryImport(BatchImport[EntryRow]):
    """Each row gets an event of its own, since it may be the cause of a correction."""

    batch_size = 1_000
    columns = {"start_date": "from"}

    def __init__(
        self, model: Any, findings: Findings, origin: str, provider_id: int | None = None
    ) -> None:
        super().__init__(findings, origin)
        self._model, self._provider_id = model, provider_id
        self._seen, self._catalogue = Seen(newest_key(model)), Catalogue()

    def write(self, rows: list[EntryRow]) -> None:
        contracts = find_contracts({row[1] for row in rows}, self._provider_id)
        declared = declared_values((pk for pk, _ in contracts.values()), self._catalogue)
        entries = []
        for number, contract, fields in rows:
            if contract not in contracts:
                self.reject_unknown(number, contract)
                continue
            entry = self._model(contract_id=contracts[contract][0], **fields)
            if fault := fault_in(entry, declared[entry.contract_id]):
                self.reject(number, fault)
            else:
                entries.append((number, entry, ("contract_id", *fields)))
        self._store(entries)

    def _store(self, entries: Sequence[tuple[int, Any, tuple[str, ...]]]) -> None:
        first = self._model.identity[0]
        near = self._model.objects.filter(
            **{f"{first}__among": {getattr(e[1], first) for e in entries}}
        )
        known = {_identity(each): each for each in near.select_related("contract")}
        new, changed, touched = [], {}, []
        for number, entry, fields in entries:
            stored = known.setdefault(_identity(entry), entry)
            values = {name: getattr(entry, name) for name in fields}
            if stored is entry:
                new.append(entry)
            elif all(getattr(stored, name) == value for name, value in values.items()):
                self.tally.unchanged += 1
            elif not stored.pk or self._seen.named(stored.pk) or self._is_anothers(stored):
                column = self._model.identity[-1]
                shown = getattr(entry, column)
                self.findings.reject_repeat(
                    number, self.columns.get(column, column), shown, str(shown)
                )
            else:
                changed[stored.pk] = values
                touched += [copy(stored), entry]
            self._seen.mark(stored.pk or 0)
        newest = newest_key(self._model)
        self._model.objects.bulk_create(new)
        record_created(self._model.objects.filter(pk__gt=newest), self.origin)
        change_rows(self._model, changed, self.origin)
        self.tally.new += len(new)
        self.tally.changed += len(changed)
        announcing.entries_changed([*new, *touched])

    def _is_anothers(self, stored: AnyEntry) -> bool:
        provider = stored.contract.provider_id
        return self._provider_id not in (None, provider) or not reaches(provider)


def _identity(entry: AnyEntry) -> tuple[object, ...]:
    return tuple(getattr(entry, name) for name in entry.identity)


@transaction.atomic
def push_one_offs(
    rows: Sequence[Mapping[str, Any]], *, provider_id: int | None, origin: str
) -> tuple[Tally, list[Message]]:
    """Import rows keyed by the table's English names, or raise `WrongRows`."""
    locks.hold(locks.Lock.INPUTS)
    findings = Findings()
    numbered = (
        (number, row["contract"], {name: row[name] for name in row if name != "contract"})
        for number, row in enumerate(rows, 1)
    )
    tally = EntryImport(OneOff, findings, origin, provider_id).run(numbered)
    findings.check()
    if tally.new or tally.changed:
        record_import(OneOff, origin, origin, tally)
    return tally, findings.notes
