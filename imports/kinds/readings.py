"""Meter readings, as quantities or as the meter's own values."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from customers.models import Reading
from customers.operations.reading_import import ReadingImport, ReadingRow, absent_fields
from customers.rules import Use
from tabular.columns import Column
from tabular.dates import read_month
from tabular.messages import Refused, message
from tabular.meters import metered_quantity
from tabular.numbers import CUBIC_METRES, KWH, PERCENT, read_decimal, read_integer
from tabular.reading import Table
from tariffs.rating.months import month_text

from .base import CONTRACT, Kind, Outcome, Rows, read_day

_UNITS = (*KWH, *CUBIC_METRES, *(f"kWh{mark}m3" for mark in ("/", "・", ",", "、", "or", "または")))
_METER_COLUMNS = {"previous", "current"}

COLUMNS = (
    CONTRACT,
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
)
_BY_METER = tuple(
    replace(column, required=column.name != "quantity", may_be_empty=True)
    if column.name in {"quantity", *_METER_COLUMNS}
    else column
    for column in COLUMNS
)


def _load(table: Table, rows: Rows, origin: str) -> Outcome:
    return Outcome(ReadingImport(table, origin).run(_readings(table, rows)))


def _readings(table: Table, rows: Rows) -> Iterator[ReadingRow]:
    absent = absent_fields({*table.found, "quantity"})
    has_meters = bool(table.found & {*_METER_COLUMNS, "multiplier"})
    for number, values in rows:
        use = Use._make(values[1:8])
        if has_meters:
            try:
                use = use._replace(quantity=_quantity(use.quantity, *values[8:]))
            except Refused as refusal:
                table.reject(number, "current", values[9], refusal.causes[0])
                continue
        yield number, values[0], use, absent


def _quantity(
    stated: Decimal | None,
    previous: Decimal | None,
    current: Decimal | None,
    multiplier: Decimal | None,
    digits: int | None,
) -> Decimal | None:
    if previous is None or current is None:
        if stated is None and (previous, current) != (None, None):
            raise Refused(message("Give both meter values, or the quantity."))
        return stated
    try:
        metered = metered_quantity(previous, current, multiplier, digits)
    except Refused:
        if stated is None or current >= previous:
            raise
        return stated  # the meter was replaced
    if stated not in (None, metered):
        raise Refused(
            message(
                "The meter values give {metered}, but the quantity is {stated}. "
                "Mend one, or leave the meter values empty.",
                metered=metered,
                stated=stated,
            )
        )
    return metered


READINGS = Kind(
    "readings",
    _("readings"),
    (Reading,),
    (COLUMNS, _BY_METER),
    _load,
    ("contract",),
    {read_month: month_text},
)
