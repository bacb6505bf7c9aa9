"""A transitional measure that charges the new prices at another rate of tax."""

import re
from decimal import Decimal

from ..rating.tax import Tax
from .figures import Figure, Kind
from .findings import Proposal, digits
from .taxes import one_rate, twins_in

_HEADING = re.compile("(?:経過|切り?替え?)措置")


def in_measure(figures: list[Figure]) -> list[Figure]:
    return [each for each in figures if _HEADING.search(each.source, 0, each.start)]


def read_measure(figures: list[Figure], prices: set[Decimal], tax: Tax) -> Proposal | None:
    """`prices` are the new revision's. A measure with prices of its own is left to a person."""
    dates = [each for each in figures if each.kind is Kind.DATE]
    supplied = [each for each in dates if re.match(r"(?:以前|まで)\D{0,12}供給", each.after)]
    spans = [
        (first, last)
        for first, last in zip(dates, dates[1:], strict=False)  # noqa: RUF007
        if first.after.startswith("から") and re.match(r"まで\D{0,12}支払義務", last.after)
    ]
    twins = twins_in(figures)
    rates = {each.value for each in figures if each.kind is Kind.PERCENT}
    found = {*rates, *([one_rate(twins)] if twins else [])}
    derived = {twin.derived(prices_include_tax=tax.included) for twin in twins}
    stated = {each.value for each in figures if each.is_amount and each not in derived}
    if len(supplied) != 1 or len(spans) != 1 or len(found) != 1 or not stated <= prices | {1}:
        return None
    if (rate := found.pop()) is None:
        return None
    measure = {
        "supplied_by": supplied[0].day.isoformat(),
        "first_obligation": {
            "from": spans[0][0].day.isoformat(),
            "to": spans[0][1].day.isoformat(),
        },
        "tax": {"prices": tax.prices},
    }
    along = {"transitional": [measure]}
    return Proposal("transitional.1.tax.rate", None, digits(rate), "", supplied[0].words, along)
