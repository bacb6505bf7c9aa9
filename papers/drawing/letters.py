"""Letters. What many share is laid out once, as PDF forms, and each adds only its own lines."""

from collections import deque
from collections.abc import Iterator, Sequence
from typing import Any

from reportlab import platypus
from reportlab.lib.enums import TA_CENTER, TA_RIGHT

from tabular.messages import Message
from tariffs.documents.formats.pdf import body_of, comparison_of
from tariffs.documents.formats.pdf_lines import Pen, cell_style

from ..letters.wording import Personal, Wording
from .charts import LineChart
from .sheet import BOTTOM, HEIGHT, LEADING, LEFT, RIGHT, SMALLEST, TOP, Sheets, wrapped

IMPORTANT = 12  # points, inside the box; the law allows no less
_ROOM, _PADDING = RIGHT - LEFT, 8
_ABOUT_LINES, _EXAMPLE_LINES = 4, 3


class _Blank(platypus.Flowable):  # type: ignore[misc]
    """Room for one customer's own lines. It notes where it has come to stand."""

    def __init__(self, lines: int, size: float) -> None:
        super().__init__()
        self.size, self.width, self.height = size, 0, lines * size * LEADING
        self.page, self.x, self.y = -1, 0.0, 0.0

    def draw(self) -> None:
        self.x, bottom = self.canv.absolutePosition(0, 0)
        self.y, self.page = HEIGHT - bottom - self.height, self.canv.form_number

    def fill(self, sheets: Sheets, page: int, lines: Sequence[str]) -> None:
        if page == self.page:
            sheets.lines(self.x, self.y, lines, self.size, _ROOM)


class Stationery:
    """One wording's pages, in one PDF."""

    def __init__(self, sheets: Sheets, wording: Wording, name: str, about_lines: int) -> None:
        self.sheets, self.forms = sheets, list[str]()
        self._about, self._example = _Blank(about_lines, 9), _Blank(_EXAMPLE_LINES, IMPORTANT)
        canvas, pen = sheets.canvas, Pen(SMALLEST + 0.5)
        story, header, indent = deque(self._story(pen, wording)), None, 0.0
        while story:
            canvas.form_number = len(self.forms)
            canvas.beginForm(form := f"{name}-{len(self.forms)}")
            top = TOP if self.forms else sheets.issuer(wording.sender)
            header, indent = _fill_page(canvas, top, story, header, indent)
            canvas.endForm()
            self.forms.append(form)
        self._unprinted = "".join(pen.unprinted)

    @staticmethod
    def lines_needed(own: Personal) -> int:
        return max(_ABOUT_LINES, sum(len([*wrapped(each, 9, _ROOM)]) for each in own.about))

    def write(self, own: Personal) -> list[Message]:
        for page, form in enumerate(self.forms):
            self.sheets.canvas.doForm(form)
            if not page:
                self.sheets.address(own.addressee)
            self._about.fill(self.sheets, page, own.about)
            self._example.fill(self.sheets, page, own.example)
            self.sheets.end_page(f"{own.contract}　{page + 1} / {len(self.forms)}")
        return self.sheets.take_faults(self._unprinted)

    def _story(self, pen: Pen, wording: Wording) -> Iterator[Any]:
        yield pen.text(wording.title, 14, alignment=TA_CENTER, spaceAfter=6)
        yield self._about
        yield from (pen.text(each, 9.5) for each in wording.covering_words.splitlines() if each)
        yield platypus.Spacer(0, 6)
        yield self._box(pen, wording)
        for title, chart in wording.charts:
            yield from _heading(pen, f"{title}の単価の動き", LineChart(chart).height)
            yield LineChart(chart)
        if wording.changes.rows:
            yield from _heading(pen, "変更の内容（下線部が変更箇所です）")
            yield from comparison_of(pen, wording.changes, _ROOM)
        for title, lines in wording.sections:
            yield from _heading(pen, title)
            yield from body_of(pen, lines, _ROOM)
        yield pen.text("以上", 9, alignment=TA_RIGHT)

    def _box(self, pen: Pen, wording: Wording) -> Any:
        rows: list[Any] = [pen.text("重要なお知らせ", IMPORTANT + 1, alignment=TA_CENTER)]
        rows += [_point(pen, each) for each in wording.key_points]
        rows += [self._example, *(_point(pen, each) for each in wording.movements)]
        sides = [(f"{side}PADDING", (0, 0), (-1, -1), _PADDING) for side in ("LEFT", "RIGHT")]
        style = [*cell_style(padding=1), *sides, ("BOX", (0, 0), (-1, -1), 1.5, "#000000")]
        style.append(("TOPPADDING", (0, 0), (-1, 0), _PADDING / 2))
        style.append(("BOTTOMPADDING", (0, -1), (-1, -1), _PADDING))
        return platypus.Table([[each] for each in rows], [_ROOM], style=style)


def _point(pen: Pen, text: str) -> Any:
    """Its bullet hangs. One that has none goes on from the last."""
    hanging = IMPORTANT * text.startswith("・")
    return pen.text(text.strip(), IMPORTANT, leftIndent=IMPORTANT, firstLineIndent=-hanging)


def _heading(pen: Pen, text: str, room_below: float = 70) -> Iterator[Any]:
    yield _Room(room_below + 30)
    yield pen.text(f"■ {text}", 10.5, spaceBefore=10, spaceAfter=3)


class _Room(platypus.Spacer):  # type: ignore[misc]
    """Goes to the next page unless this one has so much left."""

    def __init__(self, needed: float) -> None:
        super().__init__(0, 0)
        self.needed = needed

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        return 0, 0 if height >= self.needed else height + 1


def _fill_page(
    canvas: Any, top: float, story: "deque[Any]", header: Any, indent: float
) -> tuple[Any, float]:
    """Takes what fits. Gives the header of a table that goes on, and the indent."""
    frame = platypus.Frame(LEFT, HEIGHT - BOTTOM, _ROOM, BOTTOM - top, 0, 0, 0, 0)
    left = len(story)
    if header and not hasattr(story[0], "header"):
        frame.add(header, canvas)
    frame.add(platypus.Indenter(indent), canvas)
    while story:
        if frame.add(each := story.popleft(), canvas, trySplit=1):
            header = getattr(each, "header", header)
            indent += each.left if isinstance(each, platypus.Indenter) else 0
        elif (parts := frame.split(each, canvas)) and frame.add(parts[0], canvas, trySplit=1):
            story.extendleft(reversed(parts[1:]))
            left += len(parts)
        elif len(story) + 1 == left and top == TOP:
            raise platypus.LayoutError("A part of the letter is taller than a page.")
        else:
            story.appendleft(each)
            break
    return header, indent
