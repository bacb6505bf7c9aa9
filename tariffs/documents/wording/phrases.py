"""Words and layouts that several standard clauses share."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from ...rating.electricity import SEASON_NAMES
from ...rating.revisions import Tariff
from ..notation import number
from ..text import Line, indented, line

KWH, CUBIC_METRE = "キロワット時", "立方メートル"
# What a standard clause is written as: a sentence, a row of cells, or a line made already.
Piece = str | tuple[str, ...] | Line


def as_lines(pieces: Iterable[Piece]) -> Iterator[Line]:
    for piece in pieces:
        if isinstance(piece, Line):
            yield piece
        else:
            yield line(piece) if isinstance(piece, str) else line(*piece)


def item(title: str, *body: Piece) -> Iterator[Line]:
    yield line(title)
    yield from indented(as_lines(body))


def numbered(items: Iterable[tuple[str, Iterable[Piece]]]) -> Iterator[Line]:
    for count, (title, body) in enumerate(items, 1):
        yield from item(f"({count}) {title}", *body)


def is_gas(tariff: Tariff) -> bool:
    return any(each.tables for each in tariff.contract_types.values())


def unit_of(tariff: Tariff) -> str:
    return CUBIC_METRE if is_gas(tariff) else KWH


def use_of(tariff: Tariff) -> str:
    return "使用量" if is_gas(tariff) else "使用電力量"


def type_names(keys: Iterable[str], tariff: Tariff) -> str:
    return "、".join(
        tariff.contract_types[k].name if k in tariff.contract_types else k for k in keys
    )


def season_name(season: str) -> str:
    return SEASON_NAMES.get(season, season)


def hours(span: str) -> str:
    """10時から17時30分まで, from 10:00-17:30."""
    start, end = (
        f"{int(time[:2])}時{'30分' if time[3] == '3' else ''}" for time in span.split("-")
    )
    return f"{start}から{end}まで"


def between(low: Decimal | None, high: Decimal | None, unit: str) -> str:
    """A range of use, to be followed by a noun. Empty if it has no bound."""
    if high is None:
        return "" if low is None else f"{number(low)}{unit}をこえる"
    start = "" if low is None else f"{number(low)}{unit}をこえ"
    return f"{start}{number(high)}{unit}までの"
