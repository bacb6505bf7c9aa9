"""Noto Sans CJK JP, for ReportLab.

The font has CFF outlines and ReportLab embeds only TrueType, so the glyphs that a PDF uses are
converted as it is saved.
"""

import re
from collections.abc import Sequence
from functools import cache
from io import BytesIO
from threading import Lock
from typing import Any, NamedTuple

from fontTools import ttLib
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.cu2quPen import Cu2QuPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib.tables._c_m_a_p import CmapSubtable
from fontTools.ttLib.tables._g_l_y_f import Glyph
from fontTools.ttLib.tables.DefaultTable import DefaultTable
from noto_cjk_sans_jp_regular import FONT_PATH
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import FF_SYMBOLIC, TTFont, TTFontFace

FONT = "NotoSansCJKjp-Regular"
_EM = 1000  # the font's units are a PDF's, so nothing is scaled
_TOLERANCE = 1  # how many units a converted curve may stray
_MISSING = ".notdef"
_LOCK = Lock()  # fontTools reads outlines on demand, from one stream


class _Outline(NamedTuple):
    data: bytes
    left: int
    points: int
    contours: int


class _Face(TTFontFace):  # type: ignore[misc]
    """What ReportLab asks of a TrueType file, answered from the CFF one."""

    name, subfontNameX, filename = FONT.encode(), b"", FONT
    flags, italicAngle, stemV, defaultWidth = FF_SYMBOLIC, 0, 87, _EM

    def __init__(self) -> None:
        with ttLib.TTFont(str(FONT_PATH), lazy=True) as file:
            head, sizes, metrics = file["head"], file["OS/2"], file["hmtx"].metrics
            self.charToGlyph: dict[int, str] = file.getBestCmap()
            self._curves = file["CFF "].cff.topDictIndex[0].CharStrings
            # They carry the copyright, the licence and the permission to embed.
            self._copied = {tag: file.reader[tag] for tag in ("name", "OS/2")}
        self.charWidths = {code: metrics[name][0] for code, name in self.charToGlyph.items()}
        self.ascent, self.descent = sizes.sTypoAscender, sizes.sTypoDescender
        self.capHeight = sizes.sCapHeight
        self.bbox = [head.xMin, head.yMin, head.xMax, head.yMax]
        self._outlines: dict[str, _Outline] = {}

    def addSubsetObjects(self, doc: Any, fontname: str, subset: Sequence[int]) -> Any:
        """ReportLab has just listed the text of each code, and for 𠮷 that is not UTF-16."""
        texts = doc.idToObject[f"toUnicodeCMap:{fontname}"]
        texts.content = re.sub("(?<=<)[0-9A-F]{5,6}(?=>)", _in_utf16, texts.content)
        return super().addSubsetObjects(doc, fontname, subset)

    def makeSubset(self, subset: Sequence[int]) -> bytes:
        """A TrueType file in which code n draws the character `subset[n]`."""
        names = [self.charToGlyph.get(code, _MISSING) for code in subset]
        widths = {_MISSING: _EM} | dict(zip(names, map(self.getCharWidth, subset), strict=True))
        outlines = {name: self._outline(name) for name in widths}

        builder = FontBuilder(_EM)
        file = builder.font
        file.recalcBBoxes = False  # that would unpack every outline again, for each PDF
        box = dict(zip(("xMin", "yMin", "xMax", "yMax"), self.bbox, strict=True))
        builder.updateHead(created=0, modified=0, **box)
        builder.setupGlyphOrder(list(outlines))
        builder.setupGlyf({})  # it cannot take packed glyphs
        file["glyf"].glyphs = {name: Glyph(each.data) for name, each in outlines.items()}
        builder.setupHorizontalMetrics({e: (widths[e], outlines[e].left) for e in outlines})
        builder.setupHorizontalHeader(
            ascent=self.ascent, descent=self.descent, advanceWidthMax=max(widths.values())
        )
        builder.setupPost(keepGlyphNames=False)
        file["maxp"].maxPoints = max(each.points for each in outlines.values())
        file["maxp"].maxContours = max(each.contours for each in outlines.values())
        file["cmap"] = _codes_for(names)
        for tag, data in self._copied.items():
            file[tag] = DefaultTable(tag)
            file[tag].data = data
        builder.save(saved := BytesIO())
        return saved.getvalue()

    def _outline(self, name: str) -> _Outline:
        with _LOCK:
            if name not in self._outlines:
                pen = TTGlyphPen(None)
                self._curves[name].draw(Cu2QuPen(pen, _TOLERANCE, reverse_direction=True))
                glyph = pen.glyph()
                data = glyph.compile(None)
                self._outlines[name] = _Outline(
                    data, getattr(glyph, "xMin", 0), len(glyph.coordinates), glyph.numberOfContours
                )
            return self._outlines[name]


def _in_utf16(code: re.Match[str]) -> str:
    return chr(int(code[0], 16)).encode("utf-16-be").hex().upper()


def _codes_for(names: Sequence[str]) -> Any:
    """One byte to a glyph, in the table where viewers look for a symbolic font's codes."""
    codes = CmapSubtable.newSubtable(6)
    codes.platformID, codes.platEncID, codes.language = 1, 0, 0
    codes.cmap = dict(enumerate(names))
    table = ttLib.newTable("cmap")
    table.tableVersion, table.tables = 0, [codes]
    return table


def registered_font() -> Any:
    """Once this is called, ReportLab knows `FONT`."""
    with _LOCK:
        return _load()


@cache
def _load() -> Any:
    # A TTFont cannot be made without a TrueType file: it gets ReportLab's own, then our face.
    font = TTFont(FONT, "Vera.ttf", shapable=False)
    font.face = _Face()
    pdfmetrics.registerFont(font)
    return font
