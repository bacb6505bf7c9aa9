"""Figures that utilities published, reproduced to the sen."""

import json
from decimal import Decimal

import pytest

from tabular.dates import read_month
from tariffs.rating.adjustments.fuel import Fuel, RawMaterial
from tariffs.rating.charges import Conditions
from tariffs.rating.demand import Demand, contract_power
from tariffs.rating.months import ONE_DAY, add_months, last_day
from tariffs.rating.needs import FUELS, FuelWindow
from tariffs.rating.tax import Tax
from tests.paths import PUBLISHED

from .terms import (
    INCLUDED,
    WITH_BLOCK,
    Terms,
    amounts,
    day,
    decimals,
    fuels_in,
    quantities,
    revision,
    rows_of,
    series,
    supply,
)

BILLS = [json.loads(line) for line in (PUBLISHED / "bills.jsonl").read_text("utf-8").splitlines()]


def named(row):
    return f"{row['publisher']} {row['month']}"


def unit_price_of(row, adjustment, commodity, tax, **keys):
    weights = {fuel: row[f"{fuel}_weight"] for fuel in FUELS if row.get(f"{fuel}_weight")}
    formula = {"weights": weights, "base_price": row["base_price"], "cap": row["cap"] or None}
    month = read_month(row["month"])
    window = FuelWindow(commodity, add_months(month, -5), add_months(month, -3))
    conditions = Conditions(month, Tax(**tax), {window.key: fuels_in(row)})
    return adjustment(**formula, **keys).unit_price(conditions)


@pytest.mark.parametrize("row", rows_of(PUBLISHED / "fuel-adjustments.csv"), ids=named)
def test_a_fuel_adjustment_is_as_announced(row):
    keys = {name: row[name] or None for name in ("base_unit_price", "block_base_unit_price")}
    price = unit_price_of(row, Fuel, "electricity", INCLUDED, kind="fuel", **keys)
    assert price.per_unit == Decimal(row["published_unit_price"])
    assert price.block == (Decimal(block) if (block := row["published_block_price"]) else None)
    if row["published_average"]:
        assert price.average == Decimal(row["published_average"])


@pytest.mark.parametrize("row", rows_of(PUBLISHED / "gas-adjustments.csv"), ids=named)
def test_a_raw_material_adjustment_is_as_announced(row):
    tax = {"rate": row["tax_rate"], "prices": row["prices"]}
    keys = {"coefficient": row["coefficient"]}
    price = unit_price_of(row, RawMaterial, "gas", tax, kind="raw_material", **keys)
    assert price.average == Decimal(row["published_average"])
    printed = price.uncut if row["publisher"] == "昭島ガス" else price.per_unit
    assert printed == Decimal(row["published_adjustment"])


@pytest.mark.parametrize("row", BILLS, ids=named)
def test_a_bill_is_as_published(row):
    adjustments, prices = {}, {}
    if row["commodity"] == "electricity":
        fuel = (row["fuel"], row["fuel_block"]) if "fuel_block" in row else row["fuel"]
        prices = series(row["month"], fuel=fuel, levy=row["levy"])
        adjustments = {
            "fuel": {"kind": "published", "series": "fuel"},
            "discount": {"kind": "per_bill", "price": f"-{row['discount']}"},
            "levy": {"kind": "levy"},
        }
    document = revision(row["contract_type"], tax=row["tax"], adjustments=adjustments)
    end = read_month(row["month"]).replace(day=14)
    start = add_months(end, -1).replace(day=15)
    bill = Terms.of(document, prices=prices).bill(
        str(start), str(end), row["quantity"], supply(size=row["size"])
    )
    assert bill.total == row["published_total"]
    assert bill.tax == row.get("published_tax", bill.tax)


def test_eneos_prorates_the_widths_of_its_tiers():
    moved_in = supply(start="2023-06-01")
    bill = Terms.of(revision(WITH_BLOCK)).bill("2023-06-01", "2023-06-15", 200, moved_in)
    assert quantities(bill, "block") + quantities(bill) == [8, 53, 90, 49]


@pytest.mark.parametrize(
    ("monthly", "start", "end", "prorated"),
    [
        pytest.param("1123.20", "2023-06-01", "2023-06-24", "898.56", id="ENEOS"),
        pytest.param("15000", "2023-07-01", "2023-07-20", "9677.41", id="iGrid"),
    ],
)
def test_a_prorated_basic_charge_is_as_published(monthly, start, end, prorated):
    terms = Terms.of(revision({"basic": {"per_kw": monthly}, "tiers": [{"price": "20"}]}))
    bill = terms.bill(start, end, 1, supply(size="1kW", start=start))
    assert amounts(bill, "basic") == [Decimal(prorated)]


def test_tepcos_contract_power_follows_the_highest_demand_of_twelve_months():
    first, history, powers = day("2022-04-01"), [], []
    for index, demand in enumerate(decimals("60 63 65 59 57 57 61 60 58 56 57 58 59 58 57")):
        start = add_months(first, index)
        history.append(Demand(start, last_day(start), last_day(start) + ONE_DAY, demand))
        powers.append(contract_power(history, first))
    assert powers == [60, 63, *[65] * 12, 61]


@pytest.mark.parametrize(
    ("volume", "charge", "off"), [(0, 1000, 0), (100, 14055, 421), (1000, 131550, 2619)]
)
def test_tokyo_gas_takes_three_percent_off_up_to_its_cap_and_none_at_zero_use(volume, charge, off):
    discount = {"kind": "discount", "rate": "3%", "cap": "2619", "at_zero_use": "none"}
    table = {"tables": [{"name": "A", "basic": "1000", "price": "130.55"}]}  # assumed prices
    terms = Terms.of(revision(table, adjustments={"heating": discount}))
    assert terms.bill("2023-01-11", "2023-02-10", volume).total == charge - off


@pytest.mark.parametrize(
    ("start", "end", "energy"),
    [
        ("2024-07-10", "2024-08-09", "8658"),
        ("2024-05-10", "2024-06-09", "7770"),
        ("2024-06-21", "2024-07-20", "2590 5772"),  # 10 days, then 20 of summer
        ("2024-09-21", "2024-10-20", "2886 5180"),
    ],
)
def test_kansais_low_voltage_power_splits_a_monthly_reading_between_seasons(start, end, energy):
    table = {
        "basic": {"per_kw": "1100.84"},
        "seasons": {"summer": {"from": "07-01", "to": "09-30"}},
        "tiers": [{"price": {"summer": "14.43", "other": "12.95"}}],
    }
    bill = Terms.of(revision(table)).bill(start, end, 600, supply(size="5kW"))
    assert amounts(bill, "basic") == decimals("5504.20")
    assert amounts(bill, "energy") == decimals(energy)
