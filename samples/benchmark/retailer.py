"""A retailer of any size, and what its month should come to."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import lru_cache
from itertools import repeat
from pathlib import Path
from random import Random
from typing import Any

import numpy as np

from tariffs.queries.rate_book import RateBook
from tariffs.rating.basis import Basis
from tariffs.rating.demand import Demand
from tariffs.rating.pricing import price
from tariffs.rating.readings import Reading, prepare
from tariffs.rating.sizes import read_size
from tariffs.rating.supply import Supply

from ..plans import PLANS, Plan
from ..population import Account, accounts, contract_row, interval_rows, reading_row, write_table

MONTH, NEXT_MONTH = date(2023, 6, 1), date(2023, 7, 1)
# These lack a price or a value of the month, or would be flagged for the tax rate of their own era.
_LEFT_OUT = {"household-gas", "enex-kansai", "market-linked-home", "negotiated-high-voltage"}
_PRICED = [
    plan._replace(months=(MONTH, NEXT_MONTH)) for plan in PLANS if plan.terms not in _LEFT_OUT
]


def _share(plan: Plan) -> int:
    """Half-hourly and high-voltage contracts are a tenth as common as in the demo."""
    return plan.weight * (1 if plan.by_half_hours or plan.by_demand else 10)


def everyone(size: int) -> Iterator[Account]:
    random, lots = Random(1), [plan for plan in _PRICED for _ in range(_share(plan))]
    return accounts(random.choice(lots) for _ in range(size))


def write_contracts(folder: Path, size: int) -> Path:
    return write_table(folder, "contracts", map(contract_row, everyone(size)))


def write_readings(folder: Path, size: int, month: date) -> Path:
    return write_table(folder, "readings", (reading_row(each, month) for each in everyone(size)))


def write_corrections(folder: Path, size: int, month: date) -> Path:
    rows: Iterator[Any] = (reading_row(each, month) for each in everyone(size))
    return write_table(folder, "readings", ((*e[:3], e[3] + 1, *e[4:]) for e in rows if e[3]))


def on_one_plan(terms: str, size: int) -> Iterator[Account]:
    plan = next(each for each in PLANS if each.terms == terms)
    return accounts(repeat(plan, size))


def write_intervals(folder: Path, size: int, month: date) -> Path:
    metered = (each for each in everyone(size) if each.plan.by_half_hours)
    return write_table(folder, "intervals", (r for a in metered for r in interval_rows(a, month)))


def expected_total(size: int) -> int:
    """By the calculation alone: no contract or reading passes through a file or the database."""
    book = RateBook()
    keys = {terms.code: pk for pk, terms in book.terms.items()}
    total = 0
    for each in everyone(size):
        contract_size = read_size(each.size) if each.size else None
        supply = Supply(
            each.start, None, keys[each.plan.terms], each.plan.contract_type, contract_size
        )
        total += _total(prepare(_reading(each), [supply], book.sheets_for))
    return total


@lru_cache(maxsize=50_000)
def _total(basis: Basis) -> int:
    return price(basis).total


def _reading(account: Account) -> Reading:
    row: Any = reading_row(account, MONTH)
    start, end = row[1:3]
    quantity, demand, power_factor = (None if each is None else Decimal(each) for each in row[3:])
    half_hours = None
    if account.plan.by_half_hours:
        days: Any = interval_rows(account, MONTH)
        half_hours = np.array([int(kwh * 1000) for day in days for kwh in day[2:]], np.int32)
    demands = [Demand(start, end, MONTH, demand)]
    return Reading(
        start, end, MONTH, quantity, None, power_factor, half_hours=half_hours, demands=demands
    )
