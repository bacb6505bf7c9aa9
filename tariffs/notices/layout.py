"""The lines, tables and column headings of a notice, and how each format holds them."""

import html
import re
import unicodedata
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from legal.sources import Manner, Source
from legal.sources.source import PAGE_BREAK
from legal.text import Line, line
from tabular.limits import MEGABYTE

NOTICE = Manner(size=10 * MEGABYTE, pages=50, characters=200_000, keeps_layout=True)

_OLD = "(?:変更|改定|改正|改訂|見直し)前|現行|現在|旧"
_NEW = "(?:変更|改定|改正|改訂|見直し)[後案]|新"
_HEADING = re.compile(rf"\W*(?:({_OLD})|{_NEW})(?:約款|料金|単価|規定)?(?:\(.{{1,30}}\))?\W*")
_MARK = re.compile(r"\W*(?:変更|追加|削除|新設|新規|改定|区分|備考)\W*|[-:|]+")
_NOTHING = re.compile(r"\W*(?:規定|記載)?なし\W*")
_BLOCK_TAG = re.compile(r"<(?:p|table)\b")
_LINE_TAG = re.compile(r"</?(?:p|tr|br|div|li|table)\b[^<>]*>")
_CELL_TAG = re.compile(r"</?t[dh]\b[^<>]*>")
_OTHER_TAG = re.compile(r"</?[a-z][^<>]*>|\*\*")
_TEX = {"alpha": "α", "beta": "β", "gamma": "γ", "times": "×", "div": "÷", "%": "%"}
_IN_KANJI = re.compile(r"(?<![\d,.])[\d,.〇一二三四五六七八九十百千万]{1,16}(?= ?[円銭厘])")
_KANJI_DIGITS = str.maketrans("〇一二三四五六七八九", "0123456789", ",")
_POWERS = {"十": 10, "百": 100, "千": 1000}


class Table(NamedTuple):
    rows: list[list[str]]


class Sides(NamedTuple):
    """A row whose two sides are plain from its markup."""

    left: str
    right: str


Block = str | Table | Sides


def clean(text: str) -> str:
    """Without markup or empty lines, and with digits and letters of ordinary width."""
    text = _OTHER_TAG.sub("", _CELL_TAG.sub(" ", _LINE_TAG.sub("\n", text)))
    text = re.sub(r"\\([a-z]+|%)", lambda found: _TEX.get(found[1], ""), text.replace("}{", "÷"))
    text = re.sub("[①-⑳]", lambda found: f"({unicodedata.digit(found[0], 0) or ''})", text)
    text = unicodedata.normalize("NFKC", re.sub(r"[${}]", "", html.unescape(text)))
    text = _IN_KANJI.sub(_in_digits, text)
    return "\n".join(" ".join(line.split()) for line in text.splitlines() if line.strip())


def _in_digits(found: re.Match[str]) -> str:
    """5万3千 as 53,000."""
    if not re.search("[〇一二三四五六七八九十百千]", found[0]):
        return found[0]

    def value(text: str) -> Decimal:
        terms = re.findall(r"(\d+(?:\.\d+)?)?([十百千]?)", text)
        parts = (Decimal(n or 1) * _POWERS.get(power, 1) for n, power in terms if n or power)
        return sum(parts, Decimal(0))

    myriads, _, rest = found[0].translate(_KANJI_DIGITS).rpartition("万")
    return f"{value(myriads) * 10000 + value(rest):,}"


def squeezed(text: str) -> str:
    return "".join(text.split())


def heads_old(cell: str) -> bool | None:
    """Whether a heading says old or new. None for any other text."""
    found = _HEADING.fullmatch(squeezed(clean(cell)))
    return bool(found[1]) if found else None


def is_header(cells: list[str]) -> bool:
    return {True, False} <= set(map(heads_old, cells))


def is_mark(text: str) -> bool:
    return bool(_MARK.fullmatch(squeezed(clean(text))))


def is_nothing(text: str) -> bool:
    return bool(_NOTHING.fullmatch(squeezed(text)))


def blocks_of(source: Source) -> list[Block]:
    blocks: list[Block] = []
    last: Table | None = None
    is_new_page = False
    for width, group in groupby(source.lines, lambda each: len(each.cells) * (each != PAGE_BREAK)):
        if width > 1:
            table = Table(list(map(_texts, group)))
            if last and is_new_page:
                _rejoin(last, table)
            blocks.append(table)
            last, is_new_page = table if table.rows else last, False
        elif width:
            blocks += _in_text(_texts(each)[0] for each in group)
        else:
            is_new_page = True
    return blocks


def _texts(row: Line) -> list[str]:
    """With fractions on one line, and nothing in a merged cell."""
    return ["\n".join(str(line(each)) for each in cell.split("\n")) for cell in row.texts]


def _rejoin(earlier: Table, later: Table) -> None:
    """A row without a mark at the top of a page goes on from the page before."""
    at = int(is_header(later.rows[0]))
    if at < len(later.rows) and len(later.rows[at]) == len(earlier.rows[-1]):
        row = later.rows[at]
        if len(row) == 2 or not all(row):
            earlier.rows[-1] = ["\n".join(each) for each in zip(earlier.rows[-1], row, strict=True)]
            del later.rows[at]


def _in_text(typed: Iterable[str]) -> Iterator[Block]:
    """Cells are parted by tabs or bars, and may hold HTML, as converters of PDF write them."""
    for has_cells, lines in groupby(map(_cells, typed), lambda cells: len(cells) > 1):
        if has_cells:
            yield from _tables(list(lines))
        else:
            yield from (cells[0] for cells in lines)


def _cells(line: str) -> list[str]:
    if "\t" in line:
        return line.split("\t")
    if "|" in line:
        return line.strip().removeprefix("|").removesuffix("|").split("|")
    return line.split() if len(line) < 60 and is_header(line.split()) else [line]


def _tables(lines: list[list[str]]) -> Iterator[Block]:
    rows: list[list[str]] = []
    inner, left = "", 0
    for cells in lines:
        marked_up = [(at, cell) for at, cell in enumerate(cells) if _BLOCK_TAG.search(cell)]
        sides = [(at, cell) for at, cell in marked_up if not is_mark(cell)]
        if is_header(cells):
            left = next(at for at, cell in enumerate(cells) if heads_old(cell) is not None)
        if len(sides) == 2 or (len(sides) == 1 and not rows[1:]):
            yield Table(rows)
            rows, inner = [], "".join(cell for _, cell in sides if "<table" in cell)
            texts = [cell for _, cell in sides]
            yield Sides(
                *(texts if texts[1:] else [*texts, ""][:: 1 if sides[0][0] <= left else -1])
            )
        # A converter repeats the cells of an inner table after the row that holds it.
        elif not (inner and all(cell.strip() in inner for cell in cells)):
            rows.append(cells)
    yield Table(rows)
