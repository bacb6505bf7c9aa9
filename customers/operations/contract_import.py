"""Contracts in bulk. A row is one period of supply, and repeats its contract and customer."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from datetime import date
from typing import Any, NamedTuple

from foundation.bulk import insert_rows, newest_key
from tabular import limits
from tabular.intake import Fault, Findings, Seen
from tabular.messages import message

from .. import rules
from ..models import Contract, Customer, Supply
from ..queries.catalogue import Catalogue
from ..queries.parties import NUMBER_IS_TAKEN, PROVIDER_IS_FIXED, bound_to_provider
from ..queries.supplies import Period, keyed_periods
from ..queries.supply_points import overlap_warnings, overlaps_of
from . import announcing
from .batches import BatchImport
from .recording import change_rows, record_created
from .registers import Register

_UNSAVED = 0
_SUPPLY_FIELDS = ("contract", *(name.removesuffix("_id") for name in Period._fields))


class ContractRow(NamedTuple):
    number: int
    contract: str
    customer: str
    name: str
    provider_id: int
    supply_point: str | None
    period: Period  # its customer's key is filled in once the customer is stored
    absent: Collection[str]  # the period's fields that the file has no column for
    details: tuple[Any, ...] = ()  # the contract's fields that the import was told of


class ContractImport(BatchImport[ContractRow]):
    columns = {"start_date": "start", "end_date": "end"}

    def __init__(self, findings: Findings, origin: str, details: Sequence[str] = ()) -> None:
        super().__init__(findings, origin)
        self.catalogue = Catalogue()
        self._customers = Register(Customer, "code", "name")
        self._contracts = Register(
            Contract, "number", "provider_id", "supply_point", "commodity", *details
        )
        self._seen = Seen(newest_key(Supply))
        self._provider_changes: dict[int, int] = {}  # the row that made each, by contract
        self._overlapping: set[int] = set()  # a row further down may yet end one of them

    def run(self, rows: Iterable[ContractRow]) -> Any:
        tally = super().run(rows)
        for contract_id in bound_to_provider(self._provider_changes):
            self.reject(
                self._provider_changes[contract_id], Fault("provider", None, PROVIDER_IS_FIXED)
            )
        self._check_other_periods()
        self.warnings += overlap_warnings(self._overlapping)
        return tally

    def write(self, rows: list[ContractRow]) -> None:
        self._customers.load({row.customer for row in rows})
        self._contracts.load({row.contract for row in rows})
        rows = [row for row in rows if self._is_within_reach(row) and self._take_customer(row)]
        self._customers.save(self.origin)
        points = {pk: self._contracts.values[code][1] for code, pk in self._contracts.keys.items()}
        rows = [row for row in rows if self._take_contract(row)]
        stored_contracts = list(self._contracts.keys.values())
        self._contracts.save(self.origin)
        self._write_periods(rows, keyed_periods(stored_contracts))
        announcing.contracts_changed({pk: points[pk] for pk in self._contracts.changed})
        overlaps = overlaps_of(set(self._contracts.keys.values()))
        self._overlapping.update(each.contract_id for each in overlaps)

    def _is_within_reach(self, row: ContractRow) -> bool:
        if row.contract in self._contracts.beyond_reach:
            self.reject(row.number, Fault("contract", row.contract, NUMBER_IS_TAKEN))
        elif row.customer in self._customers.beyond_reach:
            self.reject(row.number, Fault("customer", row.customer, NUMBER_IS_TAKEN))
        else:
            return True
        return False

    def _take_customer(self, row: ContractRow) -> bool:
        if self._customers.take(row.customer, (row.name,)) is None:
            return True
        cause = message(
            "An earlier row gives the customer {customer} another name: “{name}”.",
            customer=row.customer,
            name=self._customers.values[row.customer][0],
        )
        self.reject(row.number, Fault("name", row.name, cause))
        return False

    def _take_contract(self, row: ContractRow) -> bool:
        terms = self.catalogue.terms[row.period.terms_id]
        if (point := row.supply_point) is None:  # the file has no such column
            point = self._contracts.values.get(row.contract, ("", ""))[1]
        values = (row.provider_id, point, terms.commodity, *row.details)
        provider_id, _, commodity = self._contracts.values.get(row.contract, values)[:3]
        if commodity != terms.commodity:
            self.reject(row.number, rules.commodity_fault(terms.code, commodity))
        elif fault := rules.supply_point_fault(point, commodity):
            self.reject(row.number, fault)
        elif (place := self._contracts.take(row.contract, values)) is not None:
            provider = self.catalogue.providers[row.provider_id].code
            column = self._contracts.fields[place].removesuffix("_id")
            given = (provider, *values[1:])[place]
            self.findings.reject_repeat(row.number, column, given, row.contract)
        else:
            if provider_id != row.provider_id:
                self._provider_changes[self._contracts.keys[row.contract]] = row.number
            return True
        return False

    def _write_periods(self, rows: list[ContractRow], stored: defaultdict[int, Any]) -> None:
        new: list[tuple[Any, ...]] = []
        changed: dict[int, dict[str, Any]] = {}
        touched = set()
        for row in rows:
            contract_id = self._contracts.keys[row.contract]
            if taken := self._take_period(row, stored[contract_id]):
                pk, period = stored[contract_id][row.period.start_date] = taken
                if pk == _UNSAVED:
                    new.append((contract_id, *period))
                else:
                    changed[pk] = period._asdict()
                if not self._contracts.seen.is_new(contract_id):
                    touched.add(contract_id)
        newest = newest_key(Supply)
        with announcing.changing_supplies(touched):
            change_rows(Supply, changed, self.origin)
            insert_rows(Supply, _SUPPLY_FIELDS, new)
            added = Supply.objects.filter(contract__among=touched, pk__gt=newest)
            record_created(added, self.origin)
        announcing.days_changed({row[0]: date.min for row in new if row[0] not in touched})

    def _take_period(
        self, row: ContractRow, own: dict[Any, tuple[int, Period]]
    ) -> tuple[int, Period] | None:
        """The period as it is to be stored, with its key; None if there is nothing to store."""
        period = row.period._replace(customer_id=self._customers.keys[row.customer])
        pk, stored = own.get(period.start_date, (_UNSAVED, None))
        others = [each for _, each in own.values() if each is not stored]
        if own:
            period = _filled_in(period, stored, others, row.absent)
        if period == stored:
            self._seen.mark(pk)
            self._count_stored(row)
        elif stored and (pk == _UNSAVED or self._seen.named(pk)):
            what = f"{row.contract} {period.start_date}"
            self.findings.reject_repeat(row.number, "start", period.start_date, what)
        elif fault := (
            rules.supply_fault(period)
            or self.catalogue.offer_fault(row.provider_id, period.terms_id)
            or self.catalogue.fault_in(period.terms_id, period.contract_type, period.size)
            or self.catalogue.closure_fault(period, stored, others)
        ):
            self.reject(row.number, fault)
        elif others and (fault := rules.supply_overlap(period, others, is_new=not stored)):
            self.reject_overlap(row.number, fault, row)
        else:
            for note in self.catalogue.unknown_options(period.terms_id, period.options):
                self.findings.note(note)
            if stored:
                self._seen.mark(pk)
                self._warn_of_another_customer(row, stored, period)
                self.tally.changed += 1
            else:
                self.tally.new += 1
            return pk, period
        return None

    def _warn_of_another_customer(self, row: ContractRow, stored: Period, period: Period) -> None:
        if stored.customer_id != period.customer_id and len(self.warnings) < limits.NOTES:
            self.warnings.append(
                message(
                    "Row {row} gives {contract} another customer from {start}, so any bills since "
                    "then were addressed wrongly. For a hand-over, add a row from its day instead.",
                    row=row.number,
                    contract=row.contract,
                    start=period.start_date,
                )
            )

    def _count_stored(self, row: ContractRow) -> None:
        if (
            self._customers.keys[row.customer] in self._customers.changed
            or self._contracts.keys[row.contract] in self._contracts.changed
        ):
            self.tally.changed += 1
        else:
            self.tally.unchanged += 1

    def _check_other_periods(self) -> None:
        """A contract's new provider must offer the terms of all its periods, given here or not."""
        refused = {problem.row for problem in self.findings.problems}
        supplies = Supply.objects.filter(contract__among=self._provider_changes).order_by()
        offers = supplies.values_list("contract_id", "contract__provider_id", "terms_id").distinct()
        for contract_id, provider_id, terms_id in offers.iterator():
            number = self._provider_changes[contract_id]
            if number not in refused and (
                fault := self.catalogue.offer_fault(provider_id, terms_id)
            ):
                self.reject(number, fault)


def _filled_in(
    period: Period, stored: Period | None, others: list[Period], absent: Collection[str]
) -> Period:
    """What a file has no column for stays as it is, or carries over from the period before."""
    if stored:
        return period._replace(**{name: getattr(stored, name) for name in absent})
    if before := rules.preceding(period.start_date, others):
        personal = () if before.customer_id == period.customer_id else ("options", "levy_exemption")
        carried = (name for name in absent if name not in ("end_date", *personal))
        return period._replace(**{name: getattr(before, name) for name in carried})
    return period
