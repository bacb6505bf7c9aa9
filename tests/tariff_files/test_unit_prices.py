"""`unit_prices`, and the stored prices behind it."""

import json
from datetime import date
from decimal import Decimal

import pytest

from tabular.yaml_documents import write_yaml
from tariffs.models import FuelPrice, MonthlyPrice, SpotPrice, TradeStatistic
from tariffs.queries.prices import find_prices, large_moves
from tariffs.queries.rate_book import RateBook
from tariffs.rating.months import days_from
from tariffs.rating.needs import FuelWindow
from tests.paths import EXAMPLES
from tests.rating.terms import revision

pytestmark = pytest.mark.django_db

JULY, SEPTEMBER = date(2024, 7, 1), date(2024, 9, 1)
FLAT = {"tiers": [{"price": "20"}]}
LNG = {"kind": "fuel", "weights": {"lng": "1"}, "base_price": "1", "base_unit_price": "1"}


def enter(commodity, first, last, **figures):
    figures = {fuel: Decimal(each) for fuel, each in figures.items()}
    return FuelPrice.objects.create(
        commodity=commodity, first_month=first, last_month=last, **figures
    )


@pytest.fixture
def publish(command, tmp_path):
    def run(*revisions):
        header = {"format": "1", "terms": "sample", "name": "Sample", "commodity": "electricity"}
        header |= {"area": "kansai", "providers": [{"code": "sample", "name": "Sample"}]}
        path = tmp_path / "sample.yaml"
        path.write_text(write_yaml(header | {"revisions": list(revisions)}), "utf-8")
        command("load_tariffs", path, "--publish")

    return run


@pytest.fixture
def listed(command):
    def run(*words):
        rows = map(json.loads, command("unit_prices", *words, "--json").splitlines())
        return {(row["terms"], row["month"], row["adjustment"]): row for row in rows}

    return run


def figures(row):
    return row["average"], row["unit_price"], row["block_price"]


def test_each_adjustment_is_listed_with_its_price_or_what_is_missing(command, listed):
    names = ("jcom-kansai-home", "enex-kansai", "eco-boiler")
    command("load_tariffs", *(EXAMPLES / f"{name}.yaml" for name in names), "--publish")
    window = date(2023, 1, 1), date(2023, 3, 1)
    enter("electricity", *window, crude=72625, lng=117760, coal=47001)
    enter("gas", *window, lng=117760)
    MonthlyPrice.objects.create(series="levy", month=date(2023, 6, 1), price=Decimal("1.4"))

    rows = listed("2023-05", "2023-06")
    assert figures(rows["jcom-kansai-home", "2023-06", "fuel"]) == (58900, "-2.20", "-33.02")
    assert figures(rows["enex-kansai", "2023-06", "fuel"]) == (76300, "2.50", "37.53")  # capped
    assert figures(rows["eco-boiler", "2023-06", "raw-material"]) == (117760, "53.36", None)
    assert figures(rows["enex-kansai", "2023-06", "levy"]) == (None, "1.40", None)
    may = rows["enex-kansai", "2023-05", "fuel"]
    assert may["missing"] == "No fuel price for 2022-12 to 2023-02."
    assert not may.keys() & {"average", "unit_price", "block_price"}

    text = command("unit_prices", "令和5年6月", "--terms", "enex-kansai")
    assert " ".join(text.split()) == (
        "enex-kansai 2023-06 fuel 2.50 block_price 37.53 average 76300 "
        "enex-kansai 2023-06 levy 1.40"
    )


def test_drafts_have_no_unit_prices_and_the_command_says_so(command, listed):
    command("load_tariffs", EXAMPLES / "enex-kansai.yaml")
    assert listed("2023-06") == {}
    assert "No published revision" in command.stderr


@pytest.mark.parametrize(
    ("by", "april"), [("billing_month", "2.00"), ("days", "2.00"), ("period_start", "1.00")]
)
def test_a_month_shows_the_revision_that_its_regular_bills_use(publish, listed, by, april):
    def charging(price, effective):
        extra = {"extra": {"kind": "per_unit", "price": price}}
        return revision(FLAT, effective, changeover={"by": by}, adjustments=extra)

    publish(charging("1", "2024-03-01"), charging("2", "2024-04-01"))
    prices = [row["unit_price"] for row in listed("2024-02", "2024-05").values()]
    assert prices == ["1.00", april, "2.00"]


def test_a_stamp_changes_only_with_what_the_months_bills_use(publish):
    publish(revision(FLAT, adjustments={"fuel": LNG}))
    december = date(2024, 12, 1)
    before = RateBook().stamps(december)
    enter("gas", JULY, SEPTEMBER, lng=93630)
    assert RateBook().stamps(december) == before
    enter("electricity", JULY, SEPTEMBER, lng=93635)
    assert RateBook().stamps(december) != before


def import_lng(months=3):
    """Assumed statistics whose average is 93,634.75 yen a tonne."""
    rows = [(7, 5_000_000, 470_000_000), (8, 6_000_000, 560_000_000), (9, 5_000_000, 468_156_000)]
    for month, tonnes, thousand_yen in rows[:months]:
        TradeStatistic.objects.create(
            fuel="lng", month=date(2024, month, 1), quantity=tonnes, value=thousand_yen
        )


def test_an_average_from_trade_statistics_is_rounded_once_for_each_commodity():
    import_lng()
    windows = [FuelWindow(each, JULY, SEPTEMBER) for each in ("electricity", "gas")]
    assert [find_prices(windows)[each.key] for each in windows] == [{"lng": 93635}, {"lng": 93630}]


def test_two_months_of_statistics_give_no_average():
    import_lng(months=2)
    assert find_prices([FuelWindow("gas", JULY, SEPTEMBER)]) == {}


@pytest.mark.parametrize(("entered", "average", "warned"), [(93635, 93600, 0), (93653, 93700, 1)])
def test_an_entered_average_stands_and_a_disagreement_is_reported(
    command, publish, listed, entered, average, warned
):
    publish(revision(FLAT, adjustments={"fuel": LNG}))
    import_lng()
    enter("electricity", JULY, SEPTEMBER, lng=entered)
    assert listed("2024-12")["sample", "2024-12", "fuel"]["average"] == average
    assert command.stderr.count("the trade statistics give 93,635 yen") == warned


@pytest.mark.parametrize(("lng", "warnings"), [(94610, 0), (9461, 1), (194610, 1)])
def test_a_fuel_price_far_from_the_last_is_pointed_out(lng, warnings):
    enter("gas", JULY, SEPTEMBER, lng=93630)
    later = enter("gas", date(2024, 8, 1), date(2024, 10, 1), lng=lng)
    assert len(list(large_moves(later))) == warnings


@pytest.fixture
def market(publish, listed):
    """Kansai Electric's formula on 21 March to 20 April, with prices in sen."""

    def run(by_day, otherwise, without=None, **keys):
        window = {"from_lag": "3", "from_day": "21", "to_lag": "2", "to_day": "20"}
        formula = {"area": "kansai", "base_price": "10.82", "coefficient": "0.292"}
        adjustment = {"kind": "market", "daytime_weight": "0.2830", **window, **formula, **keys}
        publish(revision(FLAT, adjustments={"market": adjustment}))
        SpotPrice.objects.bulk_create(
            SpotPrice(date=day, slot=slot, kansai=by_day if 17 <= slot <= 32 else otherwise)
            for day in days_from(date(2024, 3, 21), date(2024, 4, 20))
            for slot in range(1, 49)
            if (day, slot) != without
        )
        SpotPrice.objects.create(date=date(2024, 4, 21), slot=1, kansai=99999)
        return listed("2024-06")["sample", "2024-06", "market"]

    return run


@pytest.mark.parametrize(("mean", "price"), [(1090, "0.02"), (963, "-0.35"), (896, "-0.54")])
def test_kansais_market_adjustment_is_as_announced(market, mean, price):
    assert market(mean, mean)["unit_price"] == price


@pytest.mark.parametrize(
    ("keys", "mean", "price"),
    [
        ({}, "8.868", "-0.57"),  # 10 × 0.717 + 6 × 0.283
        ({"round_means": True}, "8.87", "-0.57"),
        ({"daytime": "07:00-15:00"}, "9.08025", "-0.51"),
        ({"base_price": "8", "upper_base_price": "9"}, "8.868", "0.00"),
        ({"base_price": "7", "upper_base_price": "8"}, "8.868", "0.25"),
    ],
)
def test_the_market_mean_weighs_the_daytime_and_may_have_a_dead_band(market, keys, mean, price):
    row = market(600, 1200, **keys)
    assert (row["market_mean"], row["unit_price"]) == (mean, price)


def test_a_mean_that_never_ends_still_rounds_an_exact_half_up(market):
    # (10.00333… − 10) × 1.5 is exactly half a sen.
    row = market(1001, 1000, base_price="10", coefficient="1.5", daytime_weight="0")
    assert row["unit_price"] == "0.01"


@pytest.mark.parametrize("gap", [{"without": (date(2024, 4, 20), 48)}, {"area": "tokyo"}])
def test_an_incomplete_spot_window_gives_no_price(market, gap):
    assert "from 2024-03-21 to 2024-04-20 are incomplete" in market(1000, 1000, **gap)["missing"]
