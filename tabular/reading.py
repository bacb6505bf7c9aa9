"""Reading a table as typed rows, in constant memory.

columns = [
    Column("contract", "契約番号", read_code),
    Column("from", "開始日", read_date),
    Column("quantity", "使用量", read_decimal, units=KWH),
]
with open_table(path, columns) as table:
    for row, (contract, start, quantity) in table:
        ...
"""

import io
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import date
from operator import itemgetter
from os import PathLike
from pathlib import Path
from typing import Any, BinaryIO

from tabular import limits, odd_rows
from tabular.clocks import Moment
from tabular.columns import Layout
from tabular.delimited import DelimitedSheet, delimited_sheets
from tabular.foreign_text import doubt_about
from tabular.headers import Header, find_header
from tabular.intake import Findings
from tabular.messages import Refused, message
from tabular.parsing import DecimalMarks, parsed_cells
from tabular.sheets import Cell, Sheet, is_blank
from tabular.spelling import excerpt
from tabular.xml_streams import ZIP_SIGNATURE

Values = tuple[Any, ...]

_REMEMBERED_CELLS = 100_000
_OLD_OFFICE_FILE = b"\xd0\xcf\x11\xe0"


class Table(Findings, ABC):
    """Iterate once for (row number, values), with the values in the order of `layout`.

    An absent column or an empty cell is None. Rows with problems are not given, and the loop ends
    by raising WrongRows if there were any, so a transaction around it commits all or nothing.
    `found` has the names of the columns that the file holds. `notes` says what was left out, and
    is complete after the loop.
    """

    layout: Layout
    found: frozenset[str]
    titles: Sequence[str] = ()  # the cells above the header
    remarks: Sequence[str] = ()  # the first few below it; complete after the loop

    @property
    @abstractmethod
    def progress(self) -> float:
        """The fraction of the file that has been read."""

    @abstractmethod
    def __iter__(self) -> Iterator[tuple[int, Values]]: ...


class _SheetTable(Table):
    def __init__(self, header: Header) -> None:
        super().__init__()
        self.titles = [str(cell) for cells in header.above for cell in cells if cell != ""]
        self.layout = header.labels.layout
        self.found = frozenset(self.layout[index].name for index in header.positions)
        self.notes = header.notes[: limits.NOTES]
        self._header = header
        self._sheet = header.sheet
        self._marks = DecimalMarks() if self._sheet.delimiter == ";" else None
        capacity = _REMEMBERED_CELLS // len(header.positions)
        columns = [
            replace(column, may_be_empty=True) if column.name in header.replaced else column
            for column in self.layout
        ]
        self._parsed = parsed_cells(columns, capacity, self._marks)
        # Absent columns read the empty cell that is added to the end of every row.
        self._positions = [header.positions.get(index, -1) for index in range(len(self.layout))]
        self._named_width = 1 + max(
            position for position, cell in enumerate(header.cells) if not is_blank(cell)
        )
        self._unnamed = [position for position, cell in enumerate(header.cells) if is_blank(cell)]
        self._last_row = header.row

    @property
    def progress(self) -> float:
        return self._sheet.progress

    def heading(self, column: str) -> str:
        for index, position in self._header.positions.items():
            if self.layout[index].name == column:
                return excerpt(self._header.cells[position]).strip()
        return column

    def __iter__(self) -> Iterator[tuple[int, Values]]:
        parsed, unnamed, totals = self._parsed, self._unnamed, odd_rows.TOTAL_LABELS
        header_row, width = self._header.row, len(self._header.cells)
        # With a spare position, itemgetter gives a tuple even for a single column.
        pick: Callable[[Sequence[Cell]], Sequence[Cell]] = itemgetter(*self._positions, -1)
        value_of = dict.__getitem__  # it calls `__missing__` too, and is quicker than `getitem`
        is_workbook, first = self._sheet.delimiter is None, min(self._header.positions)
        for row, cells in self._sheet.rows():
            if row <= header_row:
                continue
            if row > limits.ROWS:
                raise Refused(message("The file has more than {limit} rows.", limit=limits.ROWS))
            if is_workbook:
                cells = [*cells, *[""] * (width - len(cells))]
            values = None
            if (
                len(cells) == width
                and cells[0] not in totals
                and not (unnamed and any(cells[position] != "" for position in unnamed))
            ):
                try:  # noqa: SIM105 - suppress() would cost a tenth of the time for a row
                    values = tuple(map(value_of, parsed, pick([*cells, ""])))
                except Refused:
                    pass
            if values is None or values[first] is None:
                values = self._read_odd_row(row, cells)
            if values is not None:
                self._last_row = row
                yield row, values
        self._finish()

    def _finish(self) -> None:
        self._check_merged_cells()
        self.check()
        if self._marks:
            self._marks.check()

    def _read_odd_row(self, row: int, cells: Sequence[Cell]) -> Values | None:
        if len(cells) > limits.COLUMNS:
            raise limits.too_many_columns(row)
        if all(map(is_blank, cells)) or self._skips(row, cells) or not self._lines_up(row, cells):
            return None
        values = []
        for column, parsed, cell in zip(self.layout, self._parsed, self._pick(cells), strict=True):
            try:
                values.append(parsed[cell])
            except Refused as refusal:
                self.reject(row, column.name, cell, refusal.causes[0])
        return tuple(values) if len(values) == len(self._parsed) else None

    def _pick(self, cells: Sequence[Cell]) -> list[Cell]:
        return [cells[at] if 0 <= at < len(cells) else "" for at in self._positions]

    def _skips(self, row: int, cells: Sequence[Cell]) -> bool:
        if odd_rows.looks_like_total(cells) and not self._has_date(cells):
            self.note(message("Row {row} is a total and is not imported.", row=row))
        elif odd_rows.looks_like_remark(cells):
            self.remarks = [*self.remarks, "".join(map(str, cells))][: limits.NOTES]
            self.note(message("Row {row} is a remark and is not imported.", row=row))
        elif odd_rows.repeats_header(cells, self._header):
            self.note(message("Row {row} holds headings and is not imported.", row=row))
        else:
            return False
        return True

    def _has_date(self, cells: Sequence[Cell]) -> bool:
        for parsed, cell in zip(self._parsed, self._pick(cells), strict=True):
            with suppress(Refused):
                value = parsed[cell]
                if isinstance(value.day if isinstance(value, Moment) else value, date):
                    return True
        return False

    def _lines_up(self, row: int, cells: Sequence[Cell]) -> bool:
        """Whether each cell is surely under its own heading."""
        width, delimiter = len(self._header.cells), self._sheet.delimiter
        overflows = not all(map(is_blank, cells[width:]))
        spills = len(cells) > width or not all(map(is_blank, cells[self._named_width :]))
        shifted = delimiter == "," and spills and odd_rows.has_split_number(cells)
        if delimiter and (overflows or shifted or len(cells) < self._named_width):
            cause = message(
                "The row has {count} cells and the header has {expected}. Look for a missing "
                "cell, or a value such as 1,234 that needs quotation marks.",
                count=len(cells),
                expected=self._named_width,
            )
            self.reject(row, None, delimiter.join(map(str, cells)), cause)
            return False
        if overflows or not all(is_blank(cells[at]) for at in self._unnamed if at < len(cells)):
            self.note(message("Cells in columns without a heading are ignored."))
        return True

    def _check_merged_cells(self) -> None:
        """A value merged down several rows is stored in the first alone; the rest read as empty."""
        for rows, positions in self._sheet.merged:
            if len(rows) > 1 and self._header.row < rows.start < self._last_row:
                for index, position in self._header.positions.items():
                    if position in positions:
                        cause = message("Cells are merged. Unmerge them and fill in every row.")
                        self.reject(rows.start, self.layout[index].name, None, cause)


@contextmanager
def open_table(path: str | PathLike[str], *layouts: Layout) -> Iterator[Table]:
    """Open a CSV, TSV or .xlsx file, whatever its name, whose header fits one of `layouts`.

    Of the layouts whose required columns are all there, the one that takes the most columns
    becomes `table.layout`; the first wins a tie. Refused is raised for a fault of the whole file,
    here or while reading.
    """
    with open_file(path) as file:
        sheets, hidden = _open_sheets(file)
        header = find_header(sheets, layouts)
        table = _SheetTable(header)
        for name in [sheet.name for sheet in sheets if sheet.name != header.sheet.name] + hidden:
            table.note(message("The sheet “{name}” is not imported.", name=excerpt(name)))
        if isinstance(header.sheet, DelimitedSheet):
            headings = "".join(str(header.cells[at]) for at in header.positions.values())
            if doubt := doubt_about(file, header.sheet.encoding, not headings.isascii()):
                table.notes.insert(0, doubt)
        yield table


@contextmanager
def open_file(path: str | PathLike[str]) -> Iterator[BinaryIO]:
    """A seekable file that is neither empty nor too large."""
    try:
        file = Path(path).open("rb")  # noqa: SIM115 - the caller's own OSErrors must pass through
    except OSError as error:
        cause = message("The file cannot be opened: {reason}", reason=error.strerror)
        raise Refused(cause) from None
    with file:
        if not file.seekable():
            raise Refused(message("The input is a stream. Save it as a file first."))
        size = file.seek(0, io.SEEK_END)
        limits.check_size(size, limits.FILE_BYTES)
        if not size:
            raise Refused(message("The file is empty."))
        yield file


def _open_sheets(file: BinaryIO) -> tuple[Sequence[Sheet], list[str]]:
    size = file.seek(0, io.SEEK_END)
    file.seek(0)
    signature = file.read(4)
    if signature == _OLD_OFFICE_FILE:
        raise Refused(
            message(
                "The file is an old .xls workbook or has a password. "
                "Save it as .xlsx without a password, or as “CSV UTF-8”."
            )
        )
    if signature == ZIP_SIGNATURE:
        from tabular.xlsx.workbook import Workbook  # which loads openpyxl

        workbook = Workbook(file)
        return workbook.sheets, workbook.hidden_sheets
    return delimited_sheets(file, size), []
