"""An ordinary file gives what a clean one does: after the clean one, each changes nothing."""

from datetime import date, datetime
from decimal import Decimal

import pytest

from customers.models import Contract, Customer, Reading
from tabular.messages import Refused
from tariffs.models import FuelPrice, MonthlyPrice
from tests.imports.office import CONTRACTS, POINT, READING_HEADER, READINGS, workbook

JAPANESE = READINGS.replace(READING_HEADER, "契約番号,開始日,終了日,使用量\n")
JULY = "C1,2023-06-05,2023-07-04"
ENCODINGS = ("utf-8", "utf-8-sig", "cp932", "euc_jp", "utf-16", "utf-16-le")


def test_the_encoding_line_ends_and_separator_do_not_matter(readings, take):
    for encoding in ENCODINGS:
        for line_end, separator in (("\r\n", ","), ("\n", "\t"), ("\r", ";")):
            text = JAPANESE.replace("\n", line_end).replace(",", separator)
            assert take("readings", text.encode(encoding)) == (0, 0, 2), (encoding, separator)


def test_titles_gaps_totals_and_unknown_columns_are_reported_and_left_out(readings, take):
    text = (
        "2023年7月分 検針一覧\n作成日,2023/8/10\n\n"
        " 使用量（kWh）,備考,ＴＯ,Contract , 開始日\n"
        '"1,234",再検針,2023-07-04, C1 ,2023-06-05\n,,,,\n'
        "260,,2023-08-04,Ｃ１,2023-07-05\n"
        '"1,494",,,合計,\n'
    )
    assert take("readings", text.encode("cp932")) == (0, 0, 2)
    notes = " ".join(map(str, take.report.notes))
    assert "Row 8 is a total" in notes
    assert "備考" in notes


def test_every_spelling_of_a_day_month_or_number_is_the_same_reading(readings, take):
    days = ["2023/7/5", "20230705", "2023年7月5日", "令和5年7月5日", "R5.7.5", "２０２３／７／５"]
    rows = [f"C1,{day},2023-08-04,260\n" for day in days]
    rows += [f'{JULY},"{each}"\n' for each in ("１２３４", "1,234", "1,234 kWh", "1234.0")]
    assert take("readings", READING_HEADER + "".join(rows)) == (0, 0, len(rows))

    for month in ("2023年7月分", "Jul-23", "202307", "2023/7/1"):
        take("readings", f"contract,from,to,quantity,month\n{JULY},1234,{month}\n")
        assert Reading.objects.get(quantity=1234).stated_month == date(2023, 7, 1)


def test_earlier_eras_are_read(contracts, take):
    take("readings", f"{READING_HEADER}G1,H30.3.1,H30.3.31,1\nG1,平成31年4月5日,令和元年5月4日,1\n")
    assert list(Reading.objects.order_by("id").values_list("start_date", "end_date")) == [
        (date(2018, 3, 1), date(2018, 3, 31)),
        (date(2019, 4, 5), date(2019, 5, 4)),
    ]


def test_a_workbooks_own_dates_and_numbers_are_exact(readings, take):
    first = datetime.fromisoformat("2023-06-05")
    book = workbook(
        ["検針一覧"], JAPANESE.split()[0].split(","), ["C1", first, date(2023, 7, 4), 1234]
    )
    assert take("readings", book) == (0, 0, 1)
    take(
        "monthly-prices",
        workbook(["series", "from", "to", "price"], ["x", "2023-06", "Jun-23", 0.142]),
    )
    assert MonthlyPrice.objects.get().price == Decimal("0.142")


@pytest.mark.parametrize(
    ("written", "price"),
    [("14銭2厘", "0.142"), ("▲3.5", "-3.5"), ("△３．５円", "-3.5"), ("1.40円/kWh", "1.4")],
)
def test_prices_are_read_as_notices_print_them(take, written, price):
    take("monthly-prices", f"系列,開始月,終了月,単価\nx,令和5年7月,2023年7月分,{written}\n")
    assert MonthlyPrice.objects.get().price == Decimal(price)


def test_a_dash_is_an_empty_cell_only_where_a_column_is_optional(take):
    header = "種別,開始月,終了月,原油,LNG\n-,-,-,円/kl,円/t\n"
    take("fuel-prices", f"{header}ガス,2023-01,2023-03,―,100000\n")
    assert FuelPrice.objects.get().figures == {"lng": 100_000}
    with pytest.raises(Refused, match="not a number"):
        take("monthly-prices", "series,from,to,price\nlevy,2023-05,2023-05,-\n")


def test_day_and_month_in_an_unknown_order_are_refused(contracts, take):
    with pytest.raises(Refused, match=r"Row 2, column “from”.*05/06/2023"):
        take("readings", f"{READING_HEADER}C1,05/06/2023,2023-07-04,1\n")


@pytest.mark.parametrize("damaged", ["3.00111E+20", POINT.removeprefix("0"), 3.00111222333444e20])
def test_a_supply_point_that_excel_damaged_is_refused_with_advice(tariffs, take, damaged):
    rows = [line.split(",") for line in CONTRACTS.splitlines()]
    rows[1][6] = damaged
    with pytest.raises(Refused, match=r"Row 2, column “supply_point”.*Text \(文字列\)"):
        take("contracts", workbook(*rows))
    assert not Contract.objects.exists()


@pytest.mark.parametrize("name", ["㈱髙見本①　ﾐﾎﾝ", "=見本+1", "ＡＢＣ見本"])
def test_names_are_kept_as_typed(tariffs, take, name):
    take("contracts", CONTRACTS.replace("見本 花子", name).encode("cp932"))
    assert Customer.objects.get(code="K2").name == name


@pytest.mark.parametrize(
    ("meter", "quantity"), [("1000,1234,,", 234), ("100.5,110.5,60,", 600), ("9990,0015,10,4", 250)]
)
def test_meter_values_give_the_quantity(contracts, take, meter, quantity):
    take("readings", f"契約番号,開始日,終了日,前回指針,今回指針,乗率,桁数\n{JULY},{meter}\n")
    assert Reading.objects.get().quantity == quantity


@pytest.mark.parametrize(
    ("meter", "cause"), [("1000,1234,200", "give 234"), ("1000,,", "both"), ("5000,4990,", "4,990")]
)
def test_meter_values_that_do_not_add_up_are_refused(contracts, take, meter, cause):
    with pytest.raises(Refused, match=cause):
        take("readings", f"contract,from,to,previous,current,quantity\n{JULY},{meter}\n")
