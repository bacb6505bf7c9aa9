"""Standard wording: a clause for each part of a tariff, which states every setting of that part.

A part is named by its path in the tariff file: `tax`, `adjustments.fuel`, `contract_types.b`.
"""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from legal.text import Line

from ...rating.adjustments import Adjustment
from ...rating.contract_types import ContractType
from ...rating.revisions import Tariff
from ...rating.rules import Roundings
from . import general
from .adjustments import adjustment
from .phrases import Piece, as_lines
from .rate_tables import rate_table

SUPPLEMENTARY = "付則"
_USUAL = Roundings()  # which the other clauses state in passing


class _Setting(NamedTuple):
    number: str
    title: str
    wording: Callable[[Any, Tariff], Iterable[Piece]]


SETTINGS = {
    "tax": _Setting("", "消費税等相当額", general.tax),
    "proration": _Setting("", "日割計算", general.proration),
    "rounding": _Setting("", "端数処理", general.rounding),
    "values": _Setting("", "契約ごとに定める値", general.values),
    "late_payment": _Setting("", "早収料金と遅収料金", general.late_payment),
    "changeover": _Setting(SUPPLEMENTARY, "実施期日", general.changeover),
    "transitional": _Setting(SUPPLEMENTARY, "経過措置", general.transitional),
}


def parts_of(tariff: Tariff) -> dict[str, Any]:
    return (
        {f"contract_types.{key}": each for key, each in tariff.contract_types.items()}
        | {f"adjustments.{key}": each for key, each in tariff.ordered_adjustments()}
        | {
            name: setting
            for name in SETTINGS
            if (setting := getattr(tariff, name)) and setting != _USUAL
        }
    )


def standard_wording(path: str, part: Any, tariff: Tariff) -> tuple[str, str, tuple[Line, ...]]:
    """The clause's number, title and lines. The titles are those that bills cite."""
    if isinstance(part, ContractType):
        return "", f"料金表（{part.name}）", tuple(rate_table(part, tariff))
    if isinstance(part, Adjustment):
        return "", part.label, tuple(as_lines(adjustment(part, tariff)))
    number, title, wording = SETTINGS[path]
    return number, title, tuple(as_lines(wording(part, tariff)))
