"""Half-hourly values: a row for each half hour, or for each day."""

from django.utils.translation import gettext_lazy as _

from customers.half_hours import read_watt_hours
from customers.models import IntervalDay
from customers.operations.interval_import import IntervalImport
from tabular.columns import Column, half_hour_layouts
from tabular.numbers import KWH
from tabular.reading import Table
from tariffs.rating.metering import kilowatt_hours

from .base import CONTRACT, SLOT, Kind, Outcome, Rows, Source, read_day

_DAY = (CONTRACT, Column("date", "日付", read_day, ("day", "年月日", "計量日", "使用日", "対象日")))
COLUMNS = (
    *_DAY,
    SLOT,
    Column(
        "kwh",
        "電力量",
        read_watt_hours,
        ("quantity", "使用量", "使用電力量", "30分値", "30分電力量"),
        may_be_empty=True,
        units=KWH,
    ),
)


def _load(table: Table, rows: Rows, source: Source) -> Outcome:
    work = IntervalImport(table, source.origin)
    if table.layout is COLUMNS:
        work.batch_size *= 10  # a row is a 48th of a day
        return Outcome(work.run((n, row[0], row[1], row[2] - 1, row[3:]) for n, row in rows))
    return Outcome(work.run((n, row[0], row[1], 0, row[2:]) for n, row in rows))


INTERVALS = Kind(
    "intervals",
    _("half-hourly values"),
    (IntervalDay,),
    (COLUMNS, *half_hour_layouts(_DAY, read_watt_hours, KWH, may_be_empty=True)),
    _load,
    ("contract",),
    {read_watt_hours: kilowatt_hours},
)
