"""The figures here are made up, apart from the sample files'."""

from datetime import date
from decimal import Decimal

import pytest

from audit.models import Event
from tabular.messages import Refused
from tariffs.models import FuelPrice, MonthlyPrice, SpotPrice, TradeStatistic
from tests.paths import PRICES

FUEL = "commodity,from,to,crude,lng\nelectricity,2023-01,2023-03,70000,100000\n"
MONTHLY = "series,from,to,price\nlevy,2023-05,2024-04,1.40\n"
TRADE = "年月,品目,数量,価額(千円)\n2023年1月,液化天然ガス,10,900\n"
AREAS = ("北海道", "東北", "東京", "中部", "北陸", "関西", "中国", "四国", "九州")
JEPX_HEADER = [
    *("受渡日", "時刻コード", "売り入札量(kWh)", "買い入札量(kWh)", "約定総量(kWh)"),
    "システムプライス(円/kWh)",
    *(f"エリアプライス{area}(円/kWh)" for area in AREAS),
    *(f"{side}ブロック{what}総量(kWh)" for side in ("売り", "買い") for what in ("入札", "約定")),
]


def jepx(tokyo="12.03"):
    prices = f"10.01,10.02,11,{tokyo},13,14,15,16,17,0.01"
    rows = [f"2024/04/01,{slot},3,2,1,{prices},4,3,2,1" for slot in range(1, 49)]
    return "\r\n".join([",".join(JEPX_HEADER), *rows]).encode("cp932")


@pytest.mark.parametrize("kind", ["fuel-prices", "monthly-prices"])
def test_the_sample_prices_import_once(take, kind):
    content = (PRICES / f"{kind}.csv").read_bytes()
    rows = len(content.splitlines()) - 1
    assert [take(kind, content) for _ in range(2)] == [(rows, 0, 0), (0, 0, rows)]


def test_a_row_of_monthly_prices_fills_its_months_and_a_later_file_corrects_one(take, announced):
    take("monthly-prices", MONTHLY)
    assert MonthlyPrice.objects.filter(price=Decimal("1.40")).count() == 12
    assert take("monthly-prices", "series,from,to,price\nlevy,2023-06,2023-06,2\n") == (0, 1, 0)
    assert announced == [(date(2023, 5, 1), date(2024, 4, 1)), (date(2023, 6, 1),) * 2]


def test_the_command_warns_of_a_fuel_price_far_from_the_last(db, command, saved):
    file = saved(FUEL + "電気,2023/2/1,2023/4/30,7000,101000\n")
    assert "2 new" in command("import_data", "fuel-prices", file)
    assert command.stderr.count("Warning") == 1
    assert "7,000 yen is far from the last price, 70,000 yen" in command.stderr


def test_an_average_that_the_trade_statistics_contradict_is_reported_and_kept(take):
    take("fuel-prices", FUEL)
    take("trade-statistics", TRADE + "2023-02,LNG,10,900\n2023-03,lng,20,2000\n")
    assert "the trade statistics give 95,000 yen" in str(*take.report.warnings)
    assert FuelPrice.objects.get().lng == 100_000


@pytest.mark.parametrize(
    ("kind", "content", "cause"),
    [
        ("fuel-prices", FUEL + "water,2023-02,2023-04,1,1", "not one of"),
        ("fuel-prices", FUEL + "gas,2023-02,2023-04,0,1", "not above 0"),
        ("fuel-prices", FUEL + "gas,2023-04,2023-02,1,1", "before the start"),
        ("fuel-prices", FUEL + "electricity,2023-01,2023-03,1,1", "An earlier row"),
        ("monthly-prices", MONTHLY + "levy,2024-04,2025-04,3", "An earlier row"),
        ("monthly-prices", MONTHLY + "levy,2024-05,2025-04,", "price"),
        ("trade-statistics", TRADE + "2023-02,lng,0,900", "not above 0"),
        ("trade-statistics", TRADE.replace("千円", "百万円"), "百万円"),
    ],
)
def test_one_wrong_price_refuses_the_file(take, kind, content, cause):
    with pytest.raises(Refused, match=cause):
        take(kind, content)
    assert not any(each.objects.exists() for each in (FuelPrice, MonthlyPrice, TradeStatistic))


def test_jepxs_summary_is_taken_as_it_is(take, announced):
    assert (take("spot-prices", jepx()), take.report.notes) == ((48, 0, 0), [])
    price = SpotPrice.objects.get(slot=48)
    assert (price.system, price.hokkaido, price.tokyo, price.kyushu) == (1001, 1002, 1203, 1)
    assert take("spot-prices", jepx()) == (0, 0, 48)
    assert take("spot-prices", jepx(tokyo="12.30")) == (0, 48, 0)
    assert len(announced) == 2
    assert Event.objects.get(action="changed").changes[0]["new"] == "12.30"
    with pytest.raises(Refused, match="two decimals"):
        take("spot-prices", jepx(tokyo="12.345"))


def test_a_months_imports_may_be_worth_over_a_trillion_yen(take):
    take("trade-statistics", 'month,fuel,quantity,value\n2022-08,crude,13000000,"1,312,448,599"\n')
    assert TradeStatistic.objects.get().value == 1_312_448_599
    with pytest.raises(Refused, match="too many digits"):
        take("trade-statistics", f"month,fuel,quantity,value\n2022-08,crude,1,{10**12}\n")


@pytest.mark.parametrize(
    "written", ["Levy", "ＬＥＶＹ", "再エネ賦課金", "再生可能エネルギー発電促進賦課金単価"]
)
def test_a_series_is_known_by_its_other_names(take, written):
    take("monthly-prices", MONTHLY.replace("levy", written))
    assert set(MonthlyPrice.objects.values_list("series", flat=True)) == {"levy"}


def test_a_window_that_no_tariff_averages_over_is_reported(office, take):
    rows = "electricity,2030-03,2030-03,127000\nelectricity,2030-01,2030-03,127000"
    take("fuel-prices", f"commodity,from,to,lng\n{rows}\ngas,2030-03,2030-03,127000")
    assert list(map(str, take.report.warnings)) == [
        "The fuel price of 2030-03 to 2030-03 reaches no bill: "
        "the tariffs take the average of 3 months."
    ]


def test_a_series_that_no_tariff_uses_is_reported(office, take):
    take(
        "monthly-prices",
        "series,from,to,price\nSubsidy-Low,2030-01,2030-01,1\nlevi,2030-01,2030-02,1",
    )
    assert "No tariff uses the series “levi”" in str(*take.report.warnings)
    assert MonthlyPrice.objects.filter(series="subsidy_low", month="2030-01-01").exists()
