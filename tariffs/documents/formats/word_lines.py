"""Lines, tables and fractions in Word. Lengths are in millimetres."""

from collections.abc import Iterable, Sequence
from typing import Any

from docx.enum.text import WD_ALIGN_PARAGRAPH as ALIGN
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.oxml.table import CT_Tbl
from docx.shared import Mm
from docx.table import Table, _Cell

from legal.text import Block, Fraction, Line, Run, blocks

from ..rows import is_omission

_INDENT = 3.5


def element(tag: str, *children: Any, **attributes: str) -> Any:
    made = OxmlElement(tag, {qn(f"w:{name}"): value for name, value in attributes.items()})
    made.extend(children)
    return made


class Flow:
    """Writes before a last paragraph, since adding at the end takes longer the more there is."""

    def __init__(self, end: Any, width: float) -> None:
        self.end, self.width = end, width

    def paragraph(
        self, pieces: Iterable[Run | Fraction], style: str = "", bold: bool = False
    ) -> Any:
        made = write(self.end.insert_paragraph_before(), pieces, bold)
        if style:
            made._p.style = style
        return made

    def lines(self, lines: Sequence[Line]) -> None:
        last = None
        for block in blocks(lines):
            if block.is_table:
                self._rows(block)
                last = None
                continue
            for line in block:
                if last and is_omission(line):
                    last.paragraph_format.keep_with_next = True
                last = self.paragraph(line.pieces, bold=line.is_heading)
                if line.indent:
                    last.paragraph_format.left_indent = Mm(line.indent * _INDENT)

    def table(self, widths: Sequence[float], indent: float = 0) -> Any:
        if self._follows_a_table():  # Word would join the two
            self.paragraph(())
        table: Any = Table(CT_Tbl.new_tbl(0, len(widths), Mm(sum(widths))), self.end._parent)
        self.end._p.addprevious(table._tbl)
        table._tbl.tblStyle_val, table.autofit = "TableGrid", False
        for column, width in zip(table.columns, widths, strict=True):
            column.width = Mm(width)
        whole = table._tbl.tblPr.find(qn("w:tblW"))
        whole.attrib.update({qn("w:type"): "dxa", qn("w:w"): str(Mm(sum(widths)).twips)})
        whole.addnext(element("w:tblInd", w=str(Mm(indent).twips), type="dxa"))
        return table

    def _rows(self, block: Block) -> None:
        indent = block[0].indent * _INDENT
        table = self.table([(self.width - indent) * each for each in block.shares], indent)
        cells = [cells_of(table.add_row()) for _ in block]
        for box in (box for row in block.boxes for box in row):
            paragraph = write(cells[box.row][box.column].paragraphs[0], box.pieces)
            paragraph.alignment = ALIGN.RIGHT if box.is_figure else ALIGN.LEFT
            for step, row in enumerate(cells[box.row : box.row + box.rows]):
                first, *merged = row[box.column : box.column + box.columns]
                if merged:
                    first.width += sum(each.width for each in merged)
                    first._tc.grid_span = box.columns
                for each in merged:
                    each._tc.getparent().remove(each._tc)
                if box.rows > 1:
                    first._tc.vMerge = "continue" if step else "restart"

    def _follows_a_table(self) -> bool:
        last = self.end._p.getprevious()
        return last is not None and last.tag == qn("w:tbl")

    def close(self) -> None:
        """Word needs a paragraph after a table."""
        if self._follows_a_table() or self.end._p.getparent().find(qn("w:p")) is self.end._p:
            self.end.paragraph_format.line_spacing = Mm(1)
        else:
            self.end._p.getparent().remove(self.end._p)


def cells_of(row: Any) -> list[Any]:
    return [_Cell(each, row.table) for each in row._tr.tc_lst]


def write(paragraph: Any, pieces: Iterable[Run | Fraction], bold: bool = False) -> Any:
    for piece in pieces:
        if isinstance(piece, Fraction):
            sides = _side("m:num", piece.over), _side("m:den", piece.under)
            paragraph._p.append(element("m:oMath", element("m:f", *sides)))
            paragraph.paragraph_format.line_spacing = 1.0  # a fixed height would cut it off
            continue
        run = paragraph.add_run(piece.text)
        if piece.underlined or bold:
            run.underline, run.bold = piece.underlined or None, bold or None
    return paragraph


def _side(tag: str, runs: Iterable[Run]) -> Any:
    side = element(tag)
    for run in runs:
        text = element("m:t")
        text.text = run.text
        look = [element("w:rPr", element("w:u", val="single"))] if run.underlined else []
        side.append(element("m:r", element("m:rPr", element("m:nor")), *look, text))
    return side
