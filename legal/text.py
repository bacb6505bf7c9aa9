"""Lines of a document, as every format draws them. They hold text and never markup."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

DEEPEST_INDENT = 5
# Unicode keeps these for a program's own use. As characters, they pass through a comparison.
FRACTION, OVER, END, AS_LEFT, AS_ABOVE = "\ufdd0\ufdd1\ufdd2\ufdd3\ufdd4"
RESERVED = re.compile("[\ufdd0-\ufdef]")
_FRACTION = re.compile(f"{FRACTION}([^{OVER}]*){OVER}([^{END}]*){END}")
_FIGURE = re.compile(r"[▲△＋－+-]?\d(?!\d*（)[^ぁ-ゖ]*")
_LONGEST_FIGURE = 24
_NARROWEST, _WIDEST, _MARGINS = 3.0, 18.0, 2.5  # of a column, in full-width letters
_MOST_UNBROKEN = 12  # rows, so that they fit a page


class Run(NamedTuple):
    text: str
    underlined: bool = False


Cell = tuple[Run, ...]


class Fraction(NamedTuple):
    over: Cell
    under: Cell


class Line(NamedTuple):
    """A paragraph has one cell; a row of a table has more."""

    cells: tuple[Cell, ...]
    indent: int = 0
    is_heading: bool = False

    @property
    def is_row(self) -> bool:
        return len(self.cells) > 1

    @property
    def is_merged(self) -> bool:
        return not {AS_LEFT, AS_ABOVE}.isdisjoint(self.texts)

    @property
    def texts(self) -> tuple[str, ...]:
        return tuple("".join(run.text for run in cell) for cell in self.cells)

    @property
    def pieces(self) -> list[Run | Fraction]:
        """Of a paragraph."""
        return pieces(self.cells[0])

    def __str__(self) -> str:
        return self.plain()

    def plain(self, over: str = "／") -> str:
        body = " | ".join(_in_one_line(each, over) for each in self.texts)
        return "　" * self.indent + (f"| {body} |" if self.is_row else body)


def _in_one_line(text: str, over: str) -> str:
    def divided(match: re.Match[str]) -> str:
        sides = (f"（{e}）" if re.search("[-+×÷＋－−／/]", e) else e for e in match.groups())
        return over.join(sides)

    return RESERVED.sub("", _FRACTION.sub(divided, text)).replace("\n", "　")


def line(*cells: str, indent: int = 0) -> Line:
    return Line(tuple((Run(cell),) for cell in cells), min(indent, DEEPEST_INDENT))


def fraction(over: str, under: str) -> str:
    return f"{FRACTION}{over}{OVER}{under}{END}"


def indented(lines: Iterable[Line]) -> Iterator[Line]:
    return (each._replace(indent=min(each.indent + 1, DEEPEST_INDENT)) for each in lines)


def pieces(cell: Cell) -> list[Run | Fraction]:
    found: list[Run | Fraction] = []
    sides: list[list[Run]] = []
    for run in cell:
        for text in re.split(f"({RESERVED.pattern})", run.text):
            if text == FRACTION or (text == OVER and len(sides) == 1):
                sides.append([])
            elif text == END and len(sides) == 2:
                found.append(Fraction(*map(tuple, sides)))
                sides = []
            elif text and not RESERVED.match(text):
                (sides[-1] if sides else found).append(Run(text, run.underlined))
    return [*found, *(run for side in sides for run in side)]


class Box(NamedTuple):
    """A cell of a table, with those that are merged into it."""

    row: int
    column: int
    rows: int
    columns: int
    cell: Cell

    @property
    def pieces(self) -> list[Run | Fraction]:
        return pieces(self.cell)

    @property
    def is_figure(self) -> bool:
        """A figure stands to the right."""
        lines = "".join(run.text for run in self.cell).split("\n")
        is_short = max(map(len, lines)) <= _LONGEST_FIGURE
        return self.column > 0 and is_short and bool(_FIGURE.fullmatch(lines[0]))


class Block(list[Line]):
    """A run of paragraphs, or the rows of one table."""

    @property
    def is_table(self) -> bool:
        return self[0].is_row

    @property
    def is_merged(self) -> bool:
        return any(each.is_merged for each in self)

    @property
    def shares(self) -> list[float]:
        """Of the width, for each column: more for longer text, but none is squeezed out."""
        longest = [_NARROWEST] * len(self[0].cells)
        for box in (box for row in self.boxes for box in row if box.columns == 1):
            lines = "".join(run.text for run in box.cell).split("\n")
            longest[box.column] = max(longest[box.column], *map(_width_of, lines))
        needs = [min(each, _WIDEST) + _MARGINS for each in longest]
        return [each / sum(needs) for each in needs]

    @property
    def unbroken_rows(self) -> list["Block"]:
        """Each row, with those that are merged into it."""
        found: list[Block] = []
        for each in self:
            if found and AS_ABOVE in each.texts and len(found[-1]) < _MOST_UNBROKEN:
                found[-1].append(each)
            else:
                found.append(Block([each]))
        return found

    @property
    def boxes(self) -> list[list[Box]]:
        """Row by row. A cell that has nothing to merge with is empty."""
        texts, taken = [each.texts for each in self], set[tuple[int, int]]()
        found: list[list[Box]] = [[] for _ in self]
        for row, each in enumerate(self):
            for column, cell in enumerate(each.cells):
                if (row, column) not in taken:
                    rows, columns = _extent(texts, row, column, taken)
                    found[row].append(Box(row, column, rows, columns, cell))
                    taken |= {(row + r, column + c) for r in range(rows) for c in range(columns)}
        return found


def _width_of(text: str) -> float:
    return sum(0.6 if each.isascii() else 1 for each in text)


def _extent(
    texts: Sequence[Sequence[str]], row: int, column: int, taken: set[tuple[int, int]]
) -> tuple[int, int]:
    right, below = column + 1, row + 1
    while right < len(texts[row]) and texts[row][right] == AS_LEFT and (row, right) not in taken:
        right += 1
    while (
        below < len(texts)
        and texts[below][column] == AS_ABOVE
        and set(texts[below][column:right]) <= {AS_LEFT, AS_ABOVE}
    ):
        below += 1
    return below - row, right - column


def blocks(lines: Iterable[Line]) -> list[Block]:
    return [Block(run) for _, run in groupby(lines, lambda each: (len(each.cells), each.indent))]
