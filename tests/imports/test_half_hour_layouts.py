import random
from datetime import date, datetime, time, timedelta

import pytest

from customers.half_hours import unpack
from customers.models import IntervalDay
from tabular.messages import Refused
from tests.imports.office import POINT, workbook

pytestmark = pytest.mark.usefixtures("contracts")

MIDNIGHT = datetime.fromisoformat("2023-07-05")
HALF = timedelta(minutes=30)
TWO_DAYS = {date(2023, 7, 5): tuple(range(1, 49)), date(2023, 7, 6): tuple(range(49, 97))}


def stored():
    return {each.date: unpack(each.watt_hours) for each in IntervalDay.objects.all()}


def lines(cells, numbers=range(96), factor=1):
    """`cells(start, end)` says when each half hour is. The nth has n watt-hours."""
    return [
        f"C1,{cells(MIDNIGHT + n * HALF, MIDNIGHT + (n + 1) * HALF)},{(n + 1) * factor / 1000}"
        for n in numbers
    ]


def table(heading, rows, value="kwh"):
    return "\n".join([f"contract,{heading},{value}", *rows])


def to_24(start, end):
    return f"{start:%F},{end:%H:%M}".replace(",00:00", ",24:00")


STYLES = [
    ("date,slot", lambda s, e: f"{s:%F},{s.hour}:{s:%M}"),
    ("date,slot", lambda s, e: f"{s:%F},{s:%H:%M}-{e:%H:%M}"),
    ("date,slot", lambda s, e: f"{s:%F},{s:%H%M}"),
    ("date,slot", lambda s, e: f"{s:%F},{s.hour * 2 + s.minute // 30 + 1:04}"),
    ("date,slot,時刻", lambda s, e: f"{s:%F},{s.hour * 2 + s.minute // 30 + 1},?"),
    ("日付,時刻", to_24),
    ("日付,時刻", lambda s, e: f"{s:%F},{e:%H:%M}"),
    ("日付,時刻", lambda s, e: f"{e:%F},{e:%H:%M:%S}"),
    ("日付,時間帯", lambda s, e: f"{s:%F},{s.hour}時{s:%M}分～{s.hour}時{s.minute + 29}分"),
    ("date,time", lambda s, e: f"{s:%F},{s.hour * 100 + s.minute}"),
    ("date,time", lambda s, e: f"{s:%F},{s:%I:%M %p}"),
    ("date,start,end", lambda s, e: f"{s:%F},{s:%H:%M},{e:%H:%M}"),
    ("日時", lambda s, e: f"{s:%Y/%m/%d %H:%M}"),
    ("日時", lambda s, e: f"{e:%Y年%m月%d日 %H時%M分}"),
    ("日時,コマ", lambda s, e: f"{e:%F %H:%M},{s.hour * 2 + s.minute // 30 + 1}"),
    ("date", lambda s, e: f"{e:%FT%T}+09:00"),
    ("slot", lambda s, e: f"{s:%Y%m%d%H%M}"),
    ("終了日時", lambda s, e: f"{e:%F %H:%M}"),
]


@pytest.mark.parametrize(("heading", "cells"), STYLES)
def test_every_way_of_telling_the_time_gives_the_same_half_hours(take, heading, cells):
    assert take("intervals", table(heading, lines(cells))) == (96, 0, 0)
    assert stored() == TWO_DAYS


@pytest.mark.parametrize("side", [0, 1])
def test_the_order_of_the_rows_does_not_matter(take, side):
    rows = lines(lambda *edges: f"{edges[side]:%F %H:%M}")
    random.Random(0).shuffle(rows)
    take("intervals", table("日時", rows))
    assert stored() == TWO_DAYS
    assert ("start", "end")[side] in str(*take.report.notes)


@pytest.mark.parametrize(
    "numbers", [[*range(44), *range(45, 48)], [*range(46), 47], range(44, 48), [46, 47]]
)
def test_a_last_0_00_stays_on_its_own_date_though_half_hours_are_missing(take, numbers):
    take("intervals", table("date,end", lines(lambda s, e: f"{s:%F},{e:%H:%M}", numbers)))
    assert {day: values[47] for day, values in stored().items()} == {date(2023, 7, 5): 48}


def test_a_workbooks_own_times_are_read(take):
    starts = [MIDNIGHT + n * HALF for n in range(96)]
    rows = ([POINT, each + HALF, n / 1000] for n, each in enumerate(starts, 1))
    take("intervals", workbook(["供給地点特定番号", "日時", "使用量(kWh)"], *rows))
    assert stored() == TWO_DAYS
    rows = (["C1", e.date(), time(e.hour, e.minute), n / 1000] for n, e in enumerate(starts, 1))
    assert take("intervals", workbook(["contract", "date", "time", "kwh"], *rows)) == (0, 0, 96)


@pytest.mark.parametrize("numbers", [[1], range(10, 30), [0, 47], range(1, 96), range(20, 90)])
def test_times_that_no_full_day_settles_are_refused_unless_the_heading_does(take, numbers):
    rows = lines(lambda s, e: f"{s:%F},{s:%H:%M}", numbers)
    with pytest.raises(Refused, match="start of a half hour or its end"):
        take("intervals", table("date,time", rows))
    take("intervals", table("date,開始時刻", rows))
    assert stored()[date(2023, 7, 5)][numbers[0]] == numbers[0] + 1


@pytest.mark.parametrize(
    ("heading", "cells", "cause"),
    [
        ("date,time", "2023-07-05,0:15", "not a half hour"),
        ("date,slot", "2023-07-05,0:00-1:00", "not a half hour"),
        ("date,slot", "2023-07-05,0", "1–48"),
        ("date,slot", "2023-07-05,", "no time"),
        ("date,slot", "2023-07-05 0:30,2", "time of day"),
        ("date,start,end", "2023-07-05,0:00,1:00", "not for one half hour"),
        ("date,start", "2023-07-05,24:00", "not for one half hour"),
        ("日時", "2023-07-05T00:30:00Z", "Japan's time"),
        ("日時,コマ", "2023-07-05 0:30,7", "not that of slot 7"),
        ("date", "2023-07-05", r"no time.*\(slot\)"),
        ("slot", "1", r"no date.*\(date\)"),
    ],
)
def test_a_time_that_is_no_half_hour_is_refused(take, heading, cells, cause):
    with pytest.raises(Refused, match=f"Row 2.*{cause}"):
        take("intervals", table(heading, [f"C1,{cells},1"]))


def wide(heading, factor=1, title="", unit=""):
    headings = (heading(MIDNIGHT + n * HALF, MIDNIGHT + (n + 1) * HALF) for n in range(48))
    rows = (
        f"C1,{day},{unit and unit + ','}" + ",".join(str(each * factor / 1000) for each in values)
        for day, values in TWO_DAYS.items()
    )
    return "\n".join([title, f"contract,date,{unit and '単位,'}{','.join(headings)}", *rows])


def by_start(start, end):
    return f"{start:%H:%M}"


@pytest.mark.parametrize(
    "heading",
    [
        lambda s, e: f"{s.hour}:{s:%M}-{s.hour}:{s.minute + 29}",
        lambda s, e: f"{s.hour}:{s.minute + 1:02}～{e.hour}:{e:%M}",
        lambda s, e: f"{s.hour}時{s:%M}分",
        lambda s, e: f"{e.hour + 24 * (e.day - 5)}時{e:%M}分",
        lambda s, e: f"{s:%H%M}",
        lambda s, e: f"{e:%H%M}",
        lambda s, e: f"{s:%H%M}-{e:%H%M}",
        lambda s, e: f"{s.hour * 100 + s.minute}",
        lambda s, e: f"{s:%H:%M}～",
    ],
)
def test_wide_headings(take, heading):
    take("intervals", wide(heading))
    assert stored() == TWO_DAYS


@pytest.mark.parametrize(
    "content",
    [
        table("日付,時刻", lines(to_24, factor=2), "kW"),
        table("日付,時刻", lines(to_24, factor=2), "平均電力(kW)"),
        table("日付,時刻", lines(to_24, factor=2), "30分値(kW)"),
        table("日付,時刻,単位", lines(lambda *e: f"{to_24(*e)},kW", factor=2), "30分値"),
        wide(lambda s, e: f"{s:%H:%M}(kW)", 2),
        wide(by_start, 2, title="（単位：kW）"),
        wide(by_start, 2, unit="ｋＷ"),
        wide(by_start, title="契約電力(kW),50"),
    ],
    ids=range(8),
)
def test_average_kilowatts_are_halved(take, content):
    take("intervals", content)
    assert stored() == TWO_DAYS


@pytest.mark.parametrize(
    "content",
    [
        table("日付,時刻", lines(to_24), "電力量(kW)"),
        wide(by_start, title="30分平均電力"),
        "30分平均電力(kW)\n" + table("日付,時刻", lines(to_24), "使用量"),
        table("日付,時刻", [*lines(to_24), "※単位はkWです"], "30分値"),
        wide(by_start) + "\n注1 値は30分の平均電力",
    ],
    ids=range(5),
)
def test_values_that_may_be_either_kilowatts_or_kilowatt_hours_are_refused(take, content):
    with pytest.raises(Refused, match="kWh"):
        take("intervals", content)


@pytest.mark.parametrize(
    "content",
    [
        "date,slot,kwh,a,b,c,d,e,f,g\n2023-07-05,1,2,3,4,5,6,7,8,9\n",
        f"date,{','.join(map(str, range(1, 49)))}\n" * 2,
        wide(by_start, 1000).replace("contract,", "").replace("C1,", "").replace(".0", ""),
    ],
    ids=range(3),
)
def test_the_one_missing_column_is_named(take, content):
    with pytest.raises(Refused, match=r"lacks these columns: 契約番号 \(contract\)\.$"):
        take("intervals", content)
