"""Rows that rise by a limit: tiers, gas tables and steps."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise

from pydantic import Field

from tabular.messages import gettext_noop, message

from ..rounding import FULL, WHOLE, Ratio, round_half_up
from ..sizes import Size
from ..values import Problem, Quantity, Spec


class Limited(Spec):
    up_to: Quantity | None = Field(None, title=gettext_noop("up to"))

    @property
    def stated_limit(self) -> tuple[str, Decimal] | None:
        return None if self.up_to is None else ("up_to", self.up_to)


class LimitedBySize(Limited):
    up_to_hours: Quantity | None = Field(None, title=gettext_noop("or up to size × hours"))

    @property
    def stated_limit(self) -> tuple[str, Decimal] | None:
        return ("up_to_hours", self.up_to_hours) if self.up_to_hours else super().stated_limit

    def limit(self, size: Size | None) -> Decimal | None:
        return self.up_to_hours * size.kilowatts if self.up_to_hours and size else self.up_to


def prorated_width(width: Decimal, ratio: Ratio, unit: Decimal = WHOLE) -> Decimal:
    return width if ratio == FULL else round_half_up(ratio.of(width), unit)


def limit_problems(
    rows: Sequence[tuple[int, Limited]], *, ends_open: bool = True
) -> Iterator[Problem]:
    for index, row in rows:
        if row.up_to and row.stated_limit != ("up_to", row.up_to):
            yield (index, "up_to"), message("Give one limit or the other.")
    for (index, row), (_, following) in pairwise(rows):
        own, later = row.stated_limit, following.stated_limit
        if own is None:
            yield (index, "up_to"), message("Only the last one may be without a limit.")
        elif later and later[0] == own[0] and later[1] <= own[1]:
            yield (index, own[0]), message("The limits are out of order: each must be higher.")
    if ends_open and rows and (last := rows[-1][1].stated_limit):
        yield (rows[-1][0], last[0]), message("The last one must have no limit.")
