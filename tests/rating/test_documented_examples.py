"""Runs the worked examples of docs/billing-rules.md, read from the page itself."""

import re
from decimal import Decimal
from functools import cache

import pytest

from tabular.dates import read_month
from tariffs.files import read_tariff_file
from tariffs.rating.charges import Conditions
from tests.paths import ROOT

from .terms import Terms, sample_prices, steady, supply

PAGE = (ROOT / "docs/billing-rules.md").read_text("utf-8")


def rows_under(*header):
    for table in re.findall(r"(?:^\|.*\n)+", PAGE.replace("`", ""), re.MULTILINE):
        first, _rule, *rows = (
            [c.strip() for c in row.split("|")[1:-1]] for row in table.splitlines()
        )
        if tuple(first) == header:
            yield from rows


BILLS = list(rows_under("Contract", "Period", "Use", "Lines", "Total", "Tax"))
UNIT_PRICES = list(rows_under("Terms", "Month", "Average", "Unit price", "First block"))


@cache
def sample(code):
    file = read_tariff_file((ROOT / f"samples/data/tariffs/{code}.yaml").read_bytes())
    return Terms(file.header.commodity, file.revisions)


def number(text):
    return Decimal(text.replace(",", "").replace("−", "-").replace(" ", "")) if text else None


def supplies(contract):
    """`b 30A`, `a from 2023-06-05` or `b 30A, 40A from 2023-05-25`."""
    kind, _, rest = contract.partition(" ")
    rows = (re.fullmatch(r"(\d\w+)? ?(?:from (\S+))?", each) for each in rest.split(", "))
    return [supply(kind, row[1], row[2] or "2000-01-01") for row in rows]


def test_every_example_on_the_page_is_run():
    assert len(BILLS) == len(re.findall(r"^\|.*\| \d{4}-\d\d-\d\d to ", PAGE, re.MULTILINE)) > 0
    assert len(UNIT_PRICES) == len(re.findall(r"^\|.*\| \d{4}-\d\d \|", PAGE, re.MULTILINE)) > 0


@pytest.mark.parametrize(("contract", "period", "use", "lines", "total", "tax"), BILLS)
def test_a_documented_bill(contract, period, use, lines, total, tax):
    code, _, contract = contract.partition(" ")
    start, end = period.split(" to ")
    quantity, half_hours = number(use.split()[0]), None
    if use.endswith("every half hour"):
        quantity, half_hours = None, steady(start, end, int(quantity * 1000))
    bill = sample(code).bill(start, end, quantity, *supplies(contract), half_hours=half_hours)
    stated = [number(each) for each in re.findall(r"−? ?[\d,.]+", lines)]
    assert stated == [line.amount for line in bill.lines]
    assert (bill.total, bill.tax) == (number(total), number(tax))


@pytest.mark.parametrize(("code", "month", "average", "unit_price", "block"), UNIT_PRICES)
def test_a_documented_unit_price(code, month, average, unit_price, block):
    month = read_month(month)
    revision = [each for each in sample(code).revisions if each.first_month <= month][-1]
    (_, adjustment), *_ = revision.ordered_adjustments()
    price = adjustment.unit_price(Conditions(month, revision.tax, sample_prices()))
    assert (price.average, price.per_unit, price.block) == tuple(
        map(number, (average, unit_price, block))
    )
