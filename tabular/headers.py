"""Finding the header row, and which of its cells is which column."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

from tabular import limits
from tabular.clocks import find_clock
from tabular.columns import Column, Layout
from tabular.messages import Message, Refused, message
from tabular.numbers import is_unit
from tabular.sheets import Cell, Sheet, is_blank
from tabular.spelling import excerpt, fold

_MAX_LABEL_LENGTH = 100
_UNIT = r"[千万百億]*(?:円|yen|jpy|銭|[kmg]?wh?|kva|m3|k?l|kg|t|トン|%)(?:/[a-z3月]+)?"
_WITH_REMARK = re.compile(r"(.+?)[(\[【〔<](?:単位:?)?(.*)[)\]】〕>]")
_WITH_BARE_UNIT = re.compile(rf"(.+?)({_UNIT})")
_STATED_UNITS = re.compile(r"(?:単位|\bunits?):([^)\]】]+)")
_HARMLESS_REMARKS = ("", "必須", "任意", "required", "optional")


def _key(label: str) -> str:
    return re.sub(r"[_\-−]", "", fold(label)).strip("*※")


class Labels:
    """The labels that stand for a layout's columns."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self._has_times = any(column.is_half_hour and ":" in column.name for column in layout)
        self._indexes = {
            _key(label): index
            for index, column in enumerate(layout)
            for label in (column.name, column.japanese_name, *column.aliases)
        }

    def find(self, cell: Cell) -> tuple[int, str] | None:
        """The index of the column that a cell names, and the unit or remark after its name."""
        label = str(cell)
        if len(label) > _MAX_LABEL_LENGTH:
            return None
        key = _key(label)
        if key in self._indexes:
            return self._indexes[key], ""
        for pattern in (_WITH_REMARK, _WITH_BARE_UNIT):
            if (match := pattern.fullmatch(key)) and match[1] in self._indexes:
                return self._indexes[match[1]], match[2]
        return self._find_time(fold(label).strip("*※")) if self._has_times else None

    def _find_time(self, label: str) -> tuple[int, str] | None:
        match = _WITH_REMARK.fullmatch(label) or _WITH_BARE_UNIT.fullmatch(label)
        time, remark = match.groups() if match else (label, "")
        index = self._indexes.get(_key(str(clock))) if (clock := find_clock(time)) else None
        return None if index is None else (index, remark)


@dataclass
class Header:
    """A row taken as the header of one layout."""

    sheet: Sheet
    labels: Labels
    row: int
    cells: Sequence[Cell]
    above: Sequence[Sequence[Cell]]
    #: Where each column that was found stands, by its index in the layout.
    positions: dict[int, int] = field(default_factory=dict)
    faults: list[Message] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)

    def __post_init__(self) -> None:
        claims: dict[int, list[tuple[int, str]]] = {}
        for position, cell in enumerate(self.cells):
            if found := self.labels.find(cell):
                claims.setdefault(found[0], []).append((position, found[1]))
        found_names = {self.labels.layout[index].name for index in claims}
        for index, candidates in claims.items():
            column = self.labels.layout[index]
            is_spare = column.stands_for and found_names.issuperset(column.stands_for)
            if column.read_beside or not is_spare:
                self.positions[index] = self._choose(column, candidates)
        self.faults += _title_unit_faults(self)

    @property
    def replaced(self) -> set[str]:
        """The columns for which another stands."""
        return {name for index in self.positions for name in self.labels.layout[index].stands_for}

    @property
    def missing(self) -> list[Column]:
        replaced = self.replaced
        return [
            column
            for index, column in enumerate(self.labels.layout)
            if column.required and index not in self.positions and column.name not in replaced
        ]

    @property
    def misplaced(self) -> list[Column]:
        return [
            self.labels.layout[index]
            for index, position in self.positions.items()
            if self.labels.layout[index].follows_previous
            and self.positions.get(index - 1, position - 1) != position - 1
        ]

    @property
    def fit(self) -> tuple[int, ...]:
        # Names count first, since a row of data may hold 1 to 48 or a time as well.
        names = sum(not self.labels.layout[index].is_half_hour for index in self.positions)
        return (
            not self.missing,
            names > 0,
            len(self.positions),
            -len(self.misplaced),
            -len(self.faults),
        )

    def _choose(self, column: Column, candidates: list[tuple[int, str]]) -> int:
        """Choose among cells that name one column: 使用量(kWh) is preferred to 使用量(前年)."""
        sure = [claim for claim in candidates if _agrees(claim[1], column.units)]
        (position, remark), *others = sure or candidates
        label = excerpt(self.cells[position])
        if others:
            self.faults.append(
                message("The header has the column {column} more than once.", column=column.label)
            )
        elif not sure and (column.units is not None or re.fullmatch(_UNIT, remark)):
            self.faults.append(_wrong_unit(label, column))
        elif not sure:
            self.notes.append(
                message(
                    "The column “{label}” is read as {column}.", label=label, column=column.label
                )
            )
        return position


def find_header(sheets: Sequence[Sheet], layouts: Sequence[Layout]) -> Header:
    """The one header, among the first rows of each sheet, that has a layout's required columns."""
    labels = [Labels(layout) for layout in layouts]
    headers: list[Header] = []
    refusals: list[Refused] = []
    for sheet in sheets:
        best: Header | None = None
        try:
            for header in _candidates(sheet, labels):
                if best is None or header.fit > best.fit:
                    best = header
                if not best.missing:
                    break
        except Refused as refusal:  # a wrong delimiter misplaces quotation marks, too
            if sheet.delimiter is None:
                raise
            refusals.append(refusal)
        if best and best.positions:
            headers.append(best)
    if not headers:
        raise refusals[0] if refusals else _no_header(layouts[0])
    _check_one_sheet([header.sheet for header in headers if not header.missing])
    return _checked(max(headers, key=lambda header: header.fit))


def _candidates(sheet: Sheet, labels: Sequence[Labels]) -> Iterator[Header]:
    above: list[Sequence[Cell]] = []
    for row, cells in islice(sheet.rows(), limits.TITLE_ROWS + 1):
        if len(cells) > limits.COLUMNS:
            raise limits.too_many_columns(row)
        if not all(map(is_blank, cells)):
            headers = (Header(sheet, each, row, cells, tuple(above)) for each in labels)
            yield max(headers, key=lambda header: header.fit)
            above.append(cells)


def _check_one_sheet(sheets: Sequence[Sheet]) -> None:
    if len(sheets) > 1 and sheets[0].delimiter is None:
        raise Refused(
            message(
                "The sheets “{first}” and “{second}” both hold such a table. "
                "Keep one of them, and save the other as a file of its own.",
                first=excerpt(sheets[0].name),
                second=excerpt(sheets[1].name),
            )
        )


def _checked(header: Header) -> Header:
    faults = list(header.faults)
    if header.missing:
        faults.append(
            message(
                "The header in row {row} lacks these columns: {columns}.",
                row=header.row,
                columns=", ".join(column.label for column in header.missing),
            )
        )
    elif header.misplaced:
        faults.append(
            message("The column {column} is out of order.", column=header.misplaced[0].label)
        )
    if faults:
        raise Refused(*faults)
    if header.above:
        header.notes.append(
            message("The rows above the header in row {row} are skipped.", row=header.row)
        )
    header.notes += [
        message("The column “{label}” is not known and is ignored.", label=excerpt(cell))
        for position, cell in enumerate(header.cells)
        if position not in header.positions.values() and not is_blank(cell)
    ]
    return header


def _title_unit_faults(header: Header) -> Iterator[Message]:
    """A title such as （単位：千円） speaks for the columns below it."""
    allowed = [
        unit for index in header.positions for unit in header.labels.layout[index].units or ()
    ]
    titles = (str(cell)[:_MAX_LABEL_LENGTH] for cells in header.above for cell in cells)
    for title in titles if allowed else ():
        stated = _STATED_UNITS.search(fold(title))
        units = re.split("[,、・]", stated[1]) if stated else []
        if any(re.fullmatch(_UNIT, unit) and not _agrees(unit, allowed) for unit in units):
            yield message(
                "“{label}” states a unit that no column of this table is in. "
                "Convert the values and remove it.",
                label=excerpt(title),
            )
            return


def _agrees(remark: str, units: Collection[str] | None) -> bool:
    if remark in _HARMLESS_REMARKS:
        return True
    if remark == "円" and any(unit.startswith("円/") for unit in units or ()):
        return True
    return is_unit(remark, units or ())


def _wrong_unit(label: str, column: Column) -> Message:
    if not column.units:
        return message("The column “{label}” must be headed without a unit.", label=label)
    return message(
        "The column “{label}” is not in the unit that is expected, such as {unit}. "
        "Convert its values and change its heading.",
        label=label,
        unit=next(iter(column.units)),
    )


def _no_header(layout: Layout) -> Refused:
    return Refused(
        message(
            "No header was found in the first {limit} rows. It must name these columns: {columns}.",
            limit=limits.TITLE_ROWS,
            columns=", ".join(column.label for column in layout if column.required),
        )
    )
