"""The usual kinds of plan. A new contract type's form shows only the keys of its shape."""

from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _

_TIERS = "tiers.up_to tiers.price"
_SEASONAL = f"seasons {_TIERS} tiers.season"


class Shape(NamedTuple):
    title: Any
    example: str
    keys: str  # paths and tables' columns, with spaces between
    is_gas: bool = False


SHAPES = {
    "amperes": Shape(_("By amperes, in tiers"), "従量電灯B", f"basic.by_ampere {_TIERS} minimum"),
    "block": Shape(_("A first block, then tiers"), "従量電灯A", f"block {_TIERS}"),
    "capacity": Shape(
        _("By kVA or kW"), "従量電灯C・低圧電力", f"basic.per_kva basic.per_kw {_SEASONAL}"
    ),
    "time-of-use": Shape(
        _("By time band"),
        "時間帯別電灯・オール電化",
        f"basic.steps.up_to basic.per_kva basic.per_kw days_off bands {_SEASONAL} tiers.band",
    ),
    "flat": Shape(
        _("A flat sum for the first kWh"),
        "定額プラン",
        f"basic.by_ampere basic.per_kva {_TIERS} tiers.amount",
    ),
    "market": Shape(
        _("At market prices, with the adjustment for them"),
        "市場連動型",
        "basic.by_ampere basic.per_contract basic.per_kva tiers.price",
    ),
    "high-voltage": Shape(
        _("High voltage"),
        "業務用電力・高圧電力",
        "basic.per_kw basic.at_zero_use basic.by_demand basic.needs_history basic.power_factor "
        f"basic.excess {_SEASONAL}",
    ),
    "unmetered": Shape(_("With no meter"), "公衆街路灯A・深夜電力A", "basic.per_contract"),
    "gas-tables": Shape(
        _("One table for the whole volume"), "都市ガス", "tables.up_to", is_gas=True
    ),
    "lp-gas": Shape(
        _("LP gas, in three parts"), "LPガス", f"basic.per_contract {_TIERS} equipment", is_gas=True
    ),
}
