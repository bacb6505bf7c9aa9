"""Seeded random tariffs, contracts and periods."""

import json
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from random import Random

import numpy as np
import pytest

from tariffs.rating.basis import Basis
from tariffs.rating.months import add_months
from tariffs.rating.needs import FuelWindow
from tariffs.rating.pricing import price
from tariffs.rating.sheets import PriceSheet

from . import oracle
from .terms import Terms, example, period, quantities, revision, series, supply

MONTH = date(2024, 3, 1)
SEEDS, BILLS_A_SEED = range(6), 50


def figure(rng, low, high, decimals=2):
    return f"{Decimal(rng.randint(low * 10**decimals, high * 10**decimals)).scaleb(-decimals):f}"


def steps(rng, low, high, make):
    limits = sorted(rng.sample(range(low, high), rng.randint(0, 3)))
    return [*({"up_to": str(limit), **make()} for limit in limits), make()]


def random_revision(rng, commodity, tax_prices, effective):
    formula = {
        "weights": {fuel: f"0.{rng.randint(1000, 5000)}" for fuel in ("lng", "coal")},
        "base_price": str(rng.randrange(20000, 60000, 10)),
        "cap": rng.choice([None, "61000"]),
    }
    adjustments = {
        "subsidy": {"kind": "subsidy", "series": "subsidy"},
        "fee": {"kind": "per_bill", "price": figure(rng, -300, 100)},
    }
    if commodity == "gas":
        adjustments["fuel"] = {"kind": "raw_material", "coefficient": "0.083", **formula}

        def row():
            return {"name": "A", "basic": figure(rng, 0, 9000), "price": figure(rng, 90, 300, 4)}

        table = {"tables": steps(rng, 1, 400, row)}
    else:
        units = {"base_unit_price": f"0.{rng.randint(100, 300)}", "block_base_unit_price": "2.475"}
        adjustments |= {
            "fuel": {"kind": "fuel", **units, **formula},
            "extra": {"kind": "per_unit", "price": figure(rng, -3, 20)},
            "levy": {"kind": "levy"},
        }
        block = {"quantity": rng.choice(["11", "15"]), "price": figure(rng, 200, 700)}
        table = rng.choice([{"block": block}, {"basic": {"per_kva": figure(rng, 50, 400)}}]) | {
            "tiers": steps(rng, 16, 400, lambda: {"price": figure(rng, 0, 40)}),
            "minimum": rng.choice([None, figure(rng, 200, 900)]),
        }
    tax = {"rate": rng.choice(["0.08", "0.1"]), "prices": tax_prices}
    keys = {"tax": tax, "adjustments": adjustments, "changeover": {"by": "days"}}
    return revision(table, str(effective), **keys)


def random_bill(rng, commodity):
    """A basis, the oracle's total and tax for it, and the period's days."""
    start, days = date(2024, 1, 1) + timedelta(rng.randrange(110)), rng.randint(1, 45)
    end = start + timedelta(days - 1)
    use = rng.choice(["0", figure(rng, 0, 20, 1), figure(rng, 0, 700, 1)])
    starts, ends = rng.random() < 0.3, rng.random() < 0.2
    full_days, denominator = rng.choice([None, 29, 33]), rng.choice([None, 30])
    fuels = {"lng": figure(rng, 40000, 150000, 1), "coal": figure(rng, 9000, 50000, 0)}
    subsidy, levy = rng.choice(["0", "3.5", "17.5"]), figure(rng, 1, 4)

    tax_prices = rng.choice(["included", "excluded"])
    documents = [random_revision(rng, commodity, tax_prices, "2000-01-01")]
    rows = [supply(size="1kVA", start=str(start) if starts else "2001-01-01")]
    cuts = sorted(rng.sample(range(1, days), min(days - 1, rng.choice([0, 0, 1, 3]))))
    parts = []
    for first, following in pairwise([0, *cuts, days]):
        day = start + timedelta(first)
        if first and rng.random() < 0.5:
            documents.append(random_revision(rng, commodity, tax_prices, day))
        elif first:
            rows.append(supply(size=f"{len(rows) + 1}kVA", start=str(day)))
        parts.append((documents[-1], len(rows), following - first))
    rows[-1] = rows[-1]._replace(end=end if ends else None)

    known = (Fraction(use), fuels, Fraction(subsidy))
    if commodity == "gas":
        expected = oracle.gas(parts, starts or ends, *known)
    else:
        documents = [each | {"proration": {"denominator": denominator}} for each in documents]
        ratio = oracle.electricity_ratio(start, days, starts or ends, full_days, denominator)
        expected = oracle.electricity(parts, ratio, *known, Fraction(levy))
    window = FuelWindow(commodity, add_months(MONTH, -5), add_months(MONTH, -3))
    prices = series("2024-03", subsidy=subsidy, levy=levy)
    prices[window.key] = {fuel: Decimal(each) for fuel, each in fuels.items()}
    terms = Terms.of(*documents, prices=prices)
    basis = terms.basis(str(start), str(end), use, *rows, month="2024-03", full_days=full_days)
    return basis, expected, days


def through_json(basis):
    """As a bill stores it, with each sheet rebuilt from its own document."""
    documents = {part.sheet.digest: part.sheet.document for part in basis.parts}
    stored, sheets = json.loads(json.dumps([basis.to_json(), documents], sort_keys=True))
    return Basis.from_json(stored, lambda digest: PriceSheet(sheets[digest]))


@pytest.mark.parametrize("commodity", ["electricity", "gas"])
@pytest.mark.parametrize("seed", SEEDS)
def test_random_bills_match_the_rules_worked_in_fractions_and_add_up(seed, commodity):
    rng = Random(seed)
    for _ in range(BILLS_A_SEED):
        basis, expected, days = random_bill(rng, commodity)
        charge = price(basis)
        cut_apart = price(basis._replace(keeps_sen=False))  # as the oracle has it
        assert (cut_apart.total, cut_apart.tax) == expected
        assert abs(charge.total - cut_apart.total) <= (2 if len(basis.parts) > 1 else 0)
        assert sum(line.amount for line in charge.lines) == charge.total
        assert price(through_json(basis)) == charge
        by_part = quantities(charge, "energy" if commodity == "gas" else "per_unit")
        assert (len(by_part), sum(by_part)) == (len(basis.parts), charge.quantity)
        assert min(by_part) >= 0
        if len(basis.parts) > 1:
            assert sum(part.days for part in basis.parts) == days


def test_bands_add_up_to_the_metered_total_within_their_rounding():
    rng = np.random.default_rng(1)
    for _ in range(100):
        days = int(rng.integers(1, 45))
        dates = period(f"2023-06-{rng.integers(1, 31):02}", days)
        half_hours = rng.integers(0, rng.integers(1, 3000), days * 48, dtype=np.int32)
        basis = example("kansai-time-of-use").basis(
            *dates, None, supply("hapi-e", "12kW"), month="2023-07", half_hours=half_hours
        )
        sums, charge = basis.parts[0].band_sums, price(basis)
        assert sum(each.watt_hours for each in sums) == half_hours.sum()
        assert sum(quantities(charge)) == charge.quantity
        assert abs(charge.quantity * 1000 - int(half_hours.sum())) <= 500 * len(sums)
        assert price(through_json(basis)) == charge


def test_a_stored_basis_keeps_its_transitional_measure():
    basis = example("eco-boiler").basis("2019-09-16", "2019-10-15", 3000, supply("standard"))
    assert price(through_json(basis)).total == 300596


def test_a_stored_basis_keeps_seasons_options_power_factor_and_exemption():
    table = {
        "basic": {"per_kw": "1000", "power_factor": "85"},
        "seasons": {"summer": {"from": "07-01", "to": "09-30"}},
        "tiers": [{"price": {"summer": "15", "other": "10"}}],
    }
    adjustments = {
        "levy": {"kind": "levy"},
        "off": {"kind": "per_bill", "price": "-5", "option": "x"},
    }
    contract = supply(size="0.5kW", options=("x",), levy_exemption=20)
    basis = Terms.of(revision(table, adjustments=adjustments)).basis(
        "2023-06-16", "2023-07-15", 100, contract, power_factor=Decimal(95)
    )
    assert price(through_json(basis)).total == 450 + 500 + 750 - 5 + 112
