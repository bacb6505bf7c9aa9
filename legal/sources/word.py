"""A Word file as it reads once every tracked change is accepted."""

import re
from collections.abc import Callable, Iterator
from xml.etree.ElementTree import Element

from tabular import limits
from tabular.messages import message

from ..text import AS_ABOVE, AS_LEFT, END, FRACTION, OVER, Line, line
from .source import (
    COMMENT,
    CONTENTS,
    DELETED,
    HIDDEN,
    RUBY,
    RUNNING_HEAD,
    Source,
    check_width,
    cleaned,
    table_lines,
)
from .word_fields import Fields
from .word_numbers import Counters
from .word_parts import Parts, is_on, setting, whole

_SIGNS = {"tab": "　", "ptab": "　", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_TRACKED = frozenset(("ins", "del", "moveFrom", "moveTo"))
_UNREAD = frozenset(("blip", "imagedata", "OLEObject", "chart", "relIds", "altChunk", "textpath"))
_OTHER_MATHS = frozenset(("sSup", "sSub", "sSubSup", "rad", "nary", "m"))
_RAISED = str.maketrans("0123456789０１２３４５６７８９", "⁰¹²³⁴⁵⁶⁷⁸⁹" * 2)
_SYMBOLS = {"B4": "×", "B8": "÷", "2D": "－", "A3": "≦", "B3": "≧", "61": "α", "62": "β", "67": "γ"}
_CHARACTER = 210  # twentieths of a point, in the usual size of type
_DEEPEST_STYLE = 20
_LEFT_OUT = message("Pictures, embedded objects and symbol characters are left out.")


def read_word(data: bytes) -> Source:
    parts = Parts(data)
    reader, body = _Reader(parts), parts.body()
    source = reader.source
    source.lines = list(reader.blocks(body))
    reader.fields.check_references()
    tags = {each.tag for each in body.iter()}
    if tags & _TRACKED:
        source.note(message("The file has tracked changes. It is read as if all were accepted."))
    if tags & _UNREAD:
        source.note(_LEFT_OUT)
    if tags & {"showingPlcHdr"}:
        source.note(message("A content control is not filled in. Its prompt is read as text."))
    if tags & _OTHER_MATHS:
        source.note(message("A formula has more than fractions. Check how it reads."))
    for name in parts.names:
        if match := re.fullmatch(r"word/(header|footer|comments)\d*\.xml", name):
            what = COMMENT if match[1] == "comments" else RUNNING_HEAD
            for paragraph in parts.tree(name).iter("p"):
                source.leave_out(what, _words_in(paragraph))
    return source


def _words_in(element: Element) -> str:
    return cleaned("".join(e.text or "" for e in element.iter() if e.tag in ("t", "delText")))


def _choice(alternatives: Element) -> Element | None:
    """The same thing is given for newer and older programs, and one may have no words."""
    worded = (each for each in alternatives if each.find(".//t") is not None)
    return next(worded, alternatives.find("*"))


def _children(element: Element, tag: str) -> Iterator[Element]:
    """Rows and cells may be wrapped in a content control."""
    for each in element:
        yield from [each] if each.tag == tag else _children(each, tag)


class _Reader:
    def __init__(self, parts: Parts) -> None:
        self.source = Source()
        self.styles = {
            each.get("styleId", ""): each
            for each in parts.optional("word/styles.xml").iter("style")
        }
        self.counters = Counters(parts.optional("word/numbering.xml"), self.styles, self.source)
        self.footnotes = {
            (f"{kind}Reference", each.get("id")): each
            for kind in ("footnote", "endnote")
            for each in parts.optional(f"word/{kind}s.xml")
        }
        self.fields = Fields(self.source)
        self.holders: list[Element] = []  # the styles of the paragraph being read
        self.footnote_count = 0
        self.asides: list[Line] = []  # text boxes and footnotes, which follow their paragraph
        self.readers: dict[str, Callable[[Element], str]] = {
            "r": self._run,
            "sym": self._symbol,
            "f": self._fraction,
            "d": self._bracketed,
            "txbxContent": self._text_box,
            **dict.fromkeys(("fldChar", "instrText", "fldSimple"), self._field),
            **dict.fromkeys(("footnoteReference", "endnoteReference"), self._footnote),
        }

    def blocks(self, parent: Element) -> Iterator[Line]:
        carried = ""  # from paragraphs whose ends are deleted
        for each in self._unwrapped(parent):
            if each.tag == "tbl":
                yield from self._lines(carried)
                carried = ""
                yield from table_lines(list(self._rows(each)))
            elif self._is_contents(each):
                self.source.leave_out(CONTENTS, _words_in(each))
            else:
                self.holders = self._holders(each)[1:]
                carried += self._inline(each)
                self.fields.end_paragraph()
                if all(each.find(f"pPr/rPr/{gone}") is None for gone in ("del", "moveFrom")):
                    yield from self._paragraph(each, carried)
                    carried = ""
        yield from self._lines(carried)

    def _unwrapped(self, parent: Element | None) -> Iterator[Element]:
        """Paragraphs and tables, out of whatever holds them."""
        for each in () if parent is None else parent:
            if each.tag in ("p", "tbl"):
                yield each
            elif each.tag == "del":
                self.source.leave_out(DELETED, _words_in(each))
            elif setting([each], "sdtPr/docPartObj/docPartGallery") == "Table of Contents":
                for paragraph in each.iter("p"):
                    self.source.leave_out(CONTENTS, _words_in(paragraph))
            elif each.tag == "AlternateContent":
                yield from self._unwrapped(_choice(each))
            elif each.tag != "moveFrom":
                yield from self._unwrapped(each)

    def _holders(self, element: Element, style: str = "pPr/pStyle") -> list[Element]:
        """It, its style, and those that the style is based on."""
        found, name = [element], setting([element], style)
        while name and name in self.styles and len(found) < _DEEPEST_STYLE:
            found.append(self.styles[name])
            name = setting(found[-1:], "basedOn")
        return found

    def _is_contents(self, paragraph: Element) -> bool:
        style = setting(self._holders(paragraph)[1:2], "name") or ""
        return style.lower().startswith("toc ")

    def _paragraph(self, paragraph: Element, text: str) -> Iterator[Line]:
        holders = self._holders(paragraph)
        if not text and paragraph.find("pPr/sectPr") is not None:
            holders = []  # a section break takes no number
        number, level = self.counters.next(holders)
        for each in paragraph.iter("bookmarkStart"):
            self.fields.numbers[each.get("name", "")] = number
        if number and not text and is_on([*paragraph.findall("pPr"), *holders[1:]], "rPr/vanish"):
            self.source.note(message("A hidden paragraph has a number. Check those after it."))
            number = ""
        holders[1:1] = level
        left = setting(holders, "pPr/ind", "left") or setting(holders, "pPr/ind", "start")
        indent = round((whole(left) - whole(setting(holders, "pPr/ind", "hanging"))) / _CHARACTER)
        yield from self._lines(number + text.lstrip() if number else text, indent)

    def _lines(self, text: str, indent: int = 0) -> Iterator[Line]:
        for each in text.split("\n"):
            if body := each.strip():
                typed = len(each) - len(each.lstrip("　"))
                yield line(body, indent=max(indent, 0) + typed)
        asides, self.asides = self.asides, []
        yield from asides

    def _rows(self, table: Element) -> Iterator[list[str]]:
        for row in _children(table, "tr"):
            if row.find("trPr/del") is not None:
                self.source.leave_out(DELETED, _words_in(row))
                continue
            cells = [""] * min(whole(setting([row], "trPr/gridBefore")), limits.DOCUMENT_COLUMNS)
            for cell in _children(row, "tc"):
                if cell.find("tbl") is not None:
                    self.source.note(message("A table inside a table is read as lines of text."))
                text = "\n".join("　".join(each.texts) for each in self._in_cell(cell))
                for tag, sign in (("vMerge", AS_ABOVE), ("hMerge", AS_LEFT)):
                    merge = cell.find(f"tcPr/{tag}")
                    if merge is not None and merge.get("val") != "restart":
                        text = text or sign
                span = min(whole(setting([cell], "tcPr/gridSpan"), 1), limits.DOCUMENT_COLUMNS)
                cells += [text, *[AS_LEFT] * (span - 1)]
                check_width(len(cells))
            yield cells

    def _in_cell(self, cell: Element) -> Iterator[Line]:
        for each in self.blocks(cell):
            texts = (text for text in each.texts if text not in (AS_ABOVE, AS_LEFT))
            yield line(*(text.replace("\n", "　") for text in texts))

    def _inline(self, parent: Element | None) -> str:
        return "" if parent is None else "".join(map(self._piece, parent))

    def _piece(self, element: Element) -> str:
        match element.tag:
            case "t":
                text = cleaned(element.text or "").replace("\t", "　").replace("\n", " ")
                return self.fields.shown(text)
            case "pPr" | "rPr" | "sdtPr" | "moveFrom":
                pass
            case "del" | "rt":
                what = RUBY if element.tag == "rt" else DELETED
                self.source.leave_out(what, _words_in(element))
            case "AlternateContent":
                return self._inline(_choice(element))
            case tag:
                read = self.readers.get(tag, self._inline)
                return _SIGNS.get(tag) or read(element)
        return ""

    def _run(self, run: Element) -> str:
        holders = self._holders(run, "rPr/rStyle") + self.holders
        if is_on(holders, "rPr/vanish"):
            self.source.leave_out(HIDDEN, _words_in(run))
            return ""
        text = self._inline(run)
        if text.strip() and (is_on(holders, "rPr/strike") or is_on(holders, "rPr/dstrike")):
            self.source.note(message("“{words}” is struck through, but is read.", words=text[:30]))
        is_raised = setting(holders, "rPr/vertAlign") == "superscript" and text.isdecimal()
        return text.translate(_RAISED) if is_raised else text  # 10³ is not 103

    def _field(self, element: Element) -> str:
        if element.tag == "fldSimple":
            self.fields.begin(element.get("instr", ""), "")
            return self._inline(element) + self.fields.end()
        self.fields.instruct(element.text or "" if element.tag == "instrText" else "")
        return self.fields.mark(element)

    def _symbol(self, element: Element) -> str:
        sign = _SYMBOLS.get(element.get("char", "")[-2:].upper())
        if sign and element.get("font") == "Symbol":
            return sign
        self.source.note(_LEFT_OUT)
        return ""

    def _bracketed(self, element: Element) -> str:
        def sign(name: str, usual: str) -> str:
            stated = setting([element], f"dPr/{name}")
            return usual if stated is None else cleaned(stated)

        inside = sign("sepChr", "|").join(map(self._inline, element.iterfind("e")))
        return sign("begChr", "(") + inside + sign("endChr", ")")

    def _fraction(self, element: Element) -> str:
        sides = (self._inline(element.find(each)).replace("\n", "") for each in ("num", "den"))
        one_line = str.maketrans({FRACTION: "（（", OVER: "）／（", END: "））"})  # none can nest
        over, under = (each.translate(one_line) for each in sides)
        return f"{FRACTION}{over}{OVER}{under}{END}" if over or under else ""

    def _text_box(self, box: Element) -> str:
        self.source.note(message("A text box is read after the paragraph that holds it."))
        self._set_aside(box, "")
        return ""

    def _footnote(self, reference: Element) -> str:
        note = self.footnotes.pop((reference.tag, reference.get("id")), None)
        if note is None:
            return ""
        self.source.note(message("A footnote is read after its paragraph, and marked with ※."))
        self.footnote_count += 1
        mark = f"※{self.footnote_count}"
        self._set_aside(note, f"{mark}　")
        return f"（{mark}）"

    def _set_aside(self, element: Element, mark: str) -> None:
        earlier, self.asides = self.asides, []
        holders, fields, self.fields.open = self.holders, self.fields.open, []
        lines = list(self.blocks(element))
        self.holders, self.fields.open = holders, fields
        if mark and lines:
            lines[0] = line(mark + lines[0].texts[0], *lines[0].texts[1:])
        self.asides = earlier + lines
