"""The 新旧対照表 and the whole terms as PDFs."""

from collections.abc import Iterable, Iterator, Sequence
from io import BytesIO
from itertools import pairwise, zip_longest
from typing import Any, NamedTuple

from reportlab import platypus
from reportlab.lib.enums import TA_CENTER, TA_RIGHT
from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.units import mm

from legal.text import Line, blocks
from legal.underlining import stretches

from ..booklet import CONTENTS, Booklet
from ..clauses import PrintedClause
from ..comparison import MARKS, Comparison, Table
from ..paragraphs import Paragraph
from ..rows import Row, is_omission
from . import File
from .pdf_font import FONT
from .pdf_lines import INK, RULE, Command, Pen, cell_style

_MARKS_WIDTH, _PADDING, _FRAME_PADDING = 20 * mm, 6, 12
_LONGEST_KEPT_WHOLE, _LONGEST_TITLE = 400, 40  # characters
_ROLES: dict[str, tuple[float, dict[str, Any]]] = {  # points added to the size, and the layout
    "title": (6, {"alignment": TA_CENTER, "spaceAfter": 10, "spaceBefore": 6}),
    "heading": (2, {"spaceBefore": 6, "spaceAfter": 2}),
    "plain": (0, {"spaceAfter": 4}),
    "right": (0, {"alignment": TA_RIGHT, "spaceAfter": 2}),
    "centre": (0, {"alignment": TA_CENTER, "spaceAfter": 4}),
    "note": (-1, {"spaceAfter": 4}),
}


class _FromHere(platypus.Spacer):  # type: ignore[misc]
    """Pages start with this header. One long table would take time by the square of its rows."""

    def __init__(self, header: Any) -> None:
        super().__init__(0, 0)
        self.header = header


class _Sheets(platypus.SimpleDocTemplate):  # type: ignore[misc]
    def __init__(self, title: str, author: str, page: Any, margin: float, head: str = "") -> None:
        self.file, self.head = BytesIO(), head
        margins = dict.fromkeys(("leftMargin", "rightMargin", "topMargin", "bottomMargin"), margin)
        about = {"title": title, "author": author, "lang": "ja", "initialFontName": FONT}
        super().__init__(self.file, pagesize=page, **about, **margins)
        self.room: float = self.width - _FRAME_PADDING
        self.table_header: Any = None

    def afterFlowable(self, flowable: Any) -> None:
        if isinstance(flowable, _FromHere):
            self.table_header = flowable.header

    def handle_frameBegin(self, *args: Any, **kwargs: Any) -> None:
        super().handle_frameBegin(*args, **kwargs)
        if self.table_header:
            self.frame.add(self.table_header, self.canv)

    def afterPage(self) -> None:
        self.canv.setFont(FONT, 8)
        self.canv.drawCentredString(self.pagesize[0] / 2, self.bottomMargin / 2, f"- {self.page} -")
        self.canv.drawString(self.leftMargin, self.pagesize[1] - self.topMargin / 2, self.head)

    def with_story(self, story: Iterable[Any], pen: Pen) -> File:
        self.build(list(story))
        return File(self.file.getvalue(), "".join(pen.unprinted))


def _paragraphs(pen: Pen, paragraphs: Iterable[Paragraph]) -> Iterator[Any]:
    for text, role in paragraphs:
        larger, layout = _ROLES[role]
        yield pen.text(text, pen.size + larger, **layout)


def draw_comparison(comparison: Comparison) -> File:
    pen, sheets = Pen(9), _Sheets(comparison.title, comparison.author, landscape(A4), 15 * mm)
    story = list(_paragraphs(pen, comparison.opening))
    for table in comparison.tables:
        story += [platypus.CondPageBreak(60 * mm), *_paragraphs(pen, table.lead)]
        story += comparison_of(pen, table, sheets.room) if table.rows else []
    return sheets.with_story([*story, _Closing()], pen)


class _Closing(platypus.Flowable):  # type: ignore[misc]
    """以上 takes no room: it hangs into the margin rather than stand alone on a last page."""

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        self.width = width
        return width, 0

    def draw(self) -> None:
        self.canv.setFont(FONT, 9)
        self.canv.drawRightString(self.width, -18, "以上")


class _Unit(NamedTuple):
    """What a page does not break: a line, or the rows that a merged cell spans."""

    drawn: Any
    lines: Sequence[Line]

    @property
    def first(self) -> Line:
        return self.lines[0]

    @property
    def words(self) -> str:
        return "".join(text for each in self.lines for text in each.texts)

    def stays_with(self, above: "_Unit") -> bool:
        """A page does not end with a title, or start with ＜略＞."""
        if is_omission(self.first):
            return len(above.words) < _LONGEST_KEPT_WHOLE
        is_under = self.first.indent > above.first.indent or above.first.is_heading
        is_title = is_under and len(above.words) < _LONGEST_TITLE
        return is_title and len(self.words) < _LONGEST_KEPT_WHOLE


def _units(pen: Pen, lines: Sequence[Line], width: float) -> Iterator[_Unit]:
    for block in blocks(lines):
        room, shares = width - block[0].indent * pen.size, block.is_table and block.shares
        if shares:
            yield from (_Unit(pen.table(e, room, shares), e) for e in block.unbroken_rows)
        else:
            for each in block:
                yield _Unit(pen.words(each.pieces, room, pen.size + each.is_heading), [each])


def comparison_of(pen: Pen, table: Table, width: float) -> Iterator[Any]:
    """A row of the PDF holds one line of each side, so that a long clause runs over pages."""
    side = (width - _MARKS_WIDTH * (MARKS in table.header)) / 2
    widths = [_MARKS_WIDTH if each == MARKS else side for each in table.header]
    header = platypus.Table(
        [[pen.text(each, alignment=TA_CENTER) for each in table.header]],
        widths,
        style=[
            *cell_style(padding=3),
            ("BACKGROUND", (0, 0), (-1, 0), "#E8ECF2"),
            ("GRID", (0, 0), (-1, -1), RULE, INK),
        ],
    )
    yield from (header, _FromHere(header))
    for row in table.rows:
        columns: list[list[_Unit | None]] = [
            list(_units(pen, each, side - 2 * _PADDING)) for each in table.columns_of(row)
        ]
        _level(*(e for e, name in zip(columns, table.header, strict=True) if name != MARKS))
        data = [[each.drawn if each else "" for each in units] for units in zip_longest(*columns)]
        style = list(_row_style(pen, row, columns))
        yield platypus.Table(data, widths, style=style, splitInRow=0 if row.is_short else 40)
    yield _FromHere(None)


def _level(*sides: list[_Unit | None]) -> None:
    """Pads them, so that text which both have stands side by side after an addition."""
    left, right = sides
    found = stretches(*([each and each.words for each in side] for side in sides))
    level = [pair for _, one, other in found for pair in zip_longest(left[one], right[other])]
    left[:], right[:] = ([pair[side] for pair in level] for side in (0, 1))


def _row_style(pen: Pen, row: Row, columns: list[list[_Unit | None]]) -> Iterator[Command]:
    last = max(map(len, columns)) - 1
    yield from cell_style(padding=0)
    yield "BOX", (0, 0), (-1, -1), RULE, INK
    yield "LINEAFTER", (0, 0), (-1, -1), RULE, INK
    for column, units in enumerate(columns):
        for at, unit in enumerate(units):
            if indent := unit and unit.first.indent:  # a paragraph's own would be underlined too
                yield "LEFTPADDING", (column, at), (column, at), _PADDING + indent * pen.size
        for at, (above, unit) in enumerate(pairwise(units), 1):
            if not (above and unit):
                continue
            if above.first.is_row and not unit.first.is_row:
                yield "TOPPADDING", (0, at), (-1, at), 3
            if unit.stays_with(above):
                yield "NOSPLIT", (0, at - 1), (-1, at)
    yield "TOPPADDING", (0, 0), (-1, 0), 4
    yield "BOTTOMPADDING", (0, last), (-1, last), 5
    if row.is_short:
        yield "NOSPLIT", (0, 0), (-1, last)


def draw_booklet(booklet: Booklet) -> File:
    pen = Pen(10)
    sheets = _Sheets(booklet.title, booklet.author, A4, 22 * mm, booklet.standing)
    story = list(_paragraphs(pen, booklet.opening))
    if booklet.cover:
        title, *rest = booklet.cover.lines
        story += () if title.is_row else _paragraphs(pen, [Paragraph(str(title).strip(), "title")])
        story += body_of(pen, booklet.cover.lines if title.is_row else rest, sheets.room)
    listed = {each.key: f"clause{number}" for number, each in enumerate(booklet.contents)}
    if listed:
        story.append(pen.text(CONTENTS, 12, alignment=TA_CENTER, spaceBefore=14, spaceAfter=6))
        story += (_Listing(pen, each, listed[each.key]) for each in booklet.contents)
        story.append(platypus.PageBreak())
    for clause in booklet.clauses:
        story.append(platypus.CondPageBreak((40 if clause.is_division else 22) * mm))
        story.append(platypus.Spacer(0, 14 if clause.is_division else 8))
        story += [_Anchor(clause, listed[clause.key])] if clause.key in listed else []
        if clause.heading:
            centred = {"alignment": TA_CENTER} if clause.is_division else {}
            story.append(pen.text(clause.heading, 11 + 2 * clause.is_division, **centred))
        story += body_of(pen, clause.body, sheets.room)
    return sheets.with_story(story, pen)


def body_of(pen: Pen, lines: Sequence[Line], width: float) -> Iterator[Any]:
    for block in blocks(lines):
        indent, gap = block[0].indent * pen.size, platypus.Spacer(0, 4 * block.is_table)
        yield from (gap, platypus.Indenter(indent))
        yield from (each.drawn for each in _units(pen, block, width))
        yield from (platypus.Indenter(-indent), gap)


class _Listing(platypus.Flowable):  # type: ignore[misc]
    """A line of the contents. Its page number is a form that `_Anchor` draws later."""

    def __init__(self, pen: Pen, clause: PrintedClause, name: str) -> None:
        super().__init__()
        self.keepWithNext = clause.is_division
        self.name, self.text = name, pen.text(clause.listing, leftIndent=clause.depth * pen.size)

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        self.width, self.height = width, self.text.wrap(width - 12 * mm, height)[1]
        return self.width, self.height

    def draw(self) -> None:
        self.text.drawOn(self.canv, 0, 0)
        self.canv.linkRect("", self.name, (0, 0, self.width, self.height), relative=1)
        self.canv.setStrokeColor("#CCCCCC")
        self.canv.setDash(1, 2)
        self.canv.line(0, 1, self.width, 1)
        self.canv.translate(self.width - 12 * mm, 6)
        self.canv.doForm(self.name)


class _Anchor(platypus.Flowable):  # type: ignore[misc]
    def __init__(self, clause: PrintedClause, name: str) -> None:
        super().__init__()
        self.clause, self.name = clause, name

    def draw(self) -> None:
        canvas = self.canv
        canvas.bookmarkHorizontal(self.name, 0, 0)
        canvas.addOutlineEntry(self.clause.listing, self.name, self.clause.depth)
        page = canvas.getPageNumber()
        canvas.beginForm(self.name, lowery=-4)
        canvas.setFont(FONT, 10)
        canvas.drawRightString(12 * mm, 0, str(page))
        canvas.endForm()
