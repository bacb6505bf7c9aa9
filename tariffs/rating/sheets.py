"""A price sheet: everything on the tariff side that one revision needs in one month."""

import hashlib
import json
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Any, Self

from tabular.messages import message

from .charges import Conditions
from .contract_types import ContractType
from .holds import Cause, Held
from .needs import Prices
from .parameters import governing_clauses
from .plans import Plan, PlanOutline, Values
from .revisions import Revision, Tariff
from .rounding import plain
from .values import Commodity


class PriceSheet:
    """Built from its document alone, so that a stored sheet prices exactly as it first did."""

    def __init__(self, document: Mapping[str, Any]) -> None:
        self.document = document
        canonical = json.dumps(document, sort_keys=True, separators=(",", ":"))
        self.digest = hashlib.sha256(canonical.encode()).hexdigest()[:32]
        self.revision_id: int = document["revision"]
        self.commodity = Commodity(document["commodity"])
        self.month = date.fromisoformat(document["month"])
        self.tariff = Tariff.model_validate(document["tariff"], context=self.commodity)
        self.prices: Prices = {
            key: {name: Decimal(figure) for name, figure in figures.items()}
            for key, figures in document["prices"].items()
        }
        self._tariffs = [self.tariff.under(measure) for measure in self.tariff.transitional]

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
                "clauses": {
                    entry: revision.outline.entries[key].citation for entry, key in clauses.items()
                },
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
        tariff = self.tariff_under(measure)
        return Conditions(self.month, tariff.tax, self.prices, tariff.rounding)

    def cite(self, entry: str, standard: str, measure: int | None) -> str:
        heading: str = self.document["clauses"].get(entry) or standard
        return heading if measure is None else f"{heading}、付則（経過措置）"


@lru_cache(maxsize=1024)
def outline_of(
    sheet: PriceSheet, measure: int | None, contract_type: str, options: tuple[str, ...]
) -> PlanOutline:
    tariff, table = sheet.tariff_under(measure), sheet.table(contract_type, measure)
    adjustments = {
        key: (each, sheet.cite(f"adjustments.{key}", each.label, measure))
        for key, each in tariff.adjustments_of(contract_type)
        if each.option in (None, *options)
    }
    clause = sheet.cite(f"contract_types.{contract_type}", f"料金表（{table.name}）", measure)
    return PlanOutline(tariff, table, clause, adjustments, sheet.conditions(measure))


@lru_cache(maxsize=4096)
def plan_of(
    sheet: PriceSheet,
    measure: int | None,
    contract_type: str,
    options: tuple[str, ...],
    values: Values,
) -> Plan:
    """Kept, so that what is worked out from a plan can be kept by its identity."""
    return Plan(outline_of(sheet, measure, contract_type, options), values)
