"""Lays out line and bar charts, which `yakkan/chart.html` draws as inline SVG."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from itertools import count, groupby
from typing import NamedTuple

LEFT, RIGHT, TOP, BOTTOM = 64, 696, 22, 222  # of the plot, in the template's 720 × 260 box
COLOURS = 5
MOST_LABELS = 8

Number = Decimal | int
Series = Mapping[str, Sequence[Number | None]]  # one value for each label; None leaves a gap


class Tick(NamedTuple):
    position: int
    label: str


class Mark(NamedTuple):
    colour: int
    x: int
    y: int
    title: str
    width: int = 0
    height: int = 0


@dataclass
class Chart:
    x_title: str
    y_title: str
    legend: list[tuple[int, str]]
    x_ticks: list[Tick]
    y_ticks: list[Tick]
    lines: list[tuple[int, str]] = field(default_factory=list)
    dots: list[Mark] = field(default_factory=list)
    bars: list[Mark] = field(default_factory=list)


def round_numbers() -> Iterator[int]:
    return (digit * 10**power for power in count() for digit in (1, 2, 5))


class _Axis:
    """From 0, or below, to a round number above the highest value."""

    def __init__(self, values: Sequence[Number]) -> None:
        low, high = Decimal(min(0, 0, *values)), Decimal(max(0, 0, *values))
        rough = (high - low) / 5 or Decimal(1)
        steps = (Decimal(digit).scaleb(rough.adjusted()) for digit in (1, 2, 5, 10))
        self.step = next(step for step in steps if step >= rough)
        if all(isinstance(value, int) for value in values):
            self.step = Decimal(max(int(self.step), 1))
        self.first = int((low / self.step).to_integral_value(ROUND_FLOOR))
        self.last = max(int((high / self.step).to_integral_value(ROUND_CEILING)), self.first + 1)

    def y(self, value: Number) -> int:
        share = (value / self.step - self.first) / (self.last - self.first)
        return round(BOTTOM - share * (BOTTOM - TOP))

    def ticks(self) -> list[Tick]:
        values = (self.step * steps for steps in range(self.first, self.last + 1))
        return [Tick(self.y(value), f"{value:,f}") for value in values]


def _frame(labels: Sequence[str], series: Series, axis: _Axis, x_title: str, y_title: str) -> Chart:
    every = -(-len(labels) // MOST_LABELS) or 1
    x_ticks = [Tick(_x(index, labels), labels[index]) for index in range(0, len(labels), every)]
    legend = [(index % COLOURS, name) for index, name in enumerate(series) if name]
    return Chart(x_title, y_title, legend, x_ticks, axis.ticks())


def _x(index: int, labels: Sequence[str]) -> int:
    return LEFT + (2 * index + 1) * (RIGHT - LEFT) // (2 * len(labels))


def line_chart(
    labels: Sequence[str], series: Series, x_title: str = "", y_title: str = "", dots: bool = True
) -> Chart:
    axis = _Axis([value for values in series.values() for value in values if value is not None])
    chart = _frame(labels, series, axis, x_title, y_title)
    for number, values in enumerate(series.values()):
        marks = [
            None
            if value is None
            else Mark(
                number % COLOURS, _x(index, labels), axis.y(value), f"{labels[index]}: {value}"
            )
            for index, value in enumerate(values)
        ]
        for _, run in groupby(marks, key=bool):
            if points := " ".join(f"{mark.x},{mark.y}" for mark in run if mark):
                chart.lines.append((number % COLOURS, points))
        chart.dots += [mark for mark in marks if mark and dots]
    return chart


def bar_chart(labels: Sequence[str], series: Series, x_title: str = "", y_title: str = "") -> Chart:
    """Series are stacked, so none may be negative."""
    columns = [[value or 0 for value in column] for column in zip(*series.values(), strict=True)]
    axis = _Axis([sum(column) for column in columns])
    chart = _frame(labels, series, axis, x_title, y_title)
    width = min(60, max(1, (RIGHT - LEFT) * 4 // (5 * len(labels) or 1)))
    for index, column in enumerate(columns):
        below: Number = 0
        for number, (name, value) in enumerate(zip(series, column, strict=True)):
            top, title = axis.y(below + value), f"{labels[index]} {name}: {value:,}"
            left, height = _x(index, labels) - width // 2, max(1, axis.y(below) - top)
            if value:
                chart.bars.append(Mark(number % COLOURS, left, top, title, width, height))
            below += value
    return chart
