"""A plan: the charges of one contract type with its options, in the order of the bill."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property, reduce
from itertools import groupby
from operator import itemgetter, or_
from typing import Any, NamedTuple, TypeVar

from tabular.messages import message

from .adjustments import Adjustment
from .charges import Charge, Conditions, Context, Input, Stage, Taxed, Use
from .contract_types import ContractType
from .holds import Cause, Held
from .revisions import Tariff
from .validation import InvalidTariff, parse
from .values import Spec, own_values_in, with_own_values

Values = tuple[tuple[str, Decimal], ...]  # a contract's own, by code
S = TypeVar("S", bound=Spec)


@dataclass(frozen=True, eq=False)
class PlanOutline:
    """What is known of a plan before any price, or any contract's own value, is looked up."""

    tariff: Tariff
    table: ContractType
    clause: str
    adjustments: Mapping[str, tuple[Adjustment, str]]  # by key, each with its clause
    conditions: Conditions

    @cached_property
    def charges(self) -> list[Charge]:
        added = (each for each, _ in self.adjustments.values())
        return [*self.table.charges(self.tariff.is_gas), *added]

    @cached_property
    def inputs(self) -> Input:
        return reduce(or_, (each.inputs for each in self.charges), Input.NONE)

    @cached_property
    def is_metered(self) -> bool:
        return any(each.prices_use for each in self.charges)

    @cached_property
    def value_codes(self) -> list[str]:
        added = tuple(each for each, _ in self.adjustments.values())
        prices = {own.code for _, own in own_values_in((self.table, *added))}
        return sorted(prices.union(filter(None, (each.value_code for each in added))))

    @cached_property
    def asks_beyond_use(self) -> bool:
        """For a demand, exported kWh, spot prices or a value of the contract's own."""
        return bool(self.inputs & ~(Input.DAYS | Input.DETAIL | Input.LINES) or self.value_codes)

    @cached_property
    def measuring(self) -> list[tuple[str, Adjustment]]:
        adjustments = ((key, each) for key, (each, _) in self.adjustments.items())
        return [(key, each) for key, each in adjustments if Input.SPOT_PRICES in each.inputs]


class Item(NamedTuple):
    key: str  # of an adjustment
    charge: Charge
    context: Context
    option: str | None = None


class Group:
    """Charges in a row that ask the same of a `Use`."""

    def __init__(self, items: Iterable[Item], rounding: str | None) -> None:
        self.items, self.rounding = tuple(items), rounding
        charge = self.items[0].charge
        self.needs_lines = Input.LINES in charge.inputs
        self.is_plain = _is_plain(charge)
        # What a plain group's lines follow from, and where those fields stand in a `Use`.
        plain = [name for name in Use._fields if name not in ("detail", "lines")]
        fields = [name for name in plain if name not in charge.ignores]
        self.key_of = itemgetter(*map(Use._fields.index, fields))
        self._spread = itemgetter(*(fields.index(f) if f in fields else -1 for f in plain))

    def use_from(self, key: tuple[Any, ...]) -> Use:
        return Use(*self._spread((*key, None)))


def _is_plain(charge: Charge) -> bool:
    return not charge.inputs & (Input.DETAIL | Input.LINES)


class Plan:
    """Raises `Held` if a price is missing."""

    def __init__(self, outline: PlanOutline, values: Values) -> None:
        figures = dict(values)
        self.outline, self.tariff, self.clause = outline, outline.tariff, outline.clause
        self.table = _filled(outline.table, figures)
        conditions = outline.conditions._replace(values=figures)

        def item(key: str, charge: Charge, clause: str, option: str | None = None) -> Item:
            price = charge.unit_price(conditions)
            return Item(
                key, charge, Context(price, clause, conditions, self.table.timetable), option
            )

        items = [item("", each, self.clause) for each in self.table.charges(self.tariff.is_gas)]
        for key, (each, clause) in outline.adjustments.items():
            items.append(item(key, _filled(each, figures), clause, each.option))
        items.sort(key=lambda each: each.charge.stage)
        self.settling = [e.charge for e in items if type(e.charge).settle is not Charge.settle]
        self.in_parts = self._grouped([e for e in items if e.charge.stage < Stage.BILL])
        once = [each for each in items if each.charge.stage == Stage.BILL]
        self.once_as_prices, self.once_with_tax, self.once_outside = (
            self._grouped([each for each in once if each.charge.taxed == taxed])
            for taxed in (Taxed.AS_PRICES, Taxed.INCLUDED, Taxed.OUTSIDE)
        )

    def _grouped(self, items: list[Item]) -> list[Group]:
        """A charge that is not plain stands alone."""
        runs = groupby(items, lambda e: e.charge.ignores if _is_plain(e.charge) else id(e))
        return [Group(run, self.tariff.rounding.lines) for _, run in runs]


def _filled(spec: S, figures: Mapping[str, Decimal]) -> S:
    if not (figures and any(own_values_in(spec))):
        return spec
    try:
        return parse(type(spec), with_own_values(spec, figures))
    except InvalidTariff as invalid:
        reason = message(
            "A value of the contract's own does not fit. {cause}", cause=invalid.causes[0]
        )
        raise Held(Cause.VALUE, reason) from None
