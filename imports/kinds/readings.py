"""Meter readings, as quantities or as the meter's own values."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils.translation import gettext_lazy as _

from customers.meters import Meter
from customers.models import Reading
from customers.operations.placing import Placing
from customers.operations.reading_import import ReadingImport, ReadingRow, absent_fields
from customers.rules import Use, read_customer_name, read_number
from tabular.columns import Column
from tabular.dates import read_month
from tabular.numbers import CUBIC_METRES, KWH, PERCENT, read_decimal, read_integer
from tabular.reading import Table
from tariffs.rating.months import month_text

from .base import CONTRACT, Kind, Outcome, Rows, Source, one_of, read_day
from .points import SUPPLY_POINT, identified

_UNITS = (*KWH, *CUBIC_METRES, *(f"kWh{mark}m3" for mark in ("/", "・", ",", "、", "or", "または")))
_METER_COLUMNS = {"previous", "current"}

COLUMNS = (
    CONTRACT,
    SUPPLY_POINT,
    Column(
        "from",
        "開始日",
        read_day,
        (
            "start",
            "start date",
            "使用開始日",
            "期間開始日",
            "使用期間開始日",
            "算定開始日",
            "開始",
            "自",
        ),
    ),
    Column(
        "to",
        "終了日",
        read_day,
        (
            "end",
            "end date",
            "使用終了日",
            "期間終了日",
            "使用期間終了日",
            "算定終了日",
            "終了",
            "至",
        ),
    ),
    Column(
        "quantity",
        "使用量",
        read_decimal,
        ("usage", "ご使用量", "使用電力量", "電力量", "電気使用量", "ガス使用量"),
        may_be_empty=True,
        units=_UNITS,
    ),
    Column(
        "month",
        "請求月",
        read_month,
        ("billing month", "請求年月", "月分", "料金月", "料金年月", "対象月", "対象年月", "検針月"),
        required=False,
    ),
    Column(
        "full_days",
        "検針期間日数",
        read_integer,
        ("検針期間の日数", "基準日数"),
        required=False,
        units=("日", "days"),
    ),
    Column(
        "demand",
        "最大需要電力",
        read_decimal,
        ("デマンド", "最大デマンド", "デマンド値", "最大電力"),
        required=False,
        units=("kW", "キロワット"),
    ),
    Column("power_factor", "力率", read_decimal, required=False, units=PERCENT),
    Column(
        "exported",
        "逆潮流電力量",
        read_decimal,
        ("売電量", "買取電力量", "余剰電力量", "受給電力量"),
        required=False,
        units=KWH,
    ),
    Column(
        "company_delay",
        "当社都合",
        one_of({"yes": ("true", "1", "はい", "有", "○"), "no": ("false", "0", "いいえ", "無")}),
        required=False,
    ),
    *(
        Column(
            name,
            f"{when}指針",
            read_decimal,
            (
                *(f"{name} {word}" for word in ("reading", "value", "meter")),
                *(
                    f"{each}{word}"
                    for each in (when, month)
                    for word in ("指針", "指針値", "指示数", "検針値")
                ),
            ),
            required=False,
            units=_UNITS,
        )
        for name, when, month in (("previous", "前回", "前月"), ("current", "今回", "当月"))
    ),
    Column("multiplier", "乗率", read_decimal, ("倍率", "計器乗率"), required=False, units=("倍",)),
    Column("digits", "桁数", read_integer, ("計器桁数", "指針桁数"), required=False, units=("桁",)),
    Column(
        "meter",
        "計器番号",
        read_number,
        ("meter number", "meter id", "メーター番号", "メータ番号", "計器ID", "計器識別番号"),
        required=False,
    ),
    *(
        Column(
            name,
            f"{words[0]}指針",
            read_decimal,
            [f"{word}{value}" for word in words for value in ("指針", "指針値", "指示数")],
            required=False,
            units=_UNITS,
        )
        for name, words in (
            ("removed", ("取外", "取外し", "撤去", "旧計器")),
            ("installed", ("取付", "取付け", "新計器")),
        )
    ),
    Column("band", "時間帯", read_customer_name, ("time band", "時間帯区分"), required=False),
)
_BY_METER = tuple(
    replace(column, required=column.name != "quantity", may_be_empty=True)
    if column.name in {"quantity", *_METER_COLUMNS}
    else column
    for column in COLUMNS
)


def _load(table: Table, rows: Rows, source: Source) -> Outcome:
    work = ReadingImport(table, source.origin, is_repeat=source.is_repeat, again=source.again)
    placing = Placing(table)
    tally = work.run(placing.readings(_readings(table, identified(table, rows))))
    return Outcome(tally, placing.warnings, not (placing.has_named_contracts or tally.changed))


def _readings(table: Table, rows: Rows) -> Iterator[tuple[str | None, ReadingRow]]:
    absent = absent_fields(table.found)
    has_meters = "meters" not in absent
    for number, values in rows:
        use, meter = Use._make((*values[2:10], values[10] == "yes", "")), None
        if has_meters:
            previous, current, multiplier, digits, name, removed, installed, band = values[11:]
            meter = Meter(
                name, previous, removed, installed, current, multiplier, digits, band, use.quantity
            )
        stated = meter if meter and meter.says_anything else None
        yield values[1], (number, values[0] or "", use, stated, absent)


READINGS = Kind(
    "readings",
    _("readings"),
    (Reading,),
    (COLUMNS, _BY_METER),
    _load,
    ("contract", "supply_point", "meter"),
    {read_month: month_text},
)
