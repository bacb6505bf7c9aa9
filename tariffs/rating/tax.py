"""Consumption tax."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import Field

from tabular.messages import gettext_noop

from .months import month_of
from .rounding import ROUNDINGS, YEN
from .values import Labels, Rate, Spec

# The standard rates of the Consumption Tax Act, local tax included, from the month each began.
STATUTORY_RATES = (
    (date.min, Decimal(0)),
    (date(1989, 4, 1), Decimal("0.03")),
    (date(1997, 4, 1), Decimal("0.05")),
    (date(2014, 4, 1), Decimal("0.08")),
    (date(2019, 10, 1), Decimal("0.10")),
)
TAX_IN_PRICES = Labels(
    included=gettext_noop("prices include tax"), excluded=gettext_noop("prices exclude tax")
)


class Tax(Spec):
    rate: Rate = Field(title=gettext_noop("rate"))
    prices: Annotated[Literal["included", "excluded"], TAX_IN_PRICES] = Field(
        title=gettext_noop("tax in prices")
    )

    @property
    def included(self) -> bool:
        return self.prices == "included"


def tax_within(total: int, rate: Decimal, rounding: str = "cut") -> int:
    """The one rounding that an invoice may make for each rate."""
    return int(ROUNDINGS[rounding](total * rate / (1 + rate), YEN))


def lawful_rates(read_on: date, read_before: date, supplied_since: date) -> set[Decimal]:
    """The rates that a bill may carry. `read_before` is the reading day that began its period.

    Supply that ran on across a rise kept the old rate for its reading in the month of the rise.
    """
    current = max(index for index, (rise, _) in enumerate(STATUTORY_RATES) if rise <= read_on)
    (rise, new), old = STATUTORY_RATES[current], STATUTORY_RATES[current - 1][1]
    is_first, is_in_month = read_before < rise, month_of(read_on) == rise
    if supplied_since >= rise or not (is_first or is_in_month):
        return {new}
    # Terms differ on a second reading in that month, and on a first one after it.
    return {old} if is_first and is_in_month else {old, new}
