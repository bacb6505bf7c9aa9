from contextlib import suppress
from datetime import date, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tabular.dates import read_date, read_month
from tabular.messages import Refused

seeded = settings(derandomize=True, deadline=None, max_examples=300)
days = st.dates(date(2000, 1, 1), date(2099, 12, 31))


@pytest.mark.parametrize(
    "written",
    [
        *("2023/7/5", "20230705", "2023年7月5日(水)", "令和5年7月5日", "R5.7.5", "Ｒ０５／７／５"),
        *("2023/7/5 0:00", "2023-07-05T00:00:00", "5-Jul-2023", 20230705, 45112, "45112"),
        datetime.fromisoformat("2023-07-05"),
    ],
)
def test_a_date_is_read_in_every_spelling(written):
    assert read_date(written) == date(2023, 7, 5)


def test_eras_begin_and_end_on_their_real_days():
    assert read_date("H30.3.1") == date(2018, 3, 1)
    assert read_date("平成31年4月30日") == date(2019, 4, 30)
    assert read_date("令和元年5月1日") == read_month("令和元年5月") == date(2019, 5, 1)


@pytest.mark.parametrize(
    ("written", "cause"),
    [
        *(("05/07/2023", "order"), ("23/7/5", "order"), ("7/5", "not a date")),
        *(("令和元年4月30日", "era"), ("H31.5.1", "era"), ("R0.7.5", "era")),
        *(("2023/2/29", "no such"), ("05072023", "no such"), (2023, "not a date")),
        *(("2023-07", "not a date"), ("2023/7/5 9:00", "not a date"), (45112.5, "not a date")),
        (datetime.fromisoformat("2023-07-05T09:00"), "time of day"),
    ],
)
def test_a_doubtful_date_is_refused_with_its_cause(written, cause):
    with pytest.raises(Refused, match=cause):
        read_date(written)


@pytest.mark.parametrize(
    "written",
    ["2023-07", "2023/7", 202307, "2023年7月分", "R5.7", "Jul-23", "2023/7/1", date(2023, 7, 1)],
)
def test_a_month_is_read_as_its_first_day(written):
    assert read_month(written) == date(2023, 7, 1)


@pytest.mark.parametrize("written", ["2023-13", "2023/7/5", "23-07", "23-Jul", 2023.10, "7月"])
def test_a_doubtful_month_is_refused(written):
    with pytest.raises(Refused):
        read_month(written)


@seeded
@given(days)
def test_year_first_spellings_give_the_written_date(day):
    era, start = ("令和", 2018) if day >= date(2019, 5, 1) else ("H", 1988)
    for year in (day.year, f"{era}{day.year - start}"):
        for style in ("{}/{}/{}", "{}-{:02}-{:02}", "{}.{}.{}", "{}年{}月{}日"):
            assert read_date(style.format(year, day.month, day.day)) == day
        assert read_month(f"{year}年{day.month}月分") == day.replace(day=1)


@seeded
@given(days, st.permutations("Ymd"), st.sampled_from(["/", "-", ".", " "]), st.booleans())
def test_other_orders_give_the_written_date_or_are_refused(day, order, mark, short_year):
    style = mark.join(f"%{part}" for part in order)
    if order == ["Y", "d", "m"] and not short_year:
        return  # nobody writes this, and nothing could tell it from year, month, day
    with suppress(Refused):
        assert read_date(day.strftime(style.replace("Y", "y") if short_year else style)) == day
