"""Consumption tax."""

from datetime import date
from decimal import Decimal
from typing import Literal

from pydantic import Field

from tabular.messages import gettext_noop

from .months import month_of
from .values import Rate, Spec

# The standard rates of the Consumption Tax Act, local tax included, from the month each began.
STATUTORY_RATES = (
    (date.min, Decimal(0)),
    (date(1989, 4, 1), Decimal("0.03")),
    (date(1997, 4, 1), Decimal("0.05")),
    (date(2014, 4, 1), Decimal("0.08")),
    (date(2019, 10, 1), Decimal("0.10")),
)


class Tax(Spec):
    rate: Rate = Field(title=gettext_noop("rate"))
    prices: Literal["included", "excluded"] = Field(title=gettext_noop("tax in prices"))

    @property
    def included(self) -> bool:
        return self.prices == "included"


def is_lawful(rate: Decimal, month: date, start: date, end: date) -> bool:
    """Whether a bill of that month and period may carry the rate.

    Supply that ran on across a rise kept the old rate for the reading in the month of the rise.
    """
    current = max(index for index, (since, _) in enumerate(STATUTORY_RATES) if since <= month)
    since, lawful = STATUTORY_RATES[current]
    in_transition = since == month or (start < since and month_of(end) <= since)
    return rate == lawful or (in_transition and rate == STATUTORY_RATES[current - 1][1])
