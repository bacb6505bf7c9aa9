"""Every price that a revision states, as one flat list. Labels are Japanese, as on a bill."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from tabular.messages import gettext_noop

from ..rating.contract_types import ContractType
from ..rating.rates.bands import Tier
from ..rating.rates.basic import Basic
from ..rating.revisions import Tariff
from ..rating.timetable import SEASON_NAMES

ENERGY, BASIC, FLAT, MINIMUM = CHARGES = (
    gettext_noop("prices per kWh or m³"),
    gettext_noop("basic charges"),
    gettext_noop("first blocks and flat tiers"),
    gettext_noop("minimum monthly charges"),
)
_FAR = Decimal("1.5")  # times, either way
_Found = Iterator[tuple[str, str, str, Any]]  # a path, a charge, a label and a figure


class Price(NamedTuple):
    path: str
    owner: str  # the name of its contract type or adjustment
    label: str
    charge: str  # one of CHARGES, or an adjustment's name
    contract_types: frozenset[str]  # those that it prices
    figure: Decimal  # or an `OwnValue`, as in the tariff

    @property
    def title(self) -> str:
        return f"{self.owner} {self.label}"


def prices_in(tariff: Tariff) -> list[Price]:
    """Without those that a transitional measure restates."""
    prices = [
        Price(f"contract_types.{key}.{path}", table.name, label, charge, frozenset([key]), figure)
        for key, table in tariff.contract_types.items()
        for path, charge, label, figure in _of_type(table, "m³" if tariff.is_gas else "kWh")
        if figure is not None
    ]
    for key, each in tariff.ordered_adjustments():
        if (figure := getattr(each, "price", None)) is not None:
            covered = frozenset(filter(each.covers, tariff.contract_types))
            path = f"adjustments.{key}.price"
            prices.append(Price(path, each.label, "単価", each.label, covered, figure))
    return prices


def is_implausible(old: Decimal, new: Decimal) -> bool:
    """A slipped point or a lost sign, more often than a decision."""
    if not (isinstance(old, Decimal) and isinstance(new, Decimal) and old):
        return False
    return not 1 / _FAR <= new / old <= _FAR


def _of_type(table: ContractType, unit: str) -> _Found:
    if table.basic:
        yield from _of_basic(table.basic)
    if table.block:
        yield (
            "block.price",
            FLAT,
            f"最低料金（{table.block.quantity:f}{unit}まで）",
            table.block.price,
        )
    yield from _of_tiers("tiers", "従量料金" if unit == "m³" else "電力量料金", table.tiers, unit)
    for number, band in enumerate(table.bands, 1):
        yield from _by_season(f"bands.{number}.price", f"電力量料金 {band.name}", band.price)
        yield from _of_tiers(f"bands.{number}.tiers", f"電力量料金 {band.name}", band.tiers, unit)
    for number, each in enumerate(table.tables, 1):
        name = f"料金表{each.name}" + (f"（{_season(each.season)}）" if table.seasons else "")
        yield f"tables.{number}.basic", BASIC, f"{name} 基本料金", each.basic
        yield f"tables.{number}.flow_basic", BASIC, f"{name} 流量基本料金", each.flow_basic
        yield f"tables.{number}.price", ENERGY, f"{name} 単位料金", each.price
    yield "equipment", BASIC, "設備料金", table.equipment
    yield "minimum", MINIMUM, "最低月額料金", table.minimum


def _of_basic(basic: Basic) -> _Found:
    name = "基本料金（1日）" if basic.per_day else "基本料金"
    for amperes, price in sorted(basic.by_ampere.items()):
        yield f"basic.by_ampere.{amperes:f}", BASIC, f"{name} {amperes:f}A", price
    if basic.first:
        yield (
            "basic.first.price",
            BASIC,
            f"{name} 最初の{basic.first.size:f}まで",
            basic.first.price,
        )
    for number, step in enumerate(basic.steps, 1):
        limit = f"{step.up_to:f}まで" if step.up_to else "それ以上"
        yield f"basic.steps.{number}.price", BASIC, f"{name} {limit}", step.price
    for key, per in (("per_contract", "1契約"), ("per_kva", "1kVA"), ("per_kw", "1kW")):
        yield f"basic.{key}", BASIC, f"{name} {per}につき", getattr(basic, key)


def _of_tiers(path: str, name: str, tiers: Sequence[Tier], unit: str) -> _Found:
    for number, tier in enumerate(tiers, 1):
        label = f"{name} 第{number}段階" if len(tiers) > 1 else name
        if tier.up_to or tier.up_to_hours:
            limit = f"{tier.up_to:f}{unit}" if tier.up_to else f"{tier.up_to_hours:f}時間分"
            label += f"（{limit}まで）"
        yield from _by_season(f"{path}.{number}.price", label, tier.price)
        yield f"{path}.{number}.amount", FLAT, f"{label} 定額", tier.amount


def _season(key: str) -> str:
    return SEASON_NAMES.get(key, key)


def _by_season(path: str, label: str, price: Any) -> _Found:
    if isinstance(price, dict):
        yield from (
            (f"{path}.{s}", ENERGY, f"{label} {_season(s)}", each) for s, each in price.items()
        )
    else:
        yield path, ENERGY, label, price
