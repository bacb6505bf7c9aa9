"""A price sheet: everything on the tariff side that one revision needs in one month."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple, Self

from tabular.messages import message

from .adjustments import Adjustment, Conditions, Stage, UnitPrice
from .contract_types import ContractType
from .holds import Cause, Held
from .needs import Prices
from .parameters import governing_clauses
from .revisions import Revision, Tariff
from .rounding import plain
from .values import Commodity


class Priced(NamedTuple):
    adjustment: Adjustment
    price: UnitPrice
    clause: str


@dataclass(frozen=True, eq=False, slots=True)
class Plan:
    """A sheet as it applies to one contract type with its options.

    A sheet makes each plan once, so what is worked out from a plan can be kept by its identity.
    """

    tariff: Tariff
    table: ContractType
    clause: str
    adjustments: Mapping[Stage, list[Priced]]


class PriceSheet:
    """Built from its document alone, so that a stored sheet prices exactly as it first did."""

    def __init__(self, document: Mapping[str, Any]) -> None:
        self.document = document
        canonical = json.dumps(document, sort_keys=True, separators=(",", ":"))
        self.digest = hashlib.sha256(canonical.encode()).hexdigest()[:32]
        self.revision_id: int = document["revision"]
        self.commodity = Commodity(document["commodity"])
        self.month = date.fromisoformat(document["month"])
        self.tariff = Tariff.model_validate(document["tariff"])
        self.prices: Prices = {
            key: {name: Decimal(figure) for name, figure in figures.items()}
            for key, figures in document["prices"].items()
        }
        self._tariffs = [self.tariff.under(measure) for measure in self.tariff.transitional]
        self._plans: dict[tuple[str, tuple[str, ...], int | None], Plan] = {}

    @classmethod
    def build(
        cls, revision: Revision, revision_id: int, commodity: Commodity, month: date, prices: Prices
    ) -> Self:
        clauses = governing_clauses(revision) if revision.clauses else {}
        return cls(
            {
                "revision": revision_id,
                "commodity": str(commodity),
                "month": month.isoformat(),
                # Defaults are written out, so that a later release may change them.
                "tariff": revision.tariff.model_dump(mode="json"),
                "clauses": {entry: revision.clauses[key].heading for entry, key in clauses.items()},
                "prices": {
                    need.key: {name: f"{plain(each):f}" for name, each in prices[need.key].items()}
                    for need in revision.needs(month)
                    if need.key in prices
                },
            }
        )

    def tariff_under(self, measure: int | None) -> Tariff:
        return self.tariff if measure is None else self._tariffs[measure]

    def table(self, contract_type: str, measure: int | None) -> ContractType:
        tariff = self.tariff_under(measure)
        if contract_type not in tariff.contract_types:
            reason = message(
                "The revision of {effective} has no contract type “{key}”.",
                effective=tariff.effective,
                key=contract_type,
            )
            raise Held(Cause.CONTRACT, reason)
        return tariff.contract_types[contract_type]

    def conditions(self, measure: int | None = None) -> Conditions:
        return Conditions(self.month, self.tariff_under(measure).tax, self.prices)

    def plan(self, contract_type: str, options: tuple[str, ...], measure: int | None) -> Plan:
        key = (contract_type, options, measure)
        if (plan := self._plans.get(key)) is None:
            plan = self._plans[key] = self._make_plan(*key)
        return plan

    def _make_plan(self, contract_type: str, options: tuple[str, ...], measure: int | None) -> Plan:
        tariff, table = self.tariff_under(measure), self.table(contract_type, measure)
        by_stage: dict[Stage, list[Priced]] = {stage: [] for stage in Stage}
        for key, adjustment in tariff.ordered_adjustments():
            if adjustment.covers(contract_type) and adjustment.option in (None, *options):
                price = adjustment.unit_price(self.conditions(measure))
                clause = self._cite(f"adjustments.{key}", adjustment.label, measure)
                by_stage[adjustment.stage].append(Priced(adjustment, price, clause))
        clause = self._cite(f"contract_types.{contract_type}", f"料金表（{table.name}）", measure)
        return Plan(tariff, table, clause, by_stage)

    def _cite(self, entry: str, standard: str, measure: int | None) -> str:
        heading: str = self.document["clauses"].get(entry) or standard
        return heading if measure is None else f"{heading}、付則（経過措置）"
