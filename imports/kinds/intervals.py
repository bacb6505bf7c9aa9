"""Half-hourly values: a row for each half hour, or for each day."""

import re
from collections.abc import Iterable, Iterator

from django.utils.translation import gettext_lazy as _

from customers.half_hours import read_watt_hours
from customers.models import IntervalDay
from customers.operations.interval_import import IntervalImport
from customers.operations.placing import Placing
from tabular.columns import Column, half_hour_layouts
from tabular.messages import Refused, message
from tabular.numbers import KWH
from tabular.reading import Table
from tabular.spelling import excerpt, fold
from tariffs.rating.metering import kilowatt_hours

from .base import CONTRACT, Kind, Outcome, Rows, Source, one_of, read_day
from .interval_times import DATE_ALIASES, TIME_COLUMNS, timed
from .points import SUPPLY_POINT, identified

_KW = ("kW", "キロワット")
_EITHER = ("30分値", "value", "値", "計測値")  # kWh, unless the file says kW
_SAYS_KW = re.compile(r"(?<![\d.])kw(?![a-z])")
_HINTS_AT_KW = re.compile(rf"{_SAYS_KW.pattern}|平均電力(?!量)|デマンド")
_NO_MEASUREMENT = re.compile("契約|最大|contract|max")

_UNIT = Column(
    "unit", "単位", one_of({"kWh": ("キロワット時",), "kW": ("キロワット",)}), required=False
)
_KWH_COLUMN = Column(
    "kwh",
    "電力量",
    read_watt_hours,
    ("quantity", "使用量", "使用電力量", "30分電力量", *_EITHER),
    may_be_empty=True,
    units=KWH,
)
_KW_COLUMN = Column(
    "kw",
    "平均電力",
    read_watt_hours,
    (
        *("average kw", "average power", "power", "demand", "電力", "使用電力", "需要電力"),
        *("30分平均電力", "平均需要電力", "デマンド", "デマンド値", "30分デマンド", *_EITHER),
    ),
    may_be_empty=True,
    units=_KW,
)
_WHO = (CONTRACT, SUPPLY_POINT)
_DAY = (*_WHO, Column("date", "日付", read_day, DATE_ALIASES), _UNIT)
COLUMNS = (*_WHO, *TIME_COLUMNS, _KWH_COLUMN, _UNIT)
_LAYOUTS = (
    COLUMNS,
    (*_WHO, *TIME_COLUMNS, _KW_COLUMN, _UNIT),
    *half_hour_layouts(_DAY, read_watt_hours, KWH, may_be_empty=True),
    *half_hour_layouts(_DAY, read_watt_hours, _KW, may_be_empty=True),
)


def _load(table: Table, rows: Rows, source: Source) -> Outcome:
    work, placing = IntervalImport(table, source.origin), Placing(table)
    is_wide = table.layout[-1].is_half_hour
    rows = _as_energy(table, identified(table, rows), is_wide)
    if is_wide:
        placed = placing.half_hours((v[1], (n, v[0] or "", v[2], 0, v[4:])) for n, v in rows)
    else:
        work.batch_size = 50_000  # a row is a 48th of a day
        placed = placing.half_hours(timed(table, rows))
    tally = work.run(placed)
    only_adds = not (placing.has_named_contracts or work.has_altered_days)
    return Outcome(tally, placing.warnings, only_adds)


def _as_energy(table: Table, rows: Rows, is_wide: bool) -> Rows:
    figures = slice(len(_DAY), None) if is_wide else slice(-2, -1)
    last = table.layout[figures][-1]
    is_power = last.units == _KW
    if is_power or "unit" in table.found:
        return _halved(table, rows, figures, is_power)
    if "kwh" in fold(table.heading(last.name)):
        return rows
    return _unless_power(table, rows, _HINTS_AT_KW if is_wide or _is_vague(table) else _SAYS_KW)


def _unless_power(table: Table, rows: Rows, sign: re.Pattern[str]) -> Rows:
    _refuse_power_in(table.titles, sign)
    yield from rows
    _refuse_power_in(table.remarks, sign)


def _is_vague(table: Table) -> bool:
    return fold(table.heading("kwh")) in _EITHER


def _refuse_power_in(titles: Iterable[str], sign: re.Pattern[str]) -> None:
    for title in titles:
        text = fold(title)
        if sign.search(text) and not _NO_MEASUREMENT.search(text):
            raise Refused(
                message(
                    "“{title}” suggests that the values are average kW, and not kWh. "
                    "Change it to 単位: kW or 単位: kWh.",
                    title=excerpt(title),
                )
            )


def _halved(table: Table, rows: Rows, figures: slice, is_power: bool) -> Rows:
    """Half an hour at an average of 1 kW is 0.5 kWh."""
    place, has_power = table.layout.index(_UNIT), False
    unstated = 0  # the first such row
    for number, values in rows:
        if is_power and values[place] == "kWh":
            cause = message("The heading says kW, and this row says kWh.")
            table.reject(number, "unit", values[place], cause)
        elif is_power or values[place] == "kW":
            if not has_power:
                table.note(message("The values are average kW, and are halved to give kWh."))
            has_power, converted = True, list(values)
            converted[figures] = _watt_hours(values[figures])
            yield number, tuple(converted)
        else:
            unstated = unstated or (number if values[place] is None else 0)
            yield number, values
    if has_power and unstated:
        table.reject(unstated, "unit", None, message("This cell must not be empty."))


def _watt_hours(watts: tuple[int | None, ...]) -> Iterator[int | None]:
    """Halves go to the even watt-hour, so that a month of them does not drift."""
    return (None if each is None else each // 2 + (each % 4 == 3) for each in watts)


INTERVALS = Kind(
    "intervals",
    _("half-hourly values"),
    (IntervalDay,),
    _LAYOUTS,
    _load,
    ("contract", "supply_point"),
    {read_watt_hours: kilowatt_hours},
)
