"""Lines of a document, as every format draws them. They hold text and never markup."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

DEEPEST_INDENT = 5


class Run(NamedTuple):
    text: str
    underlined: bool = False


Cell = tuple[Run, ...]


class Line(NamedTuple):
    """A paragraph has one cell; a row of a table has more."""

    cells: tuple[Cell, ...]
    indent: int = 0
    is_heading: bool = False

    @property
    def is_row(self) -> bool:
        return len(self.cells) > 1

    @property
    def texts(self) -> tuple[str, ...]:
        return tuple("".join(run.text for run in cell) for cell in self.cells)

    @property
    def shares(self) -> list[float]:
        """Of the width, for each cell. The first, which names the row, may take more."""
        count = len(self.cells)
        first = 2 if count == 2 else 1
        return [share / (first + count - 1) for share in (first, *[1] * (count - 1))]

    def __str__(self) -> str:
        body = " | ".join(self.texts)
        return "　" * self.indent + (f"| {body} |" if self.is_row else body)


def line(*cells: str, indent: int = 0) -> Line:
    return Line(tuple((Run(cell),) for cell in cells), min(indent, DEEPEST_INDENT))


def indented(lines: Iterable[Line]) -> Iterator[Line]:
    return (each._replace(indent=min(each.indent + 1, DEEPEST_INDENT)) for each in lines)


def blocks(lines: Iterable[Line]) -> list[list[Line]]:
    """Runs of paragraphs, and runs of rows that make one table."""
    return [list(run) for _, run in groupby(lines, lambda each: (len(each.cells), each.indent))]
