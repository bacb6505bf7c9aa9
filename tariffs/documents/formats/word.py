"""The 新旧対照表 and the whole terms as Word files. Lengths are in millimetres."""

from collections.abc import Iterable, Sequence
from io import BytesIO
from typing import Any

from django.utils import timezone
from docx import Document
from docx.enum.section import WD_ORIENT
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH as ALIGN
from docx.enum.text import WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml.ns import qn
from docx.shared import Mm, Pt

from legal.text import Run

from ..booklet import CONTENTS, Booklet
from ..clauses import PrintedClause
from ..comparison import MARKS, Comparison, Table
from ..paragraphs import Paragraph
from . import File
from .word_lines import Flow, cells_of, element, write

_A4, _MARKS_WIDTH, _PADDING, _LEVELS = (210, 297), 18, 6, 5
_MINCHO, _GOTHIC = "ＭＳ 明朝", "ＭＳ ゴシック"
_ALIGNMENTS = {"title": ALIGN.CENTER, "centre": ALIGN.CENTER, "right": ALIGN.RIGHT}
_STYLES = {"title": "Title", "heading": "Heading1"}


def draw_comparison(comparison: Comparison) -> File:
    document, flow = _blank(comparison.title, _A4[::-1], margin=15, size=9)
    _add(flow, comparison.opening)
    for table in comparison.tables:
        _add(flow, table.lead)
        if table.rows:
            _add_comparison(flow, table)
    _add(flow, [Paragraph("以上", "right")])
    return _saved(document, flow)


def draw_booklet(booklet: Booklet) -> File:
    document, flow = _blank(booklet.title, _A4, margin=22, size=10.5)
    _add(flow, booklet.opening)
    if booklet.cover:
        title, *rest = booklet.cover.lines
        if not title.is_row:
            flow.paragraph(title.pieces, "Title").alignment = ALIGN.CENTER
        flow.lines(booklet.cover.lines if title.is_row else rest)
        write(document.sections[0].header.paragraphs[0], [Run(booklet.standing)])
    listed = {each.key: number for number, each in enumerate(booklet.contents)}
    if listed:
        _add_contents(document, flow, booklet.contents)
    for index, clause in enumerate(booklet.clauses):
        before = flow.end._p.getprevious()
        if clause.heading:
            heading = flow.paragraph([Run(clause.heading)], f"Heading{_level(clause)}")
            heading.paragraph_format.page_break_before = bool(listed and not index) or None
        flow.lines(clause.body)
        if clause.key in listed:
            first, number = before.getnext(), str(listed[clause.key])
            first.addprevious(element("w:bookmarkStart", id=number, name=f"_Toc{number}"))
            first.addnext(element("w:bookmarkEnd", id=number))
    return _saved(document, flow)


def _level(clause: PrintedClause) -> int:
    return min(clause.depth + 1, _LEVELS)


def _blank(title: str, page: Sequence[int], margin: int, size: float) -> tuple[Any, Flow]:
    document: Any = Document()
    properties = document.core_properties
    properties.title, properties.author, properties.comments = title[:255], "", ""
    properties.created = properties.modified = timezone.now()
    section = document.sections[0]
    section.orientation = WD_ORIENT.LANDSCAPE if page[0] > page[1] else WD_ORIENT.PORTRAIT
    section.page_width, section.page_height = map(Mm, page)
    section.left_margin = section.right_margin = Mm(margin)
    section.top_margin = section.bottom_margin = Mm(margin)
    section.footer_distance = section.header_distance = Mm(margin / 2)
    _set_style(document.styles["Normal"], _MINCHO, size)
    _set_style(document.styles["Title"], _GOTHIC, size + 6)
    for level in range(1, _LEVELS + 1):
        _set_style(document.styles[f"Heading {level}"], _GOTHIC, size + 2 * (level == 1))
    footer = section.footer.paragraphs[0]
    footer.alignment = ALIGN.CENTER
    footer._p.append(element("w:fldSimple", footer.add_run("1")._r, instr="PAGE"))
    return document, Flow(document.add_paragraph(), page[0] - 2 * margin)


def _set_style(style: Any, font: str, size: float) -> None:
    """Word's own template sets Western theme fonts, in blue, with a rule under the title."""
    for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr"):
        inherited.getparent().remove(inherited)
    style.font.name, style.font.size = font, Pt(size)
    style.element.rPr.rFonts.set(qn("w:eastAsia"), font)
    style.element.rPr.append(element("w:lang", val="ja-JP", eastAsia="ja-JP"))
    style.paragraph_format.space_before = Pt(0 if font == _MINCHO else size - 2)
    style.paragraph_format.space_after = Pt(2 if font == _MINCHO else 4)
    style.paragraph_format.line_spacing = Pt(size * 1.5)


def _saved(document: Any, flow: Flow) -> File:
    flow.close()
    file = BytesIO()
    document.save(file)
    return File(file.getvalue())


def _add(flow: Flow, paragraphs: Iterable[Paragraph]) -> None:
    for text, role in paragraphs:
        made = flow.paragraph([Run(text)], _STYLES.get(role, ""))
        made.alignment = _ALIGNMENTS.get(role)
        if role == "note":
            made.runs[0].font.size = Pt(8)


def _add_contents(document: Any, flow: Flow, clauses: Sequence[PrintedClause]) -> None:
    """A real table of contents. Only Word knows the pages, so it is asked to fill them in."""
    for level in range(1, _LEVELS + 1):
        style = document.styles.add_style(f"toc {level}", WD_STYLE_TYPE.PARAGRAPH, builtin=True)
        style.base_style, style.style_id = document.styles["Normal"], f"TOC{level}"
        style.paragraph_format.left_indent = Mm(4 * (level - 1))
        stops = style.paragraph_format.tab_stops
        stops.add_tab_stop(Mm(flow.width), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
    heading = flow.paragraph([Run(CONTENTS)], bold=True)
    heading.alignment = ALIGN.CENTER
    entries = []
    for number, clause in enumerate(clauses):
        entry = flow.paragraph([Run(clause.listing)], f"TOC{_level(clause)}")
        entry._p.append(element("w:hyperlink", entry.runs[0]._r, anchor=f"_Toc{number}"))
        entries.append(entry._p)
    instruction = element("w:instrText")
    instruction.text = rf'TOC \o "1-{_LEVELS}" \h \z'
    begin, separate, end = (
        element("w:r", element("w:fldChar", fldCharType=each))
        for each in ("begin", "separate", "end")
    )
    begin[0].set(qn("w:dirty"), "true")
    entries[0][1:1] = [begin, element("w:r", instruction), separate]
    entries[-1].append(end)
    gallery = element("w:docPartObj", element("w:docPartGallery", val="Table of Contents"))
    content = element("w:sdtContent", heading._p, *entries)
    flow.end._p.addprevious(element("w:sdt", element("w:sdtPr", gallery), content))


def _add_comparison(flow: Flow, table: Table) -> None:
    side = (flow.width - _MARKS_WIDTH * (MARKS in table.header)) / 2
    drawn = flow.table([_MARKS_WIDTH if each == MARKS else side for each in table.header])
    header = drawn.add_row()
    header._tr.get_or_add_trPr().append(element("w:tblHeader"))
    for cell, heading in zip(cells_of(header), table.header, strict=True):
        cell._tc.get_or_add_tcPr().append(element("w:shd", val="clear", fill="E8ECF2"))
        write(cell.paragraphs[0], [Run(heading)], bold=True).alignment = ALIGN.CENTER
    for row in table.rows:
        added = drawn.add_row()
        if row.is_short:
            added._tr.get_or_add_trPr().append(element("w:cantSplit"))
        cells = cells_of(added)
        for cell, heading, lines in zip(cells, table.header, table.columns_of(row), strict=True):
            inner = Flow(cell.paragraphs[0], side - _PADDING)
            inner.lines(lines)
            inner.close()
            if heading == MARKS:
                cell.paragraphs[0].alignment = ALIGN.CENTER
    if table.rows[-1].is_short:  # so that 以上 is not alone on a last page
        for paragraph in (each for cell in cells for each in cell.paragraphs):
            paragraph.paragraph_format.keep_with_next = True
