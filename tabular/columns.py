"""The columns that a caller expects in a table."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import Any

from tabular.clocks import SLOTS_PER_DAY, Clock


@dataclass(frozen=True)
class Column:
    """A column, which a header may call by `name`, `japanese_name` or one of `aliases`.

    `parser` turns a cell that is not empty into a value, or raises Refused. Its results are
    remembered, so it must be pure and give immutable values. An empty cell is None.

    `units` are the spellings of a number column's unit, or () for a plain number. They are passed
    to the parser as its second argument, and a header that states another unit is refused.

    A `required` column must be in the header, and filled in every row unless it `may_be_empty`.
    A column that `follows_previous` must stand directly after the one before it in the layout.

    A column that `stands_for` required ones lets the header do without them. Beside them all it is
    ignored, unless it is `read_beside` them: then either may be empty, and the caller checks.
    """

    name: str
    japanese_name: str
    parser: Callable[..., Any]
    aliases: Collection[str] = ()
    required: bool = True
    may_be_empty: bool = False
    units: Collection[str] | None = None
    follows_previous: bool = False
    stands_for: Collection[str] = ()
    read_beside: bool = False
    is_half_hour: bool = False  # headed by a number or a time, as data may be too

    @property
    def label(self) -> str:
        """Both names, so that a message suits a file in either language."""
        if self.japanese_name == self.name:
            return self.name
        return f"{self.japanese_name} ({self.name})"


Layout = Sequence[Column]


def half_hour_layouts(
    leading: Layout, parser: Callable[..., Any], units: Collection[str], may_be_empty: bool = False
) -> list[Layout]:
    """Layouts of `leading` and then a day's 48 half hours, headed by number, start or end.

    "0:30" is the second half hour in one style and the first in another, hence a layout for each.
    A time stands for all the ways of writing it that `tabular.clocks` reads.
    """

    def layout(labels: Callable[[int], list[str]]) -> Layout:
        half_hours = (
            Column(
                name,
                name,
                parser,
                aliases,
                may_be_empty=may_be_empty,
                units=units,
                follows_previous=slot > 1,
                is_half_hour=True,
            )
            for slot in range(1, SLOTS_PER_DAY + 1)
            for name, *aliases in [labels(slot)]
        )
        return (*leading, *half_hours)

    return [layout(_by_number), layout(_by_start), layout(_by_end)]


def _by_number(slot: int) -> list[str]:
    return [f"{slot}", f"{slot:02}", f"slot{slot}", f"コマ{slot}", f"{slot}コマ"]


def _by_start(slot: int) -> list[str]:
    return [str(Clock(slot - 1)), str(Clock(slot - 1, is_start=True))]


def _by_end(slot: int) -> list[str]:
    return [str(Clock(slot)), str(Clock(slot % SLOTS_PER_DAY))]
