"""The columns that a caller expects in a table."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import Any

SLOTS_PER_DAY = 48


@dataclass(frozen=True)
class Column:
    """A column, which a header may call by `name`, `japanese_name` or one of `aliases`.

    `parser` turns a cell that is not empty into a value, or raises Refused. Its results are
    remembered, so it must be pure and give immutable values. An empty cell is None.

    `units` are the spellings of a number column's unit, or () for a plain number. They are passed
    to the parser as its second argument, and a header that states another unit is refused.

    A `required` column must be in the header, and filled in every row unless it `may_be_empty`.
    A column that `follows_previous` must stand directly after the one before it in the layout.
    """

    name: str
    japanese_name: str
    parser: Callable[..., Any]
    aliases: Collection[str] = ()
    required: bool = True
    may_be_empty: bool = False
    units: Collection[str] | None = None
    follows_previous: bool = False

    @property
    def label(self) -> str:
        """Both names, so that a message suits a file in either language."""
        if self.japanese_name == self.name:
            return self.name
        return f"{self.japanese_name} ({self.name})"


Layout = Sequence[Column]


def half_hour_layouts(
    leading: Layout, parser: Callable[..., Any], units: Collection[str], may_be_empty: bool = False
) -> tuple[Layout, Layout]:
    """Layouts of `leading` and then a day's 48 half-hours, as columns named "1" to "48".

    They may be headed 1…48, 0:00…23:30, 0:00-0:30…23:30-24:00, or by their ends, 0:30…24:00.
    "0:30" is the second half-hour in one style and the first in another, hence two layouts.
    """

    def layout(labels: Callable[[int], list[str]]) -> Layout:
        half_hours = (
            Column(
                str(slot),
                str(slot),
                parser,
                labels(slot),
                may_be_empty=may_be_empty,
                units=units,
                follows_previous=slot > 1,
            )
            for slot in range(1, SLOTS_PER_DAY + 1)
        )
        return (*leading, *half_hours)

    return layout(_labels_by_start), layout(_clock_times)


def _labels_by_start(slot: int) -> list[str]:
    starts, ends = _clock_times(slot - 1), ["", *_clock_times(slot)]
    spans = [f"{start}{mark}{end}" for start in starts for mark in "-~〜" for end in ends]
    return [f"{slot:02}", f"slot{slot}", f"コマ{slot}", f"{slot}コマ", *starts, *spans]


def _clock_times(half_hours: int) -> list[str]:
    hour, minute = divmod(half_hours * 30, 60)
    hours = dict.fromkeys((f"{hour}", f"{hour:02}", f"{hour % 24}", f"{hour % 24:02}"))
    return [f"{shown}:{minute:02}{seconds}" for shown in hours for seconds in ("", ":00")]
