"""Rate tables, adjustments, discounts and tax on a regular month."""

from decimal import Decimal

import pytest

from tariffs.rating.demand import Demand
from tariffs.rating.holds import Held
from tariffs.rating.months import add_months, last_day
from tariffs.rating.tax import lawful_rates

from .terms import (
    BY_AMPERE,
    EXCLUDED,
    WITH_BLOCK,
    Terms,
    amounts,
    day,
    decimals,
    quantities,
    revision,
    sample_prices,
    series,
    supply,
)

MONTH = ("2023-05-10", "2023-06-09")
FLAT = {"tiers": [{"price": "20"}]}
GAS = {"tables": [{"name": "A", "basic": "1000", "price": "100"}]}
LEVY, SUBSIDY = {"kind": "levy"}, {"kind": "subsidy", "series": "subsidy_low"}


def bill(table, use, *adjustments, size=None, prices=None, contract=None, reading=None, **keys):
    listed = {f"a{number}": each for number, each in enumerate(adjustments)}
    terms = Terms.of(
        revision(table, adjustments=listed, **keys), prices=sample_prices() | (prices or {})
    )
    return terms.bill(*MONTH, use, supply(size=size, **contract or {}), **reading or {})


@pytest.mark.parametrize(
    ("use", "tiers"),
    [("0.49", []), ("0.5", [1]), ("120", [120]), ("120.5", [120, 1]), ("301", [120, 180, 1])],
)
def test_use_is_rounded_to_whole_kwh_and_then_fills_the_tiers(use, tiers):
    charge = bill(BY_AMPERE, use, size="30A")
    assert quantities(charge) == tiers
    assert amounts(charge, "basic") == [858 if tiers else 429]


def test_sums_that_a_float_leaves_under_a_whole_yen_are_exact():
    terms, floats_fail = Terms.of(revision({"tiers": [{"price": "20.15"}]})), 0
    for use in range(1201):
        assert terms.bill(*MONTH, use).total == 2015 * use // 100
        floats_fail += int(20.15 * use) != 2015 * use // 100
    assert floats_fail


@pytest.mark.parametrize(
    ("basic", "size", "use", "amount"),
    [
        ({"per_kva": "286"}, "8kVA", 1, "2288"),
        ({"per_kw": "1100.84"}, "0.5kW", 1, "550.42"),
        ({"per_kw": "396", "first": {"size": "10", "price": "2200"}}, "6kW", 1, "2200"),
        ({"per_kw": "396", "first": {"size": "10", "price": "2200"}}, "12kW", 1, "2992"),
        ({"per_kw": "396", "first": {"size": "10", "price": "2200"}}, "12kW", 0, "1496"),
        ({"per_kva": "286", "at_zero_use": "full"}, "8kVA", 0, "2288"),
    ],
)
def test_the_basic_charge_follows_the_contracts_size(basic, size, use, amount):
    assert amounts(bill(FLAT | {"basic": basic}, use, size=size), "basic") == decimals(amount)


@pytest.mark.parametrize(
    ("size", "reason"), [("50A", "no price for 50A"), ("6kVA", "size in A"), (None, "size in A")]
)
def test_a_size_that_the_table_lacks_holds_the_bill(size, reason):
    with pytest.raises(Held, match=reason):
        bill(BY_AMPERE, 100, size=size)


def test_the_block_is_never_halved_and_carries_subsidy_and_levy():
    charge = bill(WITH_BLOCK, 0, SUBSIDY, LEVY)
    assert [line.amount for line in charge.lines] == decimals("522.58 -105 -0.58 21")


def test_a_published_price_without_the_blocks_amount_holds_a_plan_with_a_block():
    published = {"kind": "published", "series": "announced"}
    with pytest.raises(Held, match="no price for the first block"):
        bill(WITH_BLOCK, 100, published, prices=series("2023-06", announced="2"))


def test_the_minimum_is_a_floor_under_adjustments_but_not_under_per_bill_items():
    table, off = FLAT | {"minimum": "300"}, {"kind": "per_bill", "price": "-55"}
    assert bill(table, 20, SUBSIDY, off, LEVY).total == 300 - 55 + 28
    assert bill(table | {"minimum_covers": "rates"}, 10, SUBSIDY).total == 300 - 70


def test_a_credit_is_cut_toward_zero_and_does_not_grow_when_paid_late():
    credit = {"kind": "per_bill", "price": "-1020.5"}
    charge = bill(FLAT, 1, credit, late_payment={"surcharge": "3%"})
    assert (charge.total, charge.tax, charge.late_total) == (-1000, -90, -1000)


def test_without_tax_in_prices_the_levy_is_not_taxed_again_and_the_subsidy_is_net():
    charge = bill(FLAT, 101, SUBSIDY, LEVY, tax=EXCLUDED)
    assert amounts(charge, "subsidy") == decimals("-642.36")  # 7 ÷ 1.1 = 6.36
    assert (amounts(charge, "tax"), amounts(charge, "levy")) == ([137], [141])
    assert (charge.total, charge.tax) == (1377 + 137 + 141, 1655 * 10 // 110)


@pytest.mark.parametrize(
    ("keys", "early", "late"), [({}, 2230, 2296), ({"tax": EXCLUDED}, 2453, 2525)]
)
def test_the_late_price_is_three_percent_more_before_any_added_tax(keys, early, late):
    charge = bill(GAS, "12.3", late_payment={"surcharge": "3%"}, **keys)
    assert (charge.total, charge.late_total) == (early, late)


@pytest.mark.parametrize(
    ("keys", "acts_as"),
    [({}, "-0.79"), ({"cut": "adjustment"}, "-0.78"), ({"decimals": "4"}, "-0.782")],
)
def test_gas_cuts_the_adjusted_unit_price_unless_the_terms_say_otherwise(keys, acts_as):
    formula = {"weights": {"lng": "1"}, "base_price": "119550", "coefficient": "0.046"}
    charge = bill(GAS, 1, {"kind": "raw_material", **formula, **keys}, tax=EXCLUDED)
    assert amounts(charge, "raw_material") == decimals(acts_as)


def test_gas_is_held_to_its_cap():
    formula = {"weights": {"lng": "1"}, "base_price": "57250", "coefficient": "0.081"}
    charge = bill(GAS, 1, {"kind": "raw_material", "cap": "91600", **formula})
    assert amounts(charge, "raw_material") == decimals("30.56")  # 0.081 × 343 × 1.1


def test_gas_without_a_volume_is_held():
    with pytest.raises(Held, match="no quantity"):
        bill(GAS, None)


@pytest.mark.parametrize(("end", "total"), [("2023-11-30", 2500), ("2023-12-01", 2400)])
def test_the_reading_day_picks_the_seasons_gas_table_with_its_flow_charge(end, total):
    table = {
        "seasons": {"winter": {"from": "12-01", "to": "04-30"}},
        "tables": [
            {"name": "A", "basic": "1000", "flow_basic": "100", "price": "100"},
            {"name": "W", "season": "winter", "basic": "1000", "flow_basic": "100", "price": "90"},
        ],
    }
    terms = Terms.of(revision(table))
    assert terms.bill("2023-11-01", end, 10, supply(size="5m3/h")).total == total


def test_the_island_adjustment_is_a_second_fuel_adjustment_on_crude_alone():
    island = {"kind": "fuel", "weights": {"crude": "1"}, "base_price": "79300"}
    main = {"kind": "fuel", "weights": {"lng": "0.378"}, "base_price": "54000"}
    charge = bill(
        FLAT, 100, main | {"base_unit_price": "0.142"}, island | {"base_unit_price": "0.003"}
    )
    assert amounts(charge, "fuel") == [-135, -2]


def test_a_fuel_window_may_be_one_month():
    fuel = {
        "kind": "fuel",
        "weights": {"lng": "1"},
        "base_price": "50000",
        "base_unit_price": "0.1",
    }
    prices = {"fuel:electricity:2023-04:2023-04": {"lng": Decimal(49950)}}
    charge = bill(FLAT, 1, fuel | {"window_months": "1", "window_lag": "2"}, prices=prices)
    assert amounts(charge, "fuel") == [0]  # 49,950 rounds up to the base


@pytest.mark.parametrize(
    ("discount", "off"),
    [
        ({"kind": "discount", "rate": "5%"}, "-198"),  # of 858 + 4,504 − 1,400, cut
        ({"kind": "discount", "rate": "5%", "of": ["basic", "energy"]}, "-268"),
        ({"kind": "discount", "rate": "5%", "of": ["basic"], "rounding": "round"}, "-43"),
        ({"kind": "discount", "rate": "5%", "of": ["energy"], "rounding": "up"}, "-226"),
        ({"kind": "discount", "rate": "5%", "of": ["energy"], "rounding_unit": "sen"}, "-225.20"),
        ({"kind": "discount", "rate": "5%", "cap": "100"}, "-100"),
        ({"kind": "tier_discount", "rates": ["0.5%", "1%", "10%"]}, "-11 -21"),
        ({"kind": "tier_discount", "prices": ["0", "1.5", "3"]}, "-120"),
    ],
)
def test_a_discount_takes_its_share_of_the_chosen_parts(discount, off):
    charge = bill(BY_AMPERE, 200, SUBSIDY, discount, LEVY, size="30A")
    assert amounts(charge, discount["kind"]) == decimals(off)
    assert amounts(charge, "levy") == [280]


@pytest.mark.parametrize(
    ("options", "total"), [((), 200), (("paper",), 200), (("gas", "set"), 100)]
)
def test_an_option_brings_its_own_adjustment(options, total):
    off = {"kind": "per_bill", "price": "-100", "option": "set"}
    assert bill(FLAT, 10, off, contract={"options": options}).total == total


@pytest.mark.parametrize(
    ("per", "size", "amount"), [("kw", "40A", 400), ("kw", "6kVA", 600), ("kwh", None, 1000)]
)
def test_the_capacity_charge_is_per_kwh_or_per_contract_kw(per, size, amount):
    capacity = {"kind": "capacity", "per": per, "price": "100"}
    assert amounts(bill(FLAT, 10, capacity, size=size), "capacity") == [amount]


def test_a_certified_site_pays_less_of_the_levy():
    charge = bill(FLAT, 1001, LEVY, contract={"levy_exemption": 80})
    assert (amounts(charge, "levy_exemption"), amounts(charge, "levy")) == ([-1120], [1401])


WITH_POWER_FACTOR = FLAT | {"basic": {"per_kw": "1000", "power_factor": "85"}}


@pytest.mark.parametrize(
    ("factor", "use", "basic"),
    [("100", 1, 8500), ("85", 1, 10000), ("80", 1, 10500), ("90.5", 1, 9400), ("100", 0, 5000)],
)
def test_each_point_of_power_factor_moves_the_basic_charge_one_percent(factor, use, basic):
    charge = bill(WITH_POWER_FACTOR, use, size="10kW", reading={"power_factor": Decimal(factor)})
    assert amounts(charge, "basic") == [basic]


def test_a_missing_power_factor_holds_the_bill():
    with pytest.raises(Held, match="no power factor"):
        bill(WITH_POWER_FACTOR, 1, size="10kW")


def bill_by_demand(demands, since):
    """Monthly demands that end with May 2023's: None is an empty cell, and ... no reading."""
    starts = [add_months(day("2023-06-01"), back) for back in range(-len(demands), 0)]
    history = [
        Demand(start, last_day(start), add_months(start, 1), demand and Decimal(demand))
        for start, demand in zip(starts, demands, strict=True)
        if demand is not ...
    ]
    terms = Terms.of(revision(FLAT | {"basic": {"per_kw": "1", "by_demand": True}}))
    return terms.bill("2023-05-01", "2023-05-31", 1, supply(start=since), demands=history)


@pytest.mark.parametrize(
    ("demands", "since", "power"),
    [
        ([90, 70, *[50] * 11], "2020-01-01", 70),
        ([None, 70, *[50] * 11], "2020-01-01", 70),
        ([70, *[50] * 11], "2020-01-01", 70),
        ([90, "60.5", 50], "2023-04-01", 61),
    ],
)
def test_contract_power_counts_twelve_months_from_the_start_of_supply(demands, since, power):
    assert amounts(bill_by_demand(demands, since), "basic") == [power]


@pytest.mark.parametrize(
    ("demands", "reason"),
    [
        ([50] * 11, "period that ends on 2022-06-30"),
        ([*[50] * 10, ..., 50], "period that ends on 2023-04-30"),
        ([*[50] * 10, None, 50], "from 2023-04-01 has no demand"),
        ([], "has no demand"),
    ],
)
def test_a_gap_in_the_demands_holds_the_bill(demands, reason):
    with pytest.raises(Held, match=reason):
        bill_by_demand(demands, "2020-01-01")


@pytest.mark.parametrize(
    ("since", "read_before", "read_on", "lawful"),
    [
        ("2015-01-01", "2019-08-16", "2019-09-16", ["0.08"]),
        ("2015-01-01", "2019-09-01", "2019-10-01", ["0.08"]),
        ("2019-09-30", "2019-09-30", "2019-10-31", ["0.08"]),
        ("2019-10-01", "2019-09-30", "2019-10-31", ["0.10"]),
        ("2015-01-01", "2019-10-05", "2019-10-20", ["0.08", "0.10"]),
        ("2015-01-01", "2019-09-28", "2019-11-01", ["0.08", "0.10"]),
        ("2015-01-01", "2019-10-16", "2019-11-16", ["0.10"]),
        ("2014-04-01", "2014-04-01", "2014-04-20", ["0.08"]),
        ("2010-01-01", "2014-03-20", "2014-04-20", ["0.05"]),
        ("2015-01-01", "2023-05-10", "2023-06-10", ["0.10"]),
    ],
)
def test_the_old_tax_rate_is_lawful_only_across_the_rise(since, read_before, read_on, lawful):
    assert lawful_rates(day(read_on), day(read_before), day(since)) == set(map(Decimal, lawful))


@pytest.mark.parametrize("use", range(250, 270))
def test_added_tax_and_the_tax_in_the_levy_are_rounded_once(use):
    charge = bill(FLAT, use, LEVY, tax=EXCLUDED)
    assert charge.tax == charge.total * 10 // 110
