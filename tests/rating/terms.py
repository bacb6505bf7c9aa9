"""Prices bills without a database, from the example tariffs and the sample prices."""

import csv
from datetime import date, timedelta
from decimal import Decimal
from functools import cache

import numpy as np

from tabular.dates import read_month
from tariffs.files import read_tariff_file
from tariffs.rating.months import count_days, months_from
from tariffs.rating.needs import FUELS, FuelWindow, SeriesMonth
from tariffs.rating.periods import billing_month
from tariffs.rating.pricing import price
from tariffs.rating.readings import Reading, prepare
from tariffs.rating.sheets import PriceSheet
from tariffs.rating.sizes import read_size
from tariffs.rating.supply import Supply
from tariffs.rating.validation import parse_revision
from tariffs.rating.values import Commodity
from tests.paths import EXAMPLES, PRICES

day = date.fromisoformat
INCLUDED = {"rate": "0.1", "prices": "included"}
EXCLUDED = {"rate": "0.1", "prices": "excluded"}
# TEPCO's 従量電灯B and Kansai Electric's 従量電灯A, as in the example files.
BY_AMPERE = {
    "basic": {"by_ampere": {"10": "286", "30": "858", "40": "1144"}},
    "tiers": [
        {"up_to": "120", "price": "19.88"},
        {"up_to": "300", "price": "26.48"},
        {"price": "30.57"},
    ],
}
WITH_BLOCK = {
    "block": {"quantity": "15", "price": "522.58"},
    "tiers": [
        {"up_to": "120", "price": "20.21"},
        {"up_to": "300", "price": "25.61"},
        {"price": "28.59"},
    ],
}


def rows_of(path):
    with path.open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def fuels_in(row):
    return {fuel: Decimal(row[fuel]) for fuel in FUELS if row.get(fuel)}


@cache
def sample_prices():
    prices = {}
    for row in rows_of(PRICES / "fuel-prices.csv"):
        window = FuelWindow(row["commodity"], read_month(row["from"]), read_month(row["to"]))
        prices[window.key] = fuels_in(row)
    for row in rows_of(PRICES / "monthly-prices.csv"):
        for month in months_from(read_month(row["from"]), read_month(row["to"])):
            prices[SeriesMonth(row["series"], month).key] = {"price": Decimal(row["price"])}
    return prices


def series(month, **prices):
    """`series("2023-06", levy="1.40", fuel=("2", "30"))`: a price, or one with the block's."""
    return {
        SeriesMonth(name, read_month(month)).key: dict(
            zip(
                ("price", "block_price"),
                map(Decimal, [given] if isinstance(given, str) else given),
                strict=False,
            )
        )
        for name, given in prices.items()
    }


def revision(table, effective="2000-01-01", **keys):
    """The document of a revision with one contract type, `plan`."""
    types = {"plan": {"name": "Sample", **table}}
    return {"effective": effective, "tax": INCLUDED, "contract_types": types, **keys}


def supply(contract_type="plan", size=None, start="2000-01-01", end=None, **more):
    size = read_size(size) if size else None
    return Supply(day(start), end and day(end), 1, contract_type, size, **more)


def period(start, days):
    return start, str(day(start) + timedelta(days=days - 1))


def steady(start, end, watt_hours):
    return np.full(count_days(day(start), day(end)) * 48, watt_hours, np.int32)


class Terms:
    def __init__(self, commodity, revisions, prices=None):
        self.commodity = Commodity(commodity)
        self.revisions = revisions
        self.prices = sample_prices() if prices is None else prices
        self.sheets_for = cache(self._sheets_for)

    @classmethod
    def of(cls, *documents, prices=None):
        is_gas = any("tables" in each for each in documents[0]["contract_types"].values())
        commodity = Commodity.GAS if is_gas else Commodity.ELECTRICITY
        return cls(commodity, [parse_revision(each, commodity) for each in documents], prices)

    def _sheets_for(self, terms, month):
        return tuple(
            PriceSheet.build(each, number, self.commodity, month, self.prices)
            for number, each in reversed(list(enumerate(self.revisions, 1)))
        )

    def basis(self, start, end, quantity, *contract, month=None, **more):
        month = read_month(month) if month else billing_month(self.commodity, day(end))
        quantity = None if quantity is None else Decimal(quantity)
        reading = Reading(day(start), day(end), month, quantity, **more)
        return prepare(reading, contract or [supply()], self.sheets_for)

    def bill(self, *reading, **more):
        charge = price(self.basis(*reading, **more))
        assert sum(line.amount for line in charge.lines) == charge.total
        assert all(line.working and all(map(str, line.working)) for line in charge.lines)
        return charge


@cache
def example(name):
    file = read_tariff_file((EXAMPLES / f"{name}.yaml").read_bytes())
    return Terms(file.header.commodity, file.revisions)


def amounts(charge, kind):
    return [line.amount for line in charge.lines if line.kind == kind]


def quantities(charge, kind="energy"):
    return [line.quantity for line in charge.lines if line.kind == kind]


def decimals(text):
    return [Decimal(each) for each in text.split()]
