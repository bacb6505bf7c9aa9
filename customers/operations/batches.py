"""The frame of an import that takes its rows a few thousand at a time, in flat memory."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from typing import ClassVar, Generic, TypeVar

from foundation.bulk import batches, through_indexes
from foundation.garbage import collected_afterwards
from foundation.reach import within_reach
from tabular.intake import Fault, Findings, Tally
from tabular.messages import Message, message

from ..models import Contract

Row = TypeVar("Row")

MOST_POSTPONED = 50_000


class BatchImport(ABC, Generic[Row]):
    """Run it in a transaction, under `Lock.INPUTS`, and roll back if `findings` has problems."""

    batch_size = 5_000
    columns: ClassVar[Mapping[str, str]] = {}  # for the fields that a table names otherwise

    def __init__(self, findings: Findings, origin: str) -> None:
        self.findings = findings
        self.origin = origin
        self.tally = Tally()
        self.warnings: list[Message] = []
        self._postponed: list[Row] = []
        self._is_last_try = False

    @abstractmethod
    def write(self, rows: list[Row]) -> None: ...

    def run(self, rows: Iterable[Row]) -> Tally:
        with through_indexes():
            for batch in batches(rows, self.batch_size):
                with collected_afterwards():
                    self.write(batch)
                if len(self._postponed) > MOST_POSTPONED:
                    self._try_again()
            self._try_again()
        return self.tally

    def reject(self, number: int, fault: Fault) -> None:
        column = fault.field and self.columns.get(fault.field, fault.field)
        self.findings.reject(number, column, fault.value, fault.cause)

    def reject_overlap(self, number: int, fault: Fault, row: Row) -> None:
        """A row further down may yet shorten the period that is in the way."""
        if not self.postpone(row):
            self.reject(number, fault)

    def postpone(self, row: Row) -> bool:
        """Take it again after the others. False if that is happening now."""
        if not self._is_last_try:
            self._postponed.append(row)
        return not self._is_last_try

    def reject_unknown(self, number: int, contract: str) -> None:
        cause = message("There is no contract “{number}”.", number=contract)
        self.reject(number, Fault("contract", contract, cause))

    def _try_again(self) -> None:
        postponed, self._postponed, self._is_last_try = self._postponed, [], True
        for batch in batches(postponed, self.batch_size):
            self.write(batch)
        self._is_last_try = False


def find_contracts(
    numbers: Iterable[str], provider_id: int | None = None
) -> dict[str, tuple[int, str]]:
    """Each one's key and commodity. With a provider, those of any other are not found."""
    contracts = within_reach(Contract.objects.filter(number__among=numbers)).order_by()
    return {
        number: (pk, commodity)
        for number, pk, commodity, provider in contracts.values_list(
            "number", "pk", "commodity", "provider_id"
        )
        if provider_id is None or provider == provider_id
    }
