"""Rows from CSV and its relatives."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from typing import BinaryIO, TextIO

from tabular import limits
from tabular.decoding import ERRORS, detect_encoding
from tabular.messages import Refused, message
from tabular.sheets import MergedRange

_DELIMITERS = ",\t;"
_DECLARATION = re.compile(r'"?sep=([,;|\t])"?[,;\t]*\s*', re.IGNORECASE)
_ROWS_PER_PROGRESS_STEP = 1024


class DelimitedSheet:
    name = ""
    merged: Sequence[MergedRange] = ()

    def __init__(self, text: TextIO, size: int, delimiter: str) -> None:
        self.delimiter: str | None = delimiter
        self.progress = 0.0
        self.encoding = text.encoding
        self._text = text
        self._size = size

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        number = 0
        room = limits.LINE_CHARACTERS  # for the whole row, whose quoted cells may span lines

        def lines() -> Iterator[str]:
            nonlocal room
            readline = self._text.readline
            while line := readline(room + 1):
                room -= len(line)
                if room < 0:
                    raise Refused(
                        message(
                            "Row {row} is longer than {limit} characters.",
                            row=number + 1,
                            limit=limits.LINE_CHARACTERS,
                        )
                    )
                yield line

        _read_declaration(self._text)
        reader = csv.reader(
            lines(), delimiter=self.delimiter or ",", skipinitialspace=True, strict=True
        )
        try:
            for number, cells in enumerate(reader, 1):
                room = limits.LINE_CHARACTERS
                if not number % _ROWS_PER_PROGRESS_STEP:
                    self.progress = self._text.buffer.tell() / self._size
                yield number, cells
        except csv.Error:
            raise Refused(
                message(
                    'Row {row} has a quotation mark (") that is out of place or never closed, '
                    "or a cell longer than {limit} characters.",
                    row=number + 1,
                    limit=limits.CELL_CHARACTERS,
                )
            ) from None
        self.progress = 1.0


def delimited_sheets(file: BinaryIO, size: int) -> list[DelimitedSheet]:
    """The file as each delimiter would split it. The header decides which is right."""
    text = io.TextIOWrapper(file, detect_encoding(file), ERRORS, newline=None)
    delimiters = _read_declaration(text) or _DELIMITERS
    return [DelimitedSheet(text, size, delimiter) for delimiter in delimiters]


def _read_declaration(text: TextIO) -> str | None:
    """Go to the first row, past Excel's `sep=;` line if there is one."""
    text.seek(0)
    if match := _DECLARATION.fullmatch(text.readline(limits.COLUMNS)):
        return match[1]
    text.seek(0)
    return None
