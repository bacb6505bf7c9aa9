"""What a revision changes for the customers of one plan."""

from collections import Counter
from collections.abc import Collection, Iterator
from functools import cached_property
from typing import NamedTuple

from legal.markup import figures_in
from tariffs.documents.clauses import PrintedClause, own_clauses
from tariffs.documents.rows import Row, rows_between
from tariffs.files import carried_over
from tariffs.models import HouseStyle
from tariffs.rating.adjustments import Adjustment
from tariffs.rating.adjustments.fuel import FuelLinked
from tariffs.rating.parameters import ENTRY_SECTIONS, parameters
from tariffs.rating.revisions import Revision, Tariff
from tariffs.rating.sheets import PriceSheet
from tariffs.rating.values import is_below, own_values_in
from tariffs.repricing.prices import Price, prices_in
from tariffs.rows import put

_SHARED = ("tax", "proration", "rounding", "late_payment")


class Plan(NamedTuple):
    contract_type: str
    options: tuple[str, ...]

    def adjustments(self, revision: Tariff) -> dict[str, Adjustment]:
        covering = revision.adjustments_of(self.contract_type)
        return {key: each for key, each in covering if each.option in (None, *self.options)}

    def parts(self, revision: Revision) -> set[str]:
        keys = (f"adjustments.{key}" for key in self.adjustments(revision))
        return {f"contract_types.{self.contract_type}", *keys}

    def rules(self, revision: Revision) -> object:
        """All that prices its bills, under whatever keys."""
        own, table = self.adjustments(revision), revision.contract_types.get(self.contract_type)
        adjustments = sorted(map(repr, map(rule_of, own.values())))
        shared = [getattr(revision, name) for name in _SHARED]
        codes = {each.code for _, each in own_values_in((table, *own.values()))}
        codes.update(filter(None, (each.value_code for each in own.values())))
        defaults = {code: revision.values[code].default for code in codes}
        return table and table.to_document(), adjustments, shared, defaults


def usual_sheet(sheet: PriceSheet, plan: Plan | None = None) -> PriceSheet:
    """Without what is restated for one bill only, and what that plan does not have."""
    tariff = sheet.document["tariff"] | {"transitional": []}
    if plan:
        tariff["adjustments"] = {
            k: tariff["adjustments"][k] for k in plan.adjustments(sheet.tariff)
        }
    return PriceSheet({**sheet.document, "tariff": tariff})


def rule_of(adjustment: Adjustment | None) -> object:
    """Whichever other contract types have it too."""
    return adjustment and sorted(adjustment.model_dump(mode="json", exclude={"only"}).items())


class Change:
    def __init__(self, old: Revision, new: Revision) -> None:
        self.old, self.new = old, new

    @cached_property
    def _rows(self) -> list[Row]:
        return rows_between(self.old, self.new, HouseStyle(has_date_row=False, context="numbers"))

    @cached_property
    def _stated(self) -> dict[str, set[str]]:
        """By a clause's key, the contract types and adjustments that it speaks of."""
        found: dict[str, set[str]] = {}
        for side in (self.old, self.new):
            table = parameters(side)
            for part, key in own_clauses(side).items():
                found.setdefault(key, set()).add(part)
            for key in found.keys() & side.clauses.keys():
                paths = (table[name].path for name in figures_in(side.clauses[key].text))
                found[key].update(".".join(path.split(".")[:2]) for path in paths)
        return found

    def rows(self, before: Plan, after: Plan) -> list[Row]:
        """Those of the 新旧対照表 that are not wholly about other plans."""
        own = before.parts(self.old) | after.parts(self.new)
        return [
            row
            for row in self._rows
            if any(self._concerns(each, own) for each in row.clauses[:2] if each)
        ]

    def _concerns(self, clause: PrintedClause, own: set[str]) -> bool:
        parts = self._stated.get(clause.key, {clause.key})
        entries = {each for each in parts if each.partition(".")[0] in ENTRY_SECTIONS}
        return not entries or not entries.isdisjoint(own)

    def affects(self, before: Plan, after: Plan) -> bool:
        """A clause that is only renumbered affects nobody."""
        if before.rules(self.old) != after.rules(self.new) or self.new.transitional:
            return True
        clauses = (each for row in self.rows(before, after) for each in row.clauses[:2] if each)
        return any(self._is_reworded(each.key) for each in clauses)

    def _is_reworded(self, key: str) -> bool:
        old, new = (side.clauses.get(key) for side in (self.old, self.new))
        return (old and (old.title, old.text)) != (new and (new.title, new.text))

    def prices(self, before: Plan, after: Plan) -> Iterator[tuple[Price | None, Price | None]]:
        """Those that differ, in their figure or in whether it has the tax."""
        kept = before.adjustments(self.old).keys() & after.adjustments(self.new).keys()
        old, new = _prices(self.old, before, kept), _prices(self.new, after, kept)
        for name in new | old:
            pair = old.get(name), new.get(name)
            if len({each and each.figure for each in pair}) > 1 or self.moves_the_tax:
                yield pair

    @property
    def moves_the_tax(self) -> bool:
        return self.old.tax.included != self.new.tax.included

    @property
    def is_only_favourable(self) -> bool:
        """Only lower prices, lower caps and new contract types. Of the rest, rules cannot tell."""
        if self.new.transitional:
            return False
        lowered = self.old.to_document()
        now = {each.path: each for each in prices_in(self.new)}
        for each in prices_in(self.old):
            kind = getattr(self.old.adjustments.get(each.path.split(".")[1]), "kind", "")
            is_paid_out = each.path.startswith("adjustments.") and kind == "buy_back"
            if (
                each.path in now
                and is_below(now[each.path].figure, each.figure)
                and not is_paid_out
            ):
                put(lowered, each.path, f"{now[each.path].figure:f}")
        document = self.new.to_document()
        for key in self.old.adjustments.keys() & self.new.adjustments.keys():
            was, cap = (getattr(e.adjustments[key], "cap", None) for e in (self.old, self.new))
            is_fuel = isinstance(self.new.adjustments[key], FuelLinked)
            if is_fuel and cap is not None and (was is None or cap < was):
                put(lowered, f"adjustments.{key}.cap", document["adjustments"][key]["cap"])
        document["contract_types"] = {
            key: each
            for key, each in document["contract_types"].items()
            if key in self.old.contract_types
        }
        return carried_over(lowered) | _UNSAID == carried_over(document) | _UNSAID


_UNSAID = {"assumed": ""}


def _prices(revision: Revision, plan: Plan, kept: Collection[str]) -> dict[object, Price]:
    """By what pairs one with the other side's: the key of an adjustment in `kept`, or a name."""
    own, found, seen = plan.parts(revision), dict[object, Price](), Counter[str]()
    for each in prices_in(revision):
        section, key, _ = each.path.split(".", 2)
        if f"{section}.{key}" in own:
            is_rate = section == "contract_types"
            name = each.label if is_rate else each.path if key in kept else each.title
            seen[name] += 1
            found[name, seen[name]] = each
    return found
