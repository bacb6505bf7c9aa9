"""A PDF of A4 pages, drawn directly: laying out a million pages as paragraphs would take hours.

Places are in points from the top left.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from html import unescape
from io import BytesIO
from typing import Any

from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from billing.queries.parties import Addressee
from tabular.messages import Message, message
from tariffs.documents.formats.pdf_font import FONT
from tariffs.documents.formats.pdf_lines import Pen

WIDTH, HEIGHT = A4
LEFT, RIGHT, TOP, BOTTOM = 20 * mm, WIDTH - 20 * mm, 18 * mm, HEIGHT - 18 * mm
SMALLEST = 8  # points; the law allows no less in a letter about a change
LEADING = 1.45
# Within the 90 × 45 mm window of a 長形3号 envelope, once the page is folded in three.
WINDOW_LEFT, WINDOW_TOP, WINDOW_WIDTH, WINDOW_HEIGHT = 24 * mm, 17 * mm, 78 * mm, 35 * mm
BELOW_WINDOW = 62 * mm
_ISSUER_WIDTH = 76 * mm
_NEVER_FIRST = "、。，．）」"


@lru_cache(maxsize=16384)
def _printable(text: str) -> tuple[str, str]:
    """As the font can print it, and the characters that it lacks."""
    pen = Pen(SMALLEST)
    return unescape(re.sub("<.*?>", "", pen.markup(text.replace("\n", " ")))), "".join(
        pen.unprinted
    )


def width_of(text: str, size: float) -> float:
    return float(stringWidth(_printable(text)[0], FONT, size))


def wrapped(text: str, size: float, width: float) -> Iterator[str]:
    if width_of(text, size) <= width:
        yield text
        return
    line, used = "", 0.0
    for character in text:
        used += (own := width_of(character, size))
        if used > width and character not in _NEVER_FIRST:
            yield line
            line, used = "", own
        line += character
    yield line


class Sheets:
    def __init__(self, title: str, author: str) -> None:
        self.pen, self._file = Pen(9), BytesIO()
        self.canvas: Any = Canvas(self._file, A4, initialFontName=FONT, lang="ja")
        self.canvas.setTitle(title)
        self.canvas.setAuthor(author)
        self.pages = 0
        self._unprinted: dict[str, None] = {}
        self._overflows = False

    def text(self, x: float, y: float, text: str, size: float = 9, *, align: float = 0) -> None:
        """`y` is the top of the line. With `align` 1, `x` is where it ends."""
        shown, lacking = _printable(text)
        self._unprinted.update(dict.fromkeys(lacking))
        words = self.canvas.beginText(
            x - (align and align * width_of(text, size)), HEIGHT - y - size
        )
        words.setFont(FONT, size)
        words.textLine(shown)
        self.canvas.drawText(words)

    def lines(
        self, x: float, y: float, lines: Sequence[str], size: float, width: float, align: float = 0
    ) -> float:
        """Gives the place below them."""
        for line in (part for each in lines for part in wrapped(each, size, width)):
            self.text(x, y, line, size, align=align)
            y += size * LEADING
        return y

    def rule(self, y: float, weight: float = 0.3, left: float = LEFT, right: float = RIGHT) -> None:
        self.canvas.setLineWidth(weight)
        self.canvas.line(left, HEIGHT - y, right, HEIGHT - y)

    def box(self, x: float, y: float, width: float, height: float, *, filled: bool = False) -> None:
        self.canvas.setLineWidth(1.2)
        self.canvas.rect(x, HEIGHT - y - height, width, height, stroke=not filled, fill=filled)

    def address(self, addressee: Addressee) -> None:
        """In the largest type that fits the window."""
        *place, name = addressee.lines
        for size in (10, 9, SMALLEST):
            above = sum(len([*wrapped(each, size, WINDOW_WIDTH)]) for each in place) * size
            height = (above + len([*wrapped(name, size + 2, WINDOW_WIDTH)]) * (size + 2)) * LEADING
            if height + 4 <= WINDOW_HEIGHT:
                break
        else:
            self._overflows = True
        y = self.lines(WINDOW_LEFT, WINDOW_TOP, place, size, WINDOW_WIDTH)
        self.lines(WINDOW_LEFT, y + 4, [name], size + 2, WINDOW_WIDTH)

    def issuer(self, lines: Sequence[str]) -> float:
        """Beside the window, with the marks to fold by. Gives the place below both."""
        for fold in (HEIGHT / 3, HEIGHT * 2 / 3):
            self.rule(fold, left=5 * mm, right=9 * mm)
        return max(BELOW_WINDOW, self.lines(RIGHT, WINDOW_TOP, lines, 9, _ISSUER_WIDTH, 1) + 8)

    def end_page(self, footer: str) -> None:
        self.text(WIDTH / 2, BOTTOM + 14, footer, SMALLEST, align=0.5)
        self.canvas.showPage()
        self.pages += 1

    def take_faults(self, unprinted: str = "") -> list[Message]:
        """What went wrong since it was last asked."""
        faults, lacking = [], "、".join(dict.fromkeys([*self._unprinted, *unprinted]))
        if lacking:
            faults.append(
                message("The font lacks {characters}: it has 〓 instead.", characters=lacking)
            )
        if self._overflows:
            faults.append(message("The name and address do not fit the envelope's window."))
        self._unprinted, self._overflows = {}, False
        return faults

    def finish(self) -> bytes:
        self.canvas.save()
        return self._file.getvalue()
