"""Standard wording as the text of a clause, for an editor who wants to make it their own."""

import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import count
from typing import Any

from legal.markup import typed_as

from ..rating.parameters import ENTRY_SECTIONS, parameters
from ..rating.revisions import Revision
from ..rating.values import Spec
from .clauses import filled, standard_clause
from .notation import write
from .wording import parts_of


def starting_text(content: Revision, path: str) -> str:
    """The standard wording of a part, with references where it prints the part's figures.

    Equal figures print alike, so it is worded again with a different stand-in for each. A line
    keeps its figures as they are unless its references print exactly that line.
    """
    stand_in = _with_stand_ins(content, count(1))
    names = _names_by_printed_figure(stand_in, path)
    figures = re.compile("|".join(map(re.escape, sorted(names, key=len, reverse=True))) or "$^")
    table, lines = parameters(content), []
    for real, marked in zip(_lines(content, path), _lines(stand_in, path), strict=True):
        referring = figures.sub(lambda figure: f"{{{names[figure[0]]}}}", marked)
        lines.append(referring if filled(referring, table) == filled(real, table) else real)
    return "\n".join(lines)


def _lines(content: Revision, path: str) -> list[str]:
    clause = standard_clause(path, parts_of(content)[path], content)
    return [typed_as(each) for each in clause.lines]


def _names_by_printed_figure(content: Revision, path: str) -> dict[str, str]:
    """Each by its shortest name. A clause with another entry's figures would be taken for its."""
    return {
        write(each): name
        for name, each in sorted(parameters(content).items(), key=lambda item: -len(item[0]))
        if each.notation
        and isinstance(each.value, Decimal | date)
        and not {"{", "}"} & set(name)
        and (each.path.startswith(f"{path}.") or not each.path.startswith(ENTRY_SECTIONS))
    }


def _with_stand_ins(value: Any, serial: Iterator[int]) -> Any:
    match value:
        case Spec():
            fields = type(value).model_fields
            changed = {name: _with_stand_ins(getattr(value, name), serial) for name in fields}
            # A copy of a revision keeps its commodity; of any other, its cached properties too.
            is_whole = isinstance(value, Revision)
            return (
                value.model_copy(update=changed) if is_whole else value.model_construct(**changed)
            )
        case dict():
            return {key: _with_stand_ins(each, serial) for key, each in value.items()}
        case tuple():
            return tuple(_with_stand_ins(each, serial) for each in value)
        case Decimal():
            return Decimal(7_000_000 + next(serial)).copy_sign(value)
        case date():
            return date(3000 + next(serial), 1, 1)
    return value
