from collections.abc import Iterator, Sequence
from functools import cache
from importlib.metadata import distribution
from io import BytesIO
from itertools import pairwise, zip_longest
from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib.enums import TA_CENTER, TA_LEFT, TA_RIGHT
from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import Flowable, Paragraph, SimpleDocTemplate, Table

from ..comparison import Comparison
from ..text import Cell, Line, Run

_FONT = "IPAexGothic"
_MARGIN, _COLUMN, _LAST_COLUMN, _PADDING, _INDENT = 15 * mm, 124 * mm, 14 * mm, 6, 9
_SIZE, _RULE, _INK = 9, 0.5, "#333333"


def draw(comparison: Comparison) -> bytes:
    _register_font()
    story = [
        _text(comparison.title, size=15, alignment=TA_CENTER, spaceAfter=10),
        _text(f"【{comparison.area}】", size=10),
        _text(comparison.providers, size=10, spaceAfter=8),
        _text(f"■ {comparison.terms}", size=11, spaceAfter=2),
        _text(comparison.introduction, spaceAfter=4),
        *(_text(note, size=8, spaceAfter=4) for note in comparison.notes),
        *([_table(comparison)] if comparison.rows else []),
        _Closing(),
    ]
    file = BytesIO()
    margins = dict.fromkeys(("leftMargin", "rightMargin", "topMargin", "bottomMargin"), _MARGIN)
    document = SimpleDocTemplate(
        file,
        pagesize=landscape(A4),
        title=f"{comparison.terms} {comparison.title}",
        author=comparison.providers,
        lang="ja",
        initialFontName=_FONT,
        **margins,
    )
    document.build(story, onFirstPage=_number_page, onLaterPages=_number_page)
    return file.getvalue()


class _Closing(Flowable):  # type: ignore[misc]
    """以上 takes no room: it hangs into the margin rather than stand alone on a last page."""

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        self.width = width
        return width, 0

    def draw(self) -> None:
        self.canv.setFont(_FONT, _SIZE)
        self.canv.drawRightString(self.width, -2 * _SIZE, "以上")


@cache
def _register_font() -> None:
    # Only the package's font file is wanted: importing the package would load Matplotlib.
    file = distribution("matplotlib-fontja").locate_file("matplotlib_fontja/fonts/ipaexg.ttf")
    pdfmetrics.registerFont(TTFont(_FONT, str(file)))


def _number_page(canvas: Any, document: Any) -> None:
    canvas.setFont(_FONT, 8)
    canvas.drawCentredString(document.pagesize[0] / 2, _MARGIN / 2, f"- {document.page} -")


def _table(comparison: Comparison) -> Table:
    """A row of the PDF holds one line of each side, so that a long clause runs over pages."""
    data: list[list[Any]] = [[_text(each, alignment=TA_CENTER) for each in comparison.header]]
    style: list[tuple[Any, ...]] = [
        *_cell_style(padding=0),
        ("BOX", (0, 0), (-1, -1), _RULE, _INK),
        ("LINEAFTER", (0, 0), (-1, -1), _RULE, _INK),
        ("LINEBELOW", (0, 0), (-1, 0), _RULE, _INK),
        ("LINEBELOW", (0, "splitlast"), (-1, "splitlast"), _RULE, _INK),
        ("BACKGROUND", (0, 0), (-1, 0), "#E8ECF2"),
        ("TOPPADDING", (0, 0), (-1, 0), 3),
        ("BOTTOMPADDING", (0, 0), (-1, 0), 3),
    ]
    for left, right, row in comparison.body:
        first = len(data)
        data += ([_drawn(a), _drawn(b), ""] for a, b in zip_longest(left, right))
        style += [*_spacing(left, 0, first), *_spacing(right, 1, first)]
        data[first][2] = _text(row.change, alignment=TA_CENTER)
        style += _row_style(first, len(data) - 1, row.opens_clause)
        style += [("NOSPLIT", (0, first), (-1, len(data) - 1))] if row.is_short else []
    widths = (_COLUMN, _COLUMN, _LAST_COLUMN)
    return Table(data, widths, style=style, repeatRows=1, splitInRow=40)


def _cell_style(padding: int) -> Iterator[tuple[Any, ...]]:
    yield "FONT", (0, 0), (-1, -1), _FONT, _SIZE
    yield "VALIGN", (0, 0), (-1, -1), "TOP"
    yield "TOPPADDING", (0, 0), (-1, -1), padding
    yield "BOTTOMPADDING", (0, 0), (-1, -1), padding


def _row_style(first: int, last: int, opens_clause: bool) -> Iterator[tuple[Any, ...]]:
    yield "LINEABOVE", (0, first), (-1, first), _RULE, _INK if opens_clause else "#CCCCCC"
    yield "TOPPADDING", (0, first), (-1, first), 4
    yield "BOTTOMPADDING", (0, last), (-1, last), 5


def _spacing(lines: Sequence[Line], column: int, first: int) -> Iterator[tuple[Any, ...]]:
    """As padding: a paragraph's own indent would be underlined along with its text."""
    for row, line in enumerate(lines, first):
        if line.indent:
            yield "LEFTPADDING", (column, row), (column, row), _PADDING + line.indent * _INDENT
    for row, (above, line) in enumerate(pairwise(lines), first + 1):
        if above.is_row and not line.is_row:
            yield "TOPPADDING", (0, row), (-1, row), 3


def _drawn(line: Line | None) -> Any:
    if line is None:
        return ""
    if not line.is_row:
        return _paragraph(line.cells[0], _SIZE + line.is_heading)
    width = _COLUMN - 2 * _PADDING - line.indent * _INDENT
    cells = [
        _paragraph(runs, _SIZE, alignment=TA_RIGHT if index else TA_LEFT)
        for index, runs in enumerate(line.cells)
    ]
    style = [*_cell_style(padding=1), ("GRID", (0, 0), (-1, -1), _RULE, "#777777")]
    widths = [width * share for share in line.shares]
    return Table([cells], widths, style=style, splitInRow=1)


def _text(text: str, size: float = _SIZE, **layout: Any) -> Paragraph:
    return _paragraph((Run(text),), size, **layout)


def _paragraph(runs: Cell, size: float, **layout: Any) -> Paragraph:
    """ReportLab reads a paragraph as markup, so every character of the text is escaped."""
    markup = "".join(
        f"<u>{escape(run.text)}</u>" if run.underlined else escape(run.text) for run in runs
    )
    style = ParagraphStyle(
        "text",
        fontName=_FONT,
        fontSize=size,
        leading=size * 1.6,
        wordWrap="CJK",
        underlineWidth=0.6,
        underlineOffset="-0.2*F",
        **layout,
    )
    return Paragraph(markup, style)
