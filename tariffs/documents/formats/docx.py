from collections.abc import Sequence
from io import BytesIO
from typing import Any

from django.utils import timezone
from docx import Document
from docx.enum.section import WD_ORIENT
from docx.enum.text import WD_ALIGN_PARAGRAPH as ALIGN
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt

from ..comparison import Comparison
from ..text import Cell, Line, Run, blocks

# In millimetres, on A4 turned sideways.
_PAGE, _MARGIN, _COLUMN, _LAST_COLUMN, _PADDING, _INDENT = (297, 210), 15, 126, 15, 2, 3.5
_MINCHO, _GOTHIC = "ＭＳ 明朝", "ＭＳ ゴシック"


def draw(comparison: Comparison) -> bytes:
    document = _blank(comparison)
    document.add_paragraph(comparison.title, "Title").alignment = ALIGN.CENTER
    document.add_paragraph(f"【{comparison.area}】")
    document.add_paragraph(comparison.providers)
    document.add_paragraph(f"■ {comparison.terms}", "Heading 1")
    document.add_paragraph(comparison.introduction)
    for note in comparison.notes:
        document.add_paragraph().add_run(note).font.size = Pt(8)
    if comparison.rows:
        _add_comparison(document, comparison)
    document.add_paragraph("以上").alignment = ALIGN.RIGHT
    file = BytesIO()
    document.save(file)
    return file.getvalue()


def _blank(comparison: Comparison) -> Any:
    document: Any = Document()
    properties = document.core_properties
    properties.title, properties.author, properties.comments = comparison.title, "", ""
    properties.created = properties.modified = timezone.now()
    section = document.sections[0]
    section.orientation = WD_ORIENT.LANDSCAPE
    section.page_width, section.page_height = map(Mm, _PAGE)
    section.left_margin = section.right_margin = Mm(_MARGIN)
    section.top_margin = section.bottom_margin = Mm(_MARGIN)
    section.footer_distance = Mm(_MARGIN / 2)
    for name, font, size in (
        ("Normal", _MINCHO, 9),
        ("Title", _GOTHIC, 15),
        ("Heading 1", _GOTHIC, 11),
    ):
        _set_style(document.styles[name], font, size)
    footer = section.footer.paragraphs[0]
    footer.alignment = ALIGN.CENTER
    page_number = _element("w:fldSimple", instr="PAGE")
    page_number.append(footer.add_run("1")._r)
    footer._p.append(page_number)
    return document


def _set_style(style: Any, font: str, size: float) -> None:
    """Word's own template sets Western theme fonts, in blue, with a rule under the title."""
    for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr"):
        inherited.getparent().remove(inherited)
    style.font.name, style.font.size = font, Pt(size)
    style.element.rPr.rFonts.set(qn("w:eastAsia"), font)
    style.element.rPr.append(_element("w:lang", val="ja-JP", eastAsia="ja-JP"))
    style.paragraph_format.space_before = Pt(0 if font == _MINCHO else 6)
    style.paragraph_format.space_after = Pt(2 if font == _MINCHO else 6)
    style.paragraph_format.line_spacing = Pt(size * 1.5)


def _element(tag: str, **attributes: str) -> Any:
    return OxmlElement(tag, {qn(f"w:{name}"): value for name, value in attributes.items()})


def _add_comparison(document: Any, comparison: Comparison) -> None:
    table = document.add_table(0, 3)
    _lay_out(table, (_COLUMN, _COLUMN, _LAST_COLUMN))
    header = table.add_row()
    header._tr.get_or_add_trPr().append(_element("w:tblHeader"))
    for cell, heading in zip(header.cells, comparison.header, strict=True):
        cell._tc.get_or_add_tcPr().append(_element("w:shd", val="clear", fill="E8ECF2"))
        _write(cell.paragraphs[0], (Run(heading),), bold=True).alignment = ALIGN.CENTER
    for left, right, row in comparison.body:
        added = table.add_row()
        if row.is_short:
            added._tr.get_or_add_trPr().append(_element("w:cantSplit"))
        cells = added.cells
        _fill(cells[0], left)
        _fill(cells[1], right)
        _write(cells[2].paragraphs[0], (Run(row.change),)).alignment = ALIGN.CENTER
    if comparison.rows[-1].is_short:  # so that 以上 is not alone on a last page
        for paragraph in (each for cell in table.rows[-1].cells for each in cell.paragraphs):
            paragraph.paragraph_format.keep_with_next = True


def _lay_out(table: Any, widths: Sequence[float], indent: float = 0) -> None:
    table.style, table.autofit = "Table Grid", False
    for column, width in zip(table.columns, widths, strict=True):
        column.width = Mm(width)
    whole = table._tbl.tblPr.find(qn("w:tblW"))
    whole.attrib.update({qn("w:type"): "dxa", qn("w:w"): str(Mm(sum(widths)).twips)})
    whole.addnext(_element("w:tblInd", w=str(Mm(indent).twips), type="dxa"))


def _fill(cell: Any, lines: Sequence[Line]) -> None:
    unused = cell.paragraphs[0]._p
    for block in blocks(lines):
        indent = block[0].indent * _INDENT
        if block[0].is_row:
            _add_rows(cell, block, indent)
            continue
        for line in block:
            paragraph = _write(cell.add_paragraph(), line.cells[0], bold=line.is_heading)
            paragraph.paragraph_format.left_indent = Mm(indent)
    cell._tc.remove(unused)


def _add_rows(cell: Any, rows: Sequence[Line], indent: float) -> None:
    table = cell.add_table(0, len(rows[0].cells))
    width = _COLUMN - 3 * _PADDING - indent
    _lay_out(table, [width * share for share in rows[0].shares], indent)
    for row in rows:
        for index, (inner, runs) in enumerate(zip(table.add_row().cells, row.cells, strict=True)):
            _write(inner.paragraphs[0], runs).alignment = ALIGN.RIGHT if index else ALIGN.LEFT
    # Word needs a paragraph after a table in a cell.
    cell.paragraphs[-1].paragraph_format.line_spacing = Pt(2)


def _write(paragraph: Any, runs: Cell, bold: bool = False) -> Any:
    for run in runs:
        written = paragraph.add_run(run.text)
        written.underline, written.bold = run.underlined or None, bold or None
    return paragraph
