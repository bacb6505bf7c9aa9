"""The example tariffs with real fuel prices. The results are computed, not published."""

from decimal import Decimal

import pytest

from tariffs.rating.holds import Cause, Held
from tariffs.rating.months import month_text
from tariffs.rating.pricing import price
from tests.paths import ROOT

from .terms import Terms, day, example, rows_of, sample_prices, supply


@pytest.mark.parametrize(
    "row",
    rows_of(ROOT / "tests/data/worked-bills.csv"),
    ids=lambda row: f"{row['terms']} {row['from']} {row['quantity']}",
)
def test_a_worked_bill_is_right_to_the_yen(row):
    contract = supply(row["contract_type"], row["size"], row["supplied_from"])
    reading = (row["from"], row["to"], row["quantity"], contract)
    bill = example(row["terms"]).bill(*reading)
    assert (bill.total, bill.tax) == (int(row["total"]), int(row["tax"]))
    assert month_text(example(row["terms"]).basis(*reading).parts[0].sheet.month) == row["month"]


@pytest.mark.parametrize(
    ("terms", "key", "before", "after"),
    [
        ("jcom-tokyo-home", "fuel", (78300, "7.91", None), (44500, "-1.35", None)),
        ("jcom-kansai-home", "fuel", (76000, "8.07", "121.03"), (58900, "-2.20", "-33.02")),
        ("jcom-chugoku-home", "capped-fuel", (72700, "3.19", "47.84"), (72700, "11.44", "171.86")),
        ("enex-kansai", "fuel", (76300, "9.91", "148.95"), (76300, "2.50", "37.53")),
    ],
)
def test_each_change_moves_the_unit_prices_of_june_2023(terms, key, before, after):
    new, old = example(terms).sheets_for(1, day("2023-06-01"))
    for sheet, adjustment, expected in ((old, key, before), (new, "fuel", after)):
        found = sheet.tariff.adjustments[adjustment].unit_price(sheet.conditions())
        assert (found.average, str(found.per_unit), found.block and str(found.block)) == expected


def test_a_month_without_fuel_prices_is_held():
    with pytest.raises(Held, match="No fuel price for 2022-12 to 2023-02") as held:
        example("jcom-tokyo-home").bill("2023-04-10", "2023-05-09", 260, supply("b", "30A"))
    assert held.value.cause == Cause.PRICE


def bill_without(terms, key, figure=None):
    prices = dict(sample_prices())
    figures = prices.pop(key)
    if figure:
        prices[key] = {name: each for name, each in figures.items() if name != figure}
    lacking = Terms("electricity", example(terms).revisions, prices)
    return lacking.bill("2023-05-10", "2023-06-09", 260, supply("b", "30A"))


@pytest.mark.parametrize(
    ("key", "figure", "reason"),
    [
        ("series:levy:2023-06", None, "賦課金” for 2023-06"),
        ("series:subsidy_low:2023-06", None, "値引き・低圧” for 2023-06"),
        ("fuel:electricity:2023-01:2023-03", "lng", "LNG, 2023-01 to 2023-03"),
    ],
)
def test_a_missing_price_is_never_taken_as_zero(key, figure, reason):
    with pytest.raises(Held, match=reason):
        bill_without("jcom-tokyo-home", key, figure)


def test_a_fuel_without_weight_is_not_needed():
    window = "fuel:electricity:2023-01:2023-03"
    assert bill_without("jcom-tokyo-home", window, "coal").total == 10697


def test_a_bill_explains_itself_from_the_fuel_prices_to_the_total():
    bill = example("jcom-kansai-home").bill("2023-05-10", "2023-06-09", 260, supply("a"))
    assert [(line.label, line.amount) for line in bill.lines] == [
        ("最低料金", Decimal("522.58")),
        ("電力量料金（第1段階）", Decimal("2122.05")),
        ("電力量料金（第2段階）", Decimal("3585.40")),
        ("燃料費調整（最低料金分）", Decimal("-33.02")),
        ("燃料費調整", Decimal("-539.00")),
        ("電源調達調整", Decimal("6640.40")),
        ("国の支援による値引き", Decimal(-1820)),
        ("端数処理", Decimal("-0.41")),
        ("再生可能エネルギー発電促進賦課金", Decimal(364)),
    ]
    assert list(map(str, bill.lines[4].working))[2:] == [
        "coal, 2023-01 to 2023-03: 47,001 yen (rounded to 1 yen) × 0.8225 = 38,658.3225",
        "Average fuel price: 58,948.023, rounded to 100 yen = 58,900 yen",
        "(58,900 − 67,600) × 0.253 ÷ 1,000 = -2.2011, rounded to the sen = -2.20 yen",
        "-2.20 yen × 245 = -539.00 yen",
    ]


def test_customers_read_on_different_days_share_one_basis():
    terms = example("jcom-tokyo-home")
    one = terms.basis("2023-05-10", "2023-06-09", "260", supply("b", "30A", "2019-01-01"))
    other = terms.basis("2023-05-21", "2023-06-18", "260.0", supply("b", "30A", "2022-03-04"))
    assert len({one, other}) == 1
    assert price(one) == price(other)
