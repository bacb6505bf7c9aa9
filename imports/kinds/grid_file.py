"""A grid operator's 確定使用量 message, as a table with a row for each supply point."""

import re
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

from customers.half_hours import EMPTY_DAY, read_watt_hours
from customers.rules import LONGEST_PERIOD
from tabular import limits
from tabular.columns import Column
from tabular.dates import read_month
from tabular.messages import Message, Refused, message
from tabular.numbers import KWH, PERCENT, read_decimal, read_integer
from tabular.problems import at_line
from tabular.reading import Table, Values, open_file
from tabular.spelling import excerpt
from tabular.texts import read_digits
from tabular.xml_files import XmlFile
from tabular.xml_streams import Attributes, Handler
from tariffs.rating.metering import MISSING

from .base import SLOT, ignore, read_day

# The alias is the element that gives the value.
COLUMNS = (
    Column("supply_point", "供給地点特定番号", read_digits, ["JP06400"]),
    Column("month", "対象年月", read_month, ["JP06401"]),
    Column("from", "開始日", read_day, ["JP06423"]),
    Column("to", "終了日", read_day, ["JP06423"]),
    Column("quantity", "使用量", read_decimal, ["JP06426"]),
    Column("second_quantity", "仕訳後使用量", ignore, ["JP06427"]),
    Column("power_factor", "力率", read_decimal, ["JP06406"]),
    Column("demand", "最大需要電力", read_decimal, ["JP06445"]),
    Column("date", "日付", ignore, ["JP06423"]),  # each day, with its half hours
)
_HEADINGS = {each.name: f"{each.japanese_name} ({tag})" for each in COLUMNS for tag in each.aliases}

_MESSAGE, _POINT, _DAY, _HALF_HOUR = "JPTRM", "JPMR00010", "JPMR00013", "JPMR00014"
_PATH = (
    "SBD-MSG",
    "JPMGRP",
    _MESSAGE,
    "JPM00010",
    _POINT,
    "JPM00013",
    _DAY,
    "JPM00014",
    _HALF_HOUR,
)
# Each value's parent, and how it is read. Any other element is passed over.
_VALUES: dict[str, tuple[str, Callable[[str], Any]]] = {
    "JP06401": (_MESSAGE, read_month),
    "JP06400": (_POINT, partial(read_digits, lengths=(22,))),
    "JP06405": (_POINT, partial(read_integer, units=())),
    "JP06426": (_POINT, partial(read_decimal, units=KWH)),
    "JP06427": (_POINT, partial(read_decimal, units=KWH)),
    "JP06406": (_POINT, partial(read_decimal, units=PERCENT)),
    "JP06445": (_POINT, partial(read_decimal, units=("kW",))),
    "JP06423": (_DAY, read_day),
    "JP06219": (_HALF_HOUR, partial(SLOT.parser, units=())),
    "JP06424": (_HALF_HOUR, partial(read_watt_hours, units=KWH)),
}
_PARENTS = dict(zip(_PATH, ("", *_PATH), strict=False)) | {n: v[0] for n, v in _VALUES.items()}
_NAME = re.compile(r"W5_?12[12]0_?(20\d{6})((?:_?\d+)*)", re.IGNORECASE | re.ASCII)
_RECORDS_KNOWN = 5_000  # more than are ever on their way to the database


@lru_cache(maxsize=1 << 14)
def _read(tag: str, text: str) -> Any:
    return _VALUES[tag][1](text) if text else None


class GridFile(Table, Handler):
    """A row's number counts the records, since the whole message may be on one line."""

    layout = COLUMNS
    found = frozenset(column.name for column in COLUMNS)

    def __init__(self, document: XmlFile, name: str) -> None:
        super().__init__()
        # The document's own name is the grid operator's, whatever the zip was saved as.
        self.name = next((each for each in (document.name, name) if _NAME.search(each)), name)
        self._document, self._progress = document, 0.0
        self._path = [""]
        self._text: str | None = None
        self._values: dict[str, dict[str, Any]] = {_MESSAGE: {}, _POINT: {}}
        self._days: dict[date, tuple[int, ...]] = {}
        self._slots: dict[int, int] = {}
        self._row, self._has_message = 0, False
        self._ready: list[tuple[int, Values]] = []
        self._points: deque[tuple[int, str]] = deque(maxlen=_RECORDS_KNOWN)

    @property
    def revision(self) -> str:
        """The date in its name and any numbers after that, as text that sorts."""
        if not (match := _NAME.search(self.name)):
            return ""
        return ".".join([match[1], *(each.zfill(10) for each in re.findall(r"\d+", match[2]))])[
            :100
        ]

    @property
    def progress(self) -> float:
        return self._progress

    def heading(self, column: str) -> str:
        return _HEADINGS.get(column, column)

    def reject(self, row: int, column: str | None, value: object, cause: Message) -> None:
        if point := next((point for number, point in self._points if number == row), None):
            cause = message("Supply point {point}: {cause}", point=point, cause=cause)
        super().reject(row, column, value, cause)

    def __iter__(self) -> Iterator[tuple[int, Values]]:
        for progress in self._document.stream(self):
            self._progress = progress
            yield from self._ready
            self._ready.clear()
        if not self._has_message:
            raise Refused(_not_grid_usage())
        self.check()

    def start(self, name: str, attributes: Attributes) -> None:
        parent, expected = self._path[-1], _PARENTS.get(name)
        if expected is None and not parent:
            raise Refused(_not_grid_usage())
        # Passed over, a known element in a strange place would be use that is lost in silence.
        if self._text is not None or expected not in (None, parent):
            cause = message("{tag} does not belong in {parent}.", tag=excerpt(name), parent=parent)
            raise self._misfit(cause if parent else _not_grid_usage())
        self._path.append(name)
        if name in _VALUES:
            self._text = ""
        elif name == _HALF_HOUR:
            self._values[name] = {}
        elif name == _DAY:
            self._values[name], self._slots = {}, {}
        elif name == _POINT:
            self._values[name], self._days, self._row = {}, {}, self._row + 1
        elif name == _MESSAGE:
            self._values[name], self._has_message = {}, True

    def text(self, text: str) -> None:
        if self._text is not None:
            self._text += text
            if len(self._text) > (limit := limits.XML_VALUE_CHARACTERS):
                raise self._misfit(
                    message("The text is longer than {limit} characters.", limit=limit)
                )

    def end(self, name: str) -> None:
        self._path.pop()
        if self._text is not None:
            text, self._text = self._text.strip(), None
            self._end_value(name, text)
        elif name == _HALF_HOUR:
            slot, watt_hours = self._required(name, "JP06219"), self._values[name].get("JP06424")
            self._put(self._slots, slot, MISSING if watt_hours is None else watt_hours, "JP06219")
        elif name == _DAY:
            values = tuple(map(self._slots.get, range(1, 49), EMPTY_DAY))
            self._put(self._days, self._required(name, "JP06423"), values, "JP06423")
            if len(self._days) > LONGEST_PERIOD:
                cause = message("A period has from 1 to {limit} days.", limit=LONGEST_PERIOD)
                raise self._misfit(cause)
        elif name == _POINT:
            self._end_point()

    def _end_value(self, tag: str, text: str) -> None:
        values = self._values[self._path[-1]]
        if tag in values:
            raise self._misfit(message("{tag} is given twice.", tag=tag))
        try:
            values[tag] = _read(tag, text)
        except Refused as refusal:
            cause = message("{place}: {cause}", place=tag, cause=refusal.causes[0])
            raise self._misfit(cause) from None

    def _put(self, known: dict[Any, Any], key: object, value: object, tag: str) -> None:
        if known.setdefault(key, value) != value:
            raise self._misfit(message("{tag} is given twice.", tag=f"{tag} {key}"))

    def _end_point(self) -> None:
        point, month = self._required(_POINT, "JP06400"), self._required(_MESSAGE, "JP06401")
        is_provided, values = self._required(_POINT, "JP06405") == 0, self._values[_POINT]
        days = self._days if is_provided else {}
        if is_provided and values.get("JP06426") is not None and not days:
            raise self._misfit(message("{parent} lacks {tag}.", parent=_POINT, tag=_DAY))
        figures = map(values.get, ("JP06426", "JP06427", "JP06406", "JP06445"))
        period = min(days, default=None), max(days, default=None)
        self._points.append((self._row, point))
        self._ready.append((self._row, (point, month, *period, *figures, days)))
        self._values[_POINT] = {}

    def _required(self, parent: str, tag: str) -> Any:
        if (value := self._values[parent].get(tag)) is None:
            raise self._misfit(message("{parent} lacks {tag}.", parent=parent, tag=tag))
        return value

    def _misfit(self, cause: Message) -> Refused:
        if _DAY in self._path and (day := self._values[_DAY].get("JP06423")):
            cause = message("{place}: {cause}", place=day, cause=cause)
        if point := self._values[_POINT].get("JP06400"):
            cause = message("Supply point {point}: {cause}", point=point, cause=cause)
        return Refused(at_line(self._document.line, cause))


def _not_grid_usage() -> Message:
    return message("This is not a 確定使用量 file: it has no SBD-MSG/JPMGRP/JPTRM.")


@contextmanager
def open_grid_file(path: Path, name: str) -> Iterator[Table]:
    with open_file(path) as file:
        yield GridFile(XmlFile(file), name)
