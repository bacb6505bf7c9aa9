from datetime import timedelta
from decimal import Decimal

import pytest

from tariffs.rating.holds import Cause, Held
from tariffs.rating.months import add_months, day_in, month_text
from tariffs.rating.periods import billing_month
from tariffs.rating.values import Commodity

from .terms import (
    BY_AMPERE,
    WITH_BLOCK,
    Terms,
    amounts,
    day,
    decimals,
    example,
    period,
    quantities,
    revision,
    series,
    supply,
)


@pytest.mark.parametrize(
    ("commodity", "end", "final", "month"),
    [
        ("electricity", "2023-05-31", {}, "2023-06"),
        ("electricity", "2023-12-31", {}, "2024-01"),
        ("gas", "2023-05-31", {}, "2023-05"),
        ("electricity", "2023-06-19", {"reading_day": 10}, "2023-06"),
        ("electricity", "2023-06-19", {"supply_ends": True}, "2023-06"),
        ("electricity", "2023-06-19", {"supply_ends": True, "reading_day": 10}, "2023-07"),
        ("electricity", "2023-06-09", {"supply_ends": True, "reading_day": 10}, "2023-06"),
        ("electricity", "2023-06-10", {"supply_ends": True, "reading_day": 10}, "2023-07"),
        ("electricity", "2023-02-27", {"supply_ends": True, "reading_day": 31}, "2023-02"),
        ("gas", "2023-06-19", {"supply_ends": True, "reading_day": 10}, "2023-06"),
    ],
)
def test_the_billing_month_is_that_of_the_reading_day(commodity, end, final, month):
    assert month_text(billing_month(Commodity(commodity), day(end), **final)) == month


def ratio_of(terms, start, days, supply_is="running", **more):
    start, end = period(start, days)
    dates = {"running": {}, "starting": {"start": start}, "ending": {"end": end}}[supply_is]
    (contract_type,) = terms.revisions[0].contract_types
    return str(terms.basis(start, end, 100, supply(contract_type, **dates), **more).ratio)


@pytest.mark.parametrize(
    ("start", "days", "regular", "at_either_end"),
    [
        ("2023-06-10", 24, "24/30", "24/30"),
        ("2023-06-10", 25, "1/1", "25/30"),
        ("2023-06-10", 29, "1/1", "29/30"),
        ("2023-06-10", 30, "1/1", "1/1"),
        ("2023-06-10", 35, "1/1", "1/1"),
        ("2023-06-10", 36, "36/30", "36/30"),
        ("2023-06-10", 37, "37/30", "37/30"),
        ("2023-07-10", 24, "24/31", "24/31"),
        ("2023-07-10", 25, "25/31", "25/31"),
        ("2023-07-10", 26, "1/1", "26/31"),
        ("2023-07-10", 36, "1/1", "1/1"),
        ("2023-07-10", 37, "37/31", "37/31"),
        ("2023-02-10", 23, "1/1", "23/28"),
        ("2023-02-10", 34, "34/28", "34/28"),
        ("2024-02-10", 34, "1/1", "1/1"),
        ("2024-02-29", 1, "1/29", "1/29"),
    ],
)
def test_electricity_is_prorated_against_the_month_of_its_first_day(
    start, days, regular, at_either_end
):
    terms = Terms.of(revision(WITH_BLOCK))
    assert ratio_of(terms, start, days) == regular
    assert ratio_of(terms, start, days, "starting") == at_either_end
    assert ratio_of(terms, start, days, "ending") == at_either_end


@pytest.mark.parametrize(
    ("proration", "days", "supply_is", "full_days", "ratio"),
    [
        ({}, 15, "starting", 33, "15/33"),
        ({}, 32, "starting", 33, "32/33"),
        ({}, 30, "ending", 29, "1/1"),
        ({}, 37, "starting", 33, "37/31"),
        ({}, 20, "running", 33, "20/31"),
        ({}, 28, "running", 33, "1/1"),
        ({"denominator": "30"}, 15, "starting", 33, "15/30"),
        ({"denominator": "30"}, 31, "starting", None, "1/1"),
        ({"denominator": "30"}, 36, "running", None, "1/1"),
        ({"denominator": "30"}, 37, "running", None, "37/30"),
        ({"tolerance": "2"}, 34, "running", None, "34/31"),
    ],
)
def test_the_reading_and_the_terms_can_set_the_divisor(
    proration, days, supply_is, full_days, ratio
):
    terms = Terms.of(revision(WITH_BLOCK, proration=proration))
    assert ratio_of(terms, "2023-07-10", days, supply_is, full_days=full_days) == ratio


@pytest.mark.parametrize(
    ("days", "regular", "at_either_end"),
    [
        (24, "24/30", "24/30"),
        (25, "1/1", "25/30"),
        (29, "1/1", "29/30"),
        (30, "1/1", "1/1"),
        (35, "1/1", "1/1"),
        (36, "36/30", "36/30"),
        (37, "37/30", "37/30"),
    ],
)
def test_gas_is_prorated_against_thirty_days(days, regular, at_either_end):
    terms = example("eco-boiler")
    assert ratio_of(terms, "2023-05-10", days) == regular
    assert ratio_of(terms, "2023-05-10", days, "starting") == at_either_end
    assert ratio_of(terms, "2023-05-10", days, "ending") == at_either_end


@pytest.mark.parametrize(
    ("days", "volume", "basic"),
    [
        (15, "2000", "2500"),
        (15, "2000.1", "10000"),
        (37, "4933", "6166.66"),
        (37, "4934", "24666.66"),
    ],
)
def test_a_prorated_gas_period_picks_its_table_as_if_it_were_thirty_days(days, volume, basic):
    reading = period("2023-05-10", days)
    bill = example("eco-boiler").bill(*reading, volume, supply("standard"), month="2023-06")
    assert amounts(bill, "basic") == decimals(basic)
    assert quantities(bill) == decimals(volume)


def test_the_block_its_fuel_amount_the_subsidy_and_the_levy_are_prorated_together():
    moved_in = supply("a", start="2023-06-05")
    bill = example("jcom-kansai-home").bill("2023-06-05", "2023-06-14", 2, moved_in)
    assert amounts(bill, "block") == decimals("174.19")
    assert amounts(bill, "fuel") == decimals("-11.00")  # −11.006…, cut toward zero
    assert quantities(bill, "per_unit") == [2]
    assert quantities(bill, "subsidy") == quantities(bill, "levy") == [5]


def test_an_exact_third_never_falls_a_sen_short():
    terms = Terms.of(revision({"basic": {"per_kw": "300"}, "tiers": [{"price": "0"}]}))
    for days in range(1, 30):
        start, end = period("2023-06-01", days)
        assert terms.bill(start, end, 1, supply(size="1kW", start=start)).total == 10 * days


def test_the_minimum_is_prorated_and_the_basic_charge_halved_before_it():
    moved_in = supply("b", "10A", "2023-06-05")
    bill = example("jcom-tokyo-home").bill("2023-06-05", "2023-06-11", 0, moved_in)
    assert amounts(bill, "basic") + amounts(bill, "minimum") == decimals("33.36 21.66")
    assert bill.total == 55


@pytest.mark.parametrize(
    ("rows", "uncovered"),
    [
        ([{"start": "2023-05-11"}], "2023-05-10"),
        ([{"end": "2023-06-08"}], "2023-06-09"),
        ([{"end": "2023-01-31"}], "2023-05-10"),
        ([{"end": "2023-05-19"}, {"start": "2023-05-21"}], "2023-05-20"),
    ],
)
def test_a_reading_outside_its_contract_is_held_and_never_clipped(rows, uncovered):
    contract = [supply(**row) for row in rows]
    with pytest.raises(Held, match=f"does not cover {uncovered}") as held:
        Terms.of(revision(WITH_BLOCK)).bill("2023-05-10", "2023-06-09", 100, *contract)
    assert held.value.cause == Cause.OUTSIDE


def test_a_change_of_size_on_a_reading_day_is_neither_a_start_nor_an_end():
    terms = Terms.of(revision(BY_AMPERE))
    contract = supply(size="30A", end="2023-06-06"), supply(size="40A", start="2023-06-07")
    assert amounts(terms.bill("2023-05-10", "2023-06-06", 1, *contract), "basic") == [858]
    assert amounts(terms.bill("2023-06-07", "2023-07-04", 1, *contract), "basic") == [1144]


def test_a_contract_that_pauses_ends_and_starts_again():
    terms = Terms.of(revision(BY_AMPERE))
    contract = supply(size="30A", end="2023-06-06"), supply(size="30A", start="2023-06-08")
    assert str(terms.basis("2023-05-10", "2023-06-06", 1, *contract).ratio) == "28/31"
    assert str(terms.basis("2023-06-08", "2023-07-04", 1, *contract).ratio) == "27/30"


@pytest.mark.parametrize("by", ["billing_month", "period_start", "days"])
def test_every_reading_day_is_billed_in_full_across_a_revision_and_february(by):
    def flat(price):
        return {"basic": {"per_kw": "300"}, "tiers": [{"price": price}]}

    terms = Terms.of(
        revision(flat("20")), revision(flat("30"), "2023-02-15", changeover={"by": by})
    )
    months = [add_months(day("2022-12-01"), count) for count in range(6)]
    for reading_day in range(1, 32):
        read_on = [day_in(month, reading_day) for month in months]
        totals = []
        for start, following, month in zip(read_on, read_on[1:], months[1:], strict=False):
            reading = (str(start), str(following - timedelta(1)), 100, supply(size="1kW"))
            assert terms.basis(*reading).parts[0].sheet.month == month
            totals.append(terms.bill(*reading).total)
        assert (totals[0], totals[-1], totals) == (2300, 3300, sorted(totals))


def test_a_charge_added_from_the_bill_of_may_misses_a_first_bill_read_in_april():
    capacity = {"capacity": {"kind": "capacity", "per": "kw", "series": "capacity"}}
    changeover = {"first_month": "2024-05"}
    terms = Terms.of(
        revision(BY_AMPERE),
        revision(BY_AMPERE, "2024-04-01", changeover=changeover, adjustments=capacity),
        prices=series("2024-05", capacity="136.5"),
    )
    contract = supply(size="30A", start="2024-04-03")
    assert amounts(terms.bill("2024-04-03", "2024-04-14", 90, contract), "capacity") == []
    may = terms.bill("2024-04-15", "2024-05-14", 200, contract)
    assert amounts(may, "capacity") == [Decimal("409.5")]
