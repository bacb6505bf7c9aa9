"""Which half hour a row is for: by its number, its time of day, or a date and time in one cell."""

import pickle
from collections.abc import Collection, Iterator
from datetime import date
from tempfile import TemporaryFile
from typing import NamedTuple

from customers.operations.interval_import import IntervalRow
from tabular.clocks import SLOTS_PER_DAY, Clock, Moment, read_moment, read_time
from tabular.columns import Column
from tabular.messages import Refused, message
from tabular.reading import Table, Values
from tabular.sides import Sides
from tabular.spelling import excerpt, narrow

from .base import SLOT, Rows

PointRow = tuple[str | None, IntervalRow]

_MIDNIGHT = Clock(0)
_ROWS_A_PAGE = 5_000
_LAST_DAY = date.max.toordinal()
_SLOT_OR_TIME = Moment(None, Clock(1))  # 0030


def _read_slot(value: object, units: Collection[str]) -> int | Moment:
    if (text := narrow(str(value))) == "0030":
        return _SLOT_OR_TIME
    try:
        return int(SLOT.parser(value, units))
    except Refused:
        if len(text) < 4:  # such as 0 or 49, which are slots miscounted and not times
            raise
    return read_time(value)


def _time_column(name: str, japanese_name: str, *aliases: str) -> Column:
    return Column(name, japanese_name, read_time, aliases, False, stands_for=("date", "slot"))


DATE_ALIASES = ("day", "年月日", "計量日", "使用日", "対象日")
# Either of the first two may hold both the date and the time.
TIME_COLUMNS = (
    Column("date", "日付", read_moment, DATE_ALIASES, stands_for=("slot",), read_beside=True),
    Column(
        *(SLOT.name, SLOT.japanese_name, _read_slot, SLOT.aliases),
        units=SLOT.units,
        stands_for=("date",),
        read_beside=True,
    ),
    _time_column(
        *("time", "時刻", "datetime", "timestamp", "時間", "時間帯", "時分", "日時", "年月日時"),
        *("年月日時分", "計量日時", "計量時刻", "計測日時", "計測時刻", "使用日時", "対象日時"),
    ),
    _time_column("start", "開始時刻", "start time", "from", "開始", "開始時間", "開始日時"),
    _time_column("end", "終了時刻", "end time", "to", "終了", "終了時間", "終了日時"),
)


class _When(NamedTuple):
    day: date
    clock: int
    column: str
    is_end: bool | None  # None until the whole table has been seen


def timed(table: Table, rows: Rows) -> Iterator[PointRow]:
    """From the values: contract, supply point, those of `TIME_COLUMNS`, and watt-hours.

    Rows whose times may be starts or ends wait on disk until the whole table has told which.
    """
    sides, page, pages = Sides(), [], 0
    doubtful: tuple[int, _When] | None = None
    has_times = False
    with TemporaryFile() as waiting:
        for number, values in rows:
            contract, point, day, slot = values[:4]
            if type(slot) is int and day and day.day and day.clock in (None, _MIDNIGHT):
                yield point, (number, contract or "", day.day, slot - 1, values[7:8])
            elif when := _when(table, number, values):
                has_times |= slot is not _SLOT_OR_TIME
                row = (point, number, contract or "", values[7:8])
                if when.is_end is False:
                    yield _at(when.day.toordinal() * SLOTS_PER_DAY + when.clock, *row)
                    continue
                time = sides.observe(contract or point, when.day, when.clock)
                if when.is_end:
                    yield _at(time - 1, *row)
                    continue
                doubtful = doubtful or (number, when)
                page.append((time, *row))
                if len(page) == _ROWS_A_PAGE:
                    pickle.dump(page, waiting)
                    page, pages = [], pages + 1
        if doubtful is None or table.problems:
            return
        # Among numbered slots, 0030 is the thirtieth and not half past midnight.
        shift = _shift(table, sides, *doubtful) if has_times else 29 - 1
        pickle.dump(page, waiting)
        waiting.seek(0)
        for _ in range(pages + 1 if shift is not None else 0):
            for time, *rest in pickle.load(waiting):
                yield _at(time + shift, *rest)


def _at(time: int, point: str | None, number: int, contract: str, values: Values) -> PointRow:
    ordinal, slot = divmod(time, SLOTS_PER_DAY)
    return point, (number, contract, date.fromordinal(min(ordinal, _LAST_DAY)), slot, values)


def _shift(table: Table, sides: Sides, number: int, first: _When) -> int | None:
    if (are_ends := sides.are_ends()) is None:
        cause = message(
            "{time} may be the start of a half hour or its end, and the file has no full day "
            "(0:00 to 23:30, or 0:30 to 24:00) that settles it. Head the column 開始時刻 (start) "
            "or 終了時刻 (end), or write times like 0:00-0:30.",
            time=Clock(first.clock),
        )
        table.reject(number, first.column, Clock(first.clock), cause)
        return None
    table.note(
        message("Each time is read as the end of its half hour.")
        if are_ends
        else message("Each time is read as the start of its half hour.")
    )
    return -are_ends


def _when(table: Table, number: int, values: Values) -> _When | None:
    dated, slot, time, start, end = values[2:7]
    named = (("start", start), ("end", end), ("slot", slot), ("time", time), ("date", dated))
    column, moment = next((each for each in named if isinstance(each[1], Moment)), ("date", None))
    day = (moment and moment.day) or next((e.day for e in (dated, time) if e and e.day), None)
    if day is None:
        cause = message("The row has no date. Give it under 日付 (date).")
    elif moment is None or (clock := moment.clock) is None:
        column, cause = "slot", message("The row has no time. Give it under 時刻コード (slot).")
    elif dated and dated.clock not in (None, _MIDNIGHT) and (slot or moment is not dated):
        column, moment = "date", dated
        cause = message("“{value}” has a time of day. Give the date alone.", value=excerpt(dated))
    elif type(slot) is int:
        # The number says which half hour it is, and the date and time only which day.
        if (clock.at - slot) % SLOTS_PER_DAY in (0, SLOTS_PER_DAY - 1):
            is_end = (clock.at - slot) % SLOTS_PER_DAY == 0
            return _When(day, clock.at, column, is_end)
        cause = message("The time is not that of slot {slot}.", slot=slot)
    elif start and (
        clock.at == SLOTS_PER_DAY
        or (end and (end.clock.at + end.clock.is_start - clock.at) % SLOTS_PER_DAY != 1)
    ):
        cause = message("The row is not for one half hour.")
    else:
        side = False if clock.is_start else {"start": False, "end": True}.get(column)
        return _When(day, clock.at, column, side)
    if column not in table.found:  # so no other row has it either
        raise Refused(message("Row {row}: {cause}", row=number, cause=cause))
    table.reject(number, column, moment, cause)
    return None
