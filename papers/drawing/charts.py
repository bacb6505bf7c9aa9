"""A line chart in a PDF, to be read in black and white."""

from typing import Any

from reportlab.platypus import Flowable

from foundation import charts
from tariffs.documents.formats.pdf_font import FONT

from .sheet import SMALLEST

_SCALE, _BOX_HEIGHT, _LEGEND = 0.6, 260, 14


class LineChart(Flowable):  # type: ignore[misc]
    def __init__(self, chart: charts.Chart) -> None:
        super().__init__()
        self.chart, self.width, self.height = chart, 720 * _SCALE, _BOX_HEIGHT * _SCALE + _LEGEND

    def draw(self) -> None:
        canvas, chart = self.canv, self.chart
        canvas.setFont(FONT, SMALLEST)
        canvas.drawString(*_at(4, 8), chart.y_title)
        canvas.drawCentredString(*_at(380, 258), chart.x_title)
        for tick in chart.x_ticks:
            canvas.drawCentredString(*_at(tick.position, 240), tick.label)
        for tick in chart.y_ticks:
            canvas.drawRightString(*_at(charts.LEFT - 6, tick.position + 4), tick.label)
            canvas.setStrokeGray(0.4 if tick.label == "0" else 0.8)
            canvas.setLineWidth(0.3)
            canvas.line(*_at(charts.LEFT, tick.position), *_at(charts.RIGHT, tick.position))
        for colour, points in chart.lines:
            self._stroke(colour, [tuple(map(int, each.split(","))) for each in points.split()])
        for colour, name in chart.legend:
            left = 420 + colour * 140
            self._stroke(colour, [(left, 4), (left + 44, 4)])
            canvas.drawString(*_at(left + 50, 8), name)

    def _stroke(self, colour: int, points: list[Any]) -> None:
        """The last series is solid, and any before it is dashed."""
        is_last = colour == len(self.chart.legend) - 1
        self.canv.setStrokeGray(0 if is_last else 0.45)
        self.canv.setLineWidth(1.6)
        self.canv.setDash([] if is_last else [4, 3])
        path = self.canv.beginPath()
        path.moveTo(*_at(*points[0]))
        for point in points[1:]:
            path.lineTo(*_at(*point))
        self.canv.drawPath(path)


def _at(x: float, y: float) -> tuple[float, float]:
    return x * _SCALE, (_BOX_HEIGHT - y) * _SCALE
