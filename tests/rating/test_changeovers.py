"""Which revision prices which days, split periods, and transitional measures."""

from decimal import Decimal

import pytest

from tariffs.rating.holds import Cause, Held

from .terms import (
    BY_AMPERE,
    EXCLUDED,
    WITH_BLOCK,
    Terms,
    amounts,
    decimals,
    example,
    quantities,
    revision,
    series,
    steady,
    supply,
)

JUNE = ("2023-06-01", "2023-06-30")  # billed in July
BY_DAYS = {"by": "days"}
LEVY = {"levy": {"kind": "levy"}}
PRICES = series("2023-07", levy="1.40")


def flat(price, effective="2000-01-01", by="billing_month", **changeover):
    return revision({"tiers": [{"price": price}]}, effective, changeover={"by": by, **changeover})


def from_june_16(table, old=None, **keys):
    """The same keys on both sides of a changeover by days, unless `old` says otherwise."""
    earlier = revision(table, **keys | (old or {}))
    later = revision(table, "2023-06-16", changeover=BY_DAYS, **keys)
    return Terms.of(earlier, later, prices=PRICES)


@pytest.mark.parametrize(
    ("second", "third", "priced"),
    [
        ("billing_month", "billing_month", [(300, 30)]),
        ("billing_month", "period_start", [(300, 20)]),
        ("billing_month", "days", [(200, 20), (100, 30)]),
        ("period_start", "billing_month", [(300, 30)]),
        ("period_start", "period_start", [(300, 10)]),
        ("period_start", "days", [(200, 10), (100, 30)]),
        ("days", "billing_month", [(300, 30)]),
        ("days", "period_start", [(100, 10), (200, 20)]),
        ("days", "days", [(100, 10), (100, 20), (100, 30)]),
    ],
)
def test_two_revisions_inside_one_period_follow_their_changeovers(second, third, priced):
    terms = Terms.of(flat("10"), flat("20", "2023-06-11", second), flat("30", "2023-06-21", third))
    assert [(line.quantity, line.unit_price) for line in terms.bill(*JUNE, 300).lines] == priced


@pytest.mark.parametrize(
    ("later", "total"),
    [
        (flat("20", "2023-06-01", "period_start"), 2000),
        (flat("20", "2023-06-02", "period_start"), 1000),
        (flat("20", "2023-06-01", "days"), 2000),
        (flat("20", "2023-06-30", "days"), 1030),
        (flat("20", "2023-07-01", "days"), 1000),
        (flat("20", "2023-07-31"), 2000),
        (flat("20", "2023-08-01"), 1000),
        (flat("20", "2023-06-01", first_month="2023-08"), 1000),
    ],
)
def test_a_revision_reaches_a_bill_from_exactly_its_day_or_month(later, total):
    assert Terms.of(flat("10"), later).bill(*JUNE, 100).total == total


def test_a_stated_billing_month_picks_the_revision():
    terms = Terms.of(flat("10"), flat("20", "2023-07-01"))
    assert terms.bill(*JUNE, 100, month="2023-06").total == 1000


def test_days_before_the_first_revision_hold_the_bill():
    with pytest.raises(Held, match="No published revision prices 2023-06-01") as held:
        Terms.of(flat("10", "2023-06-02", "days")).bill(*JUNE, 100)
    assert held.value.cause == Cause.REVISION


def test_a_change_of_size_splits_the_use_the_basic_charge_and_the_tiers():
    contract = supply(size="30A"), supply(size="40A", start="2023-06-11")
    bill = Terms.of(revision(BY_AMPERE, adjustments=LEVY), prices=PRICES).bill(
        *JUNE, 311, *contract
    )
    assert amounts(bill, "basic") == decimals("286 762.66")
    assert quantities(bill) == [40, 60, 4, 80, 120, 7]
    assert amounts(bill, "levy") == [435]  # 145 + 289 if each part were cut
    assert bill.total == 8536 + 435


def test_a_later_row_with_the_same_type_and_size_splits_nothing():
    contract = supply(size="30A"), supply(size="30A", start="2023-06-11", reading_day=1)
    assert len(Terms.of(revision(BY_AMPERE)).basis(*JUNE, 311, *contract).parts) == 1


def test_the_parts_of_a_short_period_share_its_ratio():
    contract = supply(size="30A", start="2023-06-11"), supply(size="40A", start="2023-06-16")
    bill = Terms.of(revision(BY_AMPERE)).bill("2023-06-11", "2023-06-30", 1, *contract)
    assert amounts(bill, "basic") == [143, 572]


def test_no_part_takes_more_than_is_left():
    days = ("2023-06-10", "2023-06-19", "2023-06-28")
    terms = Terms.of(flat("1"), *(flat("10", each, "days") for each in days))
    assert quantities(terms.bill(*JUNE, 2)) == [1, 1]


@pytest.mark.parametrize(("use", "basic"), [(1, [429, 429]), (0, decimals("214.5 214.5"))])
def test_zero_use_is_judged_on_the_whole_period(use, basic):
    assert amounts(from_june_16(BY_AMPERE).bill(*JUNE, use, supply(size="30A")), "basic") == basic


def test_each_part_has_its_share_of_the_minimum():
    bill = from_june_16(BY_AMPERE | {"minimum": "235.84"}).bill(*JUNE, 0, supply(size="10A"))
    assert (amounts(bill, "minimum"), bill.total) == (decimals("46.42 46.42"), 235)


def test_the_levy_counts_the_whole_periods_block_once():
    bill = from_june_16(WITH_BLOCK, adjustments=LEVY).bill(*JUNE, 4)
    assert (quantities(bill, "block"), quantities(bill, "levy")) == ([8, 8], [15])


def test_the_tax_rate_and_per_bill_items_are_the_last_parts():
    def fee(price):
        return {"fee": {"kind": "per_bill", "price": price}}

    old = {"adjustments": fee("500"), "tax": EXCLUDED | {"rate": "0.08"}}
    terms = from_june_16({"tiers": [{"price": "10"}]}, old, adjustments=fee("-50"), tax=EXCLUDED)
    bill = terms.bill(*JUNE, 100)
    assert (amounts(bill, "per_bill"), bill.total, bill.tax) == ([-50], 1045, 95)


def test_a_period_split_between_prices_with_and_without_tax_is_held():
    with pytest.raises(Held, match="prices with tax and prices without"):
        from_june_16(WITH_BLOCK, {"tax": EXCLUDED}).bill(*JUNE, 100)


def test_the_whole_gas_period_picks_the_table_of_every_part():
    tables = [
        {"name": "A", "up_to": "20", "basic": "700", "price": "150"},
        {"name": "B", "basic": "1000", "price": "135"},
    ]
    bill = from_june_16({"tables": tables}).bill(*JUNE, "20.8")
    assert (amounts(bill, "basic"), quantities(bill)) == ([500, 500], decimals("10 10.8"))
    assert bill.total == 3808


def test_with_time_bands_each_part_takes_its_own_half_hours():
    half_hours = steady(*JUNE, 100)
    half_hours[15 * 48 :] = 300
    terms = from_june_16({"bands": [{"name": "All day", "price": "10"}]})
    assert quantities(terms.bill(*JUNE, None, half_hours=half_hours)) == [72, 216]


def test_a_contract_type_that_a_revision_removed_is_held():
    with pytest.raises(Held, match="has no contract type “gone”") as held:
        Terms.of(flat("10")).bill(*JUNE, 1, supply("gone"))
    assert held.value.cause == Cause.CONTRACT


@pytest.mark.parametrize(
    ("rows", "start", "end", "rate"),
    [
        (["2018-04-01"], "2019-09-02", "2019-10-01", "0.08"),
        (["2018-04-01"], "2019-10-01", "2019-10-31", "0.08"),
        (["2018-04-01"], "2019-10-02", "2019-10-31", "0.1"),  # the second bill of October
        (["2018-04-01"], "2019-10-01", "2019-11-01", "0.1"),
        (["2019-09-30"], "2019-09-30", "2019-10-15", "0.08"),
        (["2019-10-01"], "2019-10-01", "2019-10-15", "0.1"),
        (["2018-04-01", "2019-10-01"], "2019-10-01", "2019-10-31", "0.08"),
        (["2018-04-01 2019-09-30", "2019-10-01"], "2019-10-01", "2019-10-31", "0.08"),
        (["2018-04-01 2019-09-29", "2019-10-01"], "2019-10-01", "2019-10-31", "0.1"),
    ],
)
def test_only_the_first_october_bill_of_unbroken_supply_keeps_the_old_tax(rows, start, end, rate):
    contract = [supply("standard", None, *row.split()) for row in rows]
    bill = example("eco-boiler").bill(start, end, 3000, *contract, month="2019-10")
    assert bill.tax_rate == Decimal(rate)
    assert ("経過措置" in bill.lines[0].clause) == (rate == "0.08")


@pytest.mark.parametrize(
    ("start", "end", "total"),
    [
        ("2023-06-01", "2023-06-30", 500),  # read on 1 July
        ("2023-06-30", "2023-07-30", 500),
        ("2023-07-01", "2023-07-30", 1100),
        ("2023-06-30", "2023-07-31", 1100),  # read on 1 August
    ],
)
def test_a_measure_restates_rates_and_adjustments_by_electricitys_reading_day(start, end, total):
    measure = {
        "supplied_by": "2023-06-30",
        "first_obligation": {"from": "2023-07-01", "to": "2023-07-31"},
        "adjustments": {"extra": None},
        "contract_types": {"plan": {"name": "Old prices", "tiers": [{"price": "5"}]}},
    }
    extra = {"extra": {"kind": "per_unit", "price": "1"}}
    terms = Terms.of(flat("10") | {"adjustments": extra, "transitional": [measure]})
    assert terms.bill(start, end, 100).total == total
