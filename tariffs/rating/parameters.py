"""A revision's figures by name, as clause text refers to them: `{fuel.base_price}`.

A reference is a key into a flat table built here. It is never evaluated, so it can reach nothing
but a parameter.
"""

import re
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from typing import Any, NamedTuple, get_args

from legal.markup import figures_in

from .rates.gas import GasTable
from .revisions import Revision
from .rounding import plain
from .values import Notation, Spec

ENTRY_SECTIONS = ("adjustments", "contract_types")
_SETTINGS = (
    "effective",
    "changeover",
    "tax",
    "proration",
    "rounding",
    "late_payment",
    "values",
    "transitional",
)
_SAID_IN_PASSING = (".name", ".block.quantity")  # a fuel clause names both, and states no rates
_LIMIT_OF_USE = re.compile(r"\.(?:(?:tiers|tables)\.\d+\.up_to|block\.quantity)$")


class Parameter(NamedTuple):
    path: str  # in full: adjustments.fuel.base_price
    value: Any
    notation: Notation | None  # None for text

    @property
    def is_figure(self) -> bool:
        return isinstance(self.value, Decimal | int) and self.notation is not None

    @property
    def is_limit_of_use(self) -> bool:
        """In kWh or m³."""
        return bool(_LIMIT_OF_USE.search(self.path))


def parameters(revision: Revision) -> dict[str, Parameter]:
    """Each parameter under its full path, and under its short one without the section's name.

    Lists count from 1; a band or gas table also answers to its name.
    """
    table: dict[str, Parameter] = {}
    for name in (*_SETTINGS, *ENTRY_SECTIONS):
        notation = _notation_of(Revision.model_fields[name])
        for alias, parameter in _walk(name, name, getattr(revision, name), notation, revision):
            table[alias] = parameter
    for key, adjustment in revision.adjustments.items():
        path = f"adjustments.{key}.name"
        table[path] = Parameter(path, adjustment.label, None)
    if revision.changeover.by == "billing_month":
        path = "changeover.first_month"
        table[path] = Parameter(path, revision.first_month, Notation.MONTH)
    for alias, parameter in list(table.items()):
        section, _, short = alias.partition(".")
        if section in ENTRY_SECTIONS:
            table.setdefault(short, parameter)
    return table


def _walk(
    alias: str, path: str, value: Any, notation: Notation | None, revision: Revision
) -> Iterator[tuple[str, Parameter]]:
    for step, nickname, child, child_notation in _children(value, notation, revision):
        for name in {step, nickname}:
            yield from _walk(f"{alias}.{name}", f"{path}.{step}", child, child_notation, revision)
    if value is not None and not isinstance(value, Spec | dict | tuple):
        yield alias, Parameter(path, value, notation)


def _children(
    value: Any, notation: Notation | None, revision: Revision
) -> Iterator[tuple[str, str, Any, Notation | None]]:
    if isinstance(value, Spec):
        for name, field in type(value).model_fields.items():
            step = field.alias or name
            yield step, step, getattr(value, name), _notation_of(field)
    elif isinstance(value, dict):
        yield from ((str(key), str(key), child, notation) for key, child in value.items())
    elif isinstance(value, tuple):
        for number, child in enumerate(value, 1):
            yield str(number), getattr(child, "name", str(number)), child, notation
    if isinstance(value, GasTable) and not revision.tax.included:
        for name in ("basic", "flow_basic", "price"):
            net: Decimal | None = getattr(value, name)
            gross = plain(net * (1 + revision.tax.rate)) if isinstance(net, Decimal) else net
            shown = Notation.GROSS_UNIT_YEN if name == "price" else Notation.DECIMAL_YEN
            yield f"{name}_with_tax", f"{name}_with_tax", gross, shown


@cache
def _notation_of(field: Any) -> Notation | None:
    """The last notation in a field's annotation: of a mapping, that of its values."""

    def search(annotation: Any) -> Iterator[Notation]:
        if isinstance(annotation, Notation):
            yield annotation
        for argument in get_args(annotation):
            yield from search(argument)

    found = [each for part in (field.annotation, *field.metadata) for each in search(part)]
    return found[-1] if found else None


def governing_clauses(revision: Revision) -> dict[str, str]:
    """The key of the clause that states each entry, by `adjustments.KEY` or `contract_types.KEY`.

    That is the clause with the entry's own key, or else the one that refers to most of its
    figures. An entry that is not here takes standard wording.
    """
    table = parameters(revision)
    mentions: Counter[tuple[str, str]] = Counter()
    for key, clause in sorted(revision.clauses.items()):
        for path in {table[name].path for name in figures_in(clause.text) if name in table}:
            if not path.endswith(_SAID_IN_PASSING):
                mentions[".".join(path.split(".")[:2]), key] += 1
    governing: dict[str, str] = {}
    for (entry, key), _ in mentions.most_common():
        if entry.startswith(ENTRY_SECTIONS):
            governing.setdefault(entry, key)
    for section in ENTRY_SECTIONS:
        for key in getattr(revision, section).keys() & revision.clauses.keys():
            governing[f"{section}.{key}"] = key
    return governing
