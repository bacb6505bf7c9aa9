"""Words and layouts that several standard clauses share."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import singledispatch

from legal.text import Line, indented, line

from ...rating.adjustments import Adjustment
from ...rating.rates.limits import Limited
from ...rating.revisions import Tariff
from ...rating.timetable import SEASON_NAMES
from ..notation import number

KWH, CUBIC_METRE = "キロワット時", "立方メートル"
# What a standard clause is written as: a sentence, a row of cells, or a line made already.
Piece = str | tuple[str, ...] | Line
ROUNDED = {"cut": "切り捨て", "round": "四捨五入し", "up": "切り上げ"}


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


@singledispatch
def wording(each: Adjustment, tariff: Tariff) -> Iterator[Piece]:
    """An adjustment's own sentences. Each kind registers a function for its class."""
    raise NotImplementedError(f"The kind {each.kind} has no standard wording.")


def value_name(code: str, tariff: Tariff) -> str:
    return tariff.values[code].name if code in tariff.values else code


def counted_by(code: str | None, tariff: Tariff) -> Iterator[Piece]:
    if code:
        yield (
            f"この定めでは、使用量に代えて、契約ごとに定める{value_name(code, tariff)}に"
            "1月についての単価を掛け、日割計算の対象とします。"
        )


def unit_of(tariff: Tariff) -> str:
    return CUBIC_METRE if tariff.is_gas else KWH


def use_of(tariff: Tariff) -> str:
    return "使用量" if tariff.is_gas else "使用電力量"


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


def ranges(rows: Iterable[Limited], unit: str, start: Decimal | None = None) -> Iterator[str]:
    """Each row's range, to be followed by a noun. Empty if it has no bound."""
    low = f"{number(start)}{unit}" if start else ""
    for row in rows:
        high = f"{number(row.up_to)}{unit}" if row.up_to else ""
        if hours := getattr(row, "up_to_hours", None):
            size = "契約最大時間流量" if unit == CUBIC_METRE else "契約電力"
            high += f"{size}の{number(hours)}時間分"
        yield f"{low and low + 'をこえ'}{high}までの" if high else low and f"{low}をこえる"
        low = high
