"""What every file format gives to the table reader: numbered rows of raw cells."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import NamedTuple, Protocol

from tabular.messages import Message


class Unreadable(NamedTuple):
    """A workbook cell without a value, such as #N/A. It matters only in a column that is read."""

    shown: str
    cause: Message

    def __str__(self) -> str:
        return self.shown

    def __hash__(self) -> int:
        return hash(self.shown)


class MergedRange(NamedTuple):
    rows: range
    positions: range


#: An empty cell is "". A text file holds nothing but str.
Cell = str | int | float | datetime | Unreadable


class Sheet(Protocol):
    """A worksheet, or a text file read with one delimiter."""

    name: str
    delimiter: str | None
    #: The fraction read so far.
    progress: float
    #: Complete once the rows have run out.
    merged: Sequence[MergedRange]

    def rows(self) -> Iterator[tuple[int, Sequence[Cell]]]:
        """Start from the top. Rows are numbered as Excel shows them."""


def is_blank(cell: Cell) -> bool:
    # \x1a is the end-of-file mark that older systems still write.
    return isinstance(cell, str) and not cell.strip().strip("\x1a\u200b\ufeff")
