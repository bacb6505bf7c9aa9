"""Lines, tables and fractions in a PDF, in a font that is embedded."""

import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby
from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib.enums import TA_CENTER, TA_LEFT, TA_RIGHT
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import Paragraph, Table

from legal.text import Block, Fraction, Run

from .pdf_font import FONT, registered_font

RULE, INK = 0.5, "#333333"
_STAND_INS = {
    **{"⩽": "≤", "⩾": "≥", "≒": "≈", "∼": "～", "‾": "￣", "∙": "·", "\t": " "},
    **{"⅓": " 1/3", "⅔": " 2/3", "⅕": " 1/5"},  # the space keeps 1⅓ from reading as 11/3
}
_RAISED = {"<sub>": "sub", "<super>": "super"}
_CELL_PADDING = 12

Command = tuple[Any, ...]


@cache
def _markup_of(character: str) -> str | None:
    """ReportLab reads a paragraph as markup. ₂ is a lowered 2, since the font has none."""
    glyphs = registered_font().face.charToGlyph
    if character == "\n":
        return "<br/>"
    if glyphs.get(ord(character)):
        return escape(character)
    if "VARIATION SELECTOR" in unicodedata.name(character, "") or character in "\u200b\ufeff":
        return ""
    other = _STAND_INS.get(character) or unicodedata.normalize("NFKC", character)
    if not all(glyphs.get(ord(each)) for each in other):
        return None
    tag = _RAISED.get(unicodedata.decomposition(character).partition(" ")[0])
    return f"<{tag}>{escape(other)}</{tag}>" if tag else escape(other)


def cell_style(padding: int) -> Iterator[Command]:
    yield "FONT", (0, 0), (-1, -1), FONT
    yield "VALIGN", (0, 0), (-1, -1), "TOP"
    yield "TOPPADDING", (0, 0), (-1, -1), padding
    yield "BOTTOMPADDING", (0, 0), (-1, -1), padding


class Pen:
    """It remembers what it could not print."""

    def __init__(self, size: float) -> None:
        registered_font()
        self.size = size
        self.unprinted: dict[str, None] = {}

    def text(self, text: str, size: float = 0, **layout: Any) -> Any:
        return self._paragraph([Run(text)], size, **layout)

    def markup(self, text: str) -> str:
        self.unprinted.update((each, None) for each in text if _markup_of(each) is None)
        return "".join("〓" if (own := _markup_of(each)) is None else own for each in text)

    def words(
        self, pieces: Sequence[Run | Fraction], width: float, size: float = 0, **layout: Any
    ) -> Any:
        runs = [each for each in pieces if isinstance(each, Run)]
        if len(runs) == len(pieces):
            return self._paragraph(runs, size, **layout)
        return self._formula(pieces, width)

    def table(self, block: Block, width: float, shares: Sequence[float]) -> Any:
        widths = [width * each for each in shares]
        data: list[list[Any]] = [[""] * len(widths) for _ in block]
        style = [*cell_style(padding=1), ("GRID", (0, 0), (-1, -1), RULE, "#777777")]
        for box in (box for row in block.boxes for box in row):
            room = sum(widths[box.column : box.column + box.columns]) - _CELL_PADDING
            alignment = TA_RIGHT if box.is_figure else TA_LEFT
            data[box.row][box.column] = self.words(box.pieces, room, alignment=alignment)
            if box.rows * box.columns > 1:
                corner = box.column + box.columns - 1, box.row + box.rows - 1
                style.append(("SPAN", (box.column, box.row), corner))
        return Table(data, widths, style=style, splitInRow=1, hAlign="RIGHT")

    def _formula(self, pieces: Sequence[Run | Fraction], width: float) -> Any:
        """Side by side in a table with no rules but the fractions' own."""
        columns: list[list[Sequence[Run]]] = []
        for is_run, group in groupby(pieces, lambda each: isinstance(each, Run)):
            found: list[Any] = list(group)
            columns += [[found]] if is_run else map(list, found)
        needs = [max(map(self._width_of, each)) + 1.5 * self.size for each in columns]
        widths = [each * min(1, width / sum(needs)) for each in needs]
        flat = [(f"{side}PADDING", (0, 0), (-1, -1), 0) for side in ("LEFT", "RIGHT")]
        style = [*cell_style(padding=0), *flat, ("VALIGN", (0, 0), (-1, -1), "MIDDLE")]
        bar = ("LINEBELOW", (0, 0), (0, 0), RULE, INK)
        cells = [
            Table(
                [[self._paragraph(runs, 0, alignment=TA_CENTER)] for runs in sides],
                [room],
                style=[*style, bar, ("TOPPADDING", (0, 1), (0, 1), 2)],
            )
            if len(sides) > 1
            else self._paragraph(sides[0], 0)
            for sides, room in zip(columns, widths, strict=True)
        ]
        wraps = sum(needs) > width  # only then can it be taller than a page, and need splitting
        return Table([cells], widths, style=style, hAlign="LEFT", splitInRow=int(wraps))

    def _width_of(self, runs: Sequence[Run]) -> float:
        return float(registered_font().stringWidth("".join(each.text for each in runs), self.size))

    def _paragraph(self, runs: Sequence[Run], size: float, **layout: Any) -> Any:
        markup = "".join(
            f"<u>{self.markup(run.text)}</u>" if run.underlined else self.markup(run.text)
            for run in runs
        )
        return Paragraph(markup, style_of(size or self.size, **layout))


@cache
def style_of(size: float, **layout: Any) -> Any:
    return ParagraphStyle(
        "text",
        fontName=FONT,
        fontSize=size,
        leading=size * 1.6,
        wordWrap="CJK",
        rightIndent=0 if layout.get("alignment") else size / 2,  # for a stop that hangs
        underlineWidth=0.6,
        underlineOffset="-0.2*F",
        **layout,
    )
