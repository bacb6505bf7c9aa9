"""A Word file as it reads once every tracked change is accepted."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from tabular import limits
from tabular.messages import message

from ..text import AS_ABOVE, AS_LEFT, END, FRACTION, OVER, Line, line
from . import source as names
from .source import Source, cleaned, table_lines
from .word_numbers import Counters
from .word_parts import Parts, setting, whole

_SIGNS = {"tab": "　", "ptab": "　", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_TRACKED = frozenset(("ins", "del", "moveFrom", "moveTo"))
_UNREAD = frozenset(("blip", "imagedata", "OLEObject", "chart", "relIds", "altChunk", "sym"))
_OTHER_MATHS = frozenset(("sSup", "sSub", "sSubSup", "rad", "nary", "m"))
_CHARACTER = 210  # twentieths of a point, in the usual size of type
_DEEPEST_STYLE = 20


def read_word(data: bytes) -> Source:
    parts = Parts(data)
    reader, body = _Reader(parts), parts.tree("word/document.xml")
    source = reader.source
    source.lines = list(reader.blocks(body))
    tags = {each.tag for each in body.iter()}
    if tags & _TRACKED:
        source.note(message("The file has tracked changes. It is read as if all were accepted."))
    if tags & _UNREAD:
        source.note(message("Pictures, embedded objects and symbol characters are left out."))
    if tags & _OTHER_MATHS:
        source.note(message("A formula has more than fractions. Check how it reads."))
    for name in parts.names:
        if match := re.fullmatch(r"word/(header|footer|comments)\d*\.xml", name):
            what = names.COMMENT if match[1] == "comments" else names.RUNNING_HEAD
            for paragraph in parts.tree(name).iter("p"):
                source.leave_out(what, _words_in(paragraph))
    return source


def _words_in(element: Element) -> str:
    return cleaned("".join(e.text or "" for e in element.iter() if e.tag in ("t", "delText")))


def _why_left_out(element: Element) -> str | None:
    if any(each.get("val") not in ("0", "false") for each in element.iterfind("rPr/vanish")):
        return names.HIDDEN
    if element.tag == "instrText" and (element.text or "").strip().lower().startswith("eq"):
        return names.FIELD
    return {"del": names.DELETED, "rt": names.RUBY}.get(element.tag)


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
        self.footnote_count = 0
        self.asides: list[Line] = []  # text boxes and footnotes, which follow their paragraph

    def blocks(self, parent: Element) -> Iterator[Line]:
        carried = ""
        for each in parent:
            if each.tag == "p" and self._is_contents(each):
                self.source.leave_out(names.CONTENTS, _words_in(each))
            elif each.tag == "p":
                carried += self._inline(each)
                if all(each.find(f"pPr/rPr/{gone}") is None for gone in ("del", "moveFrom")):
                    yield from self._paragraph(each, carried)
                    carried = ""
            elif each.tag == "tbl":
                yield from table_lines(list(self._rows(each)))
            elif setting([each], "sdtPr/docPartObj/docPartGallery") == "Table of Contents":
                for paragraph in each.iter("p"):
                    self.source.leave_out(names.CONTENTS, _words_in(paragraph))
            elif each.tag != "Fallback":
                yield from self.blocks(each)
        yield from (line(each.strip()) for each in carried.split("\n") if each.strip())

    def _holders(self, paragraph: Element) -> list[Element]:
        """It, its style, and those that the style is based on."""
        found, name = [paragraph], setting([paragraph], "pPr/pStyle")
        while name and name in self.styles and len(found) < _DEEPEST_STYLE:
            found.append(self.styles[name])
            name = setting(found[-1:], "basedOn")
        return found

    def _is_contents(self, paragraph: Element) -> bool:
        style = setting(self._holders(paragraph)[1:2], "name") or ""
        return style.lower().startswith("toc ")

    def _paragraph(self, paragraph: Element, text: str) -> Iterator[Line]:
        holders = self._holders(paragraph)
        number, level = self.counters.next(holders)
        holders[1:1] = level
        left = setting(holders, "pPr/ind", "left") or setting(holders, "pPr/ind", "start")
        indent = round((whole(left) - whole(setting(holders, "pPr/ind", "hanging"))) / _CHARACTER)
        for each in (number + text.lstrip() if number else text).split("\n"):
            if body := each.strip():
                typed = len(each) - len(each.lstrip("　"))
                yield line(body, indent=max(indent, 0) + typed)
        asides, self.asides = self.asides, []
        yield from asides

    def _rows(self, table: Element) -> Iterator[list[str]]:
        for row in _children(table, "tr"):
            if row.find("trPr/del") is not None:
                self.source.leave_out(names.DELETED, _words_in(row))
                continue
            cells = [""] * min(whole(setting([row], "trPr/gridBefore")), limits.DOCUMENT_COLUMNS)
            for cell in _children(row, "tc"):
                if cell.find("tbl") is not None:
                    self.source.note(message("A table inside a table is read as lines of text."))
                text = "\n".join("　".join(each.texts) for each in self._in_cell(cell))
                for tag, sign in (("vMerge", AS_ABOVE), ("hMerge", AS_LEFT)):
                    if (merge := cell.find(f"tcPr/{tag}")) is not None and merge.get(
                        "val"
                    ) != "restart":
                        text = text or sign
                span = min(whole(setting([cell], "tcPr/gridSpan"), 1), limits.DOCUMENT_COLUMNS)
                cells += [text, *[AS_LEFT] * (span - 1)]
            yield cells

    def _in_cell(self, cell: Element) -> Iterator[Line]:
        for each in self.blocks(cell):
            yield line(*(text for text in each.texts if text not in (AS_ABOVE, AS_LEFT)))

    def _inline(self, parent: Element | None) -> str:
        return "" if parent is None else "".join(map(self._piece, parent))

    def _piece(self, element: Element) -> str:
        match element.tag:
            case "t":
                return cleaned(element.text or "").replace("\t", "　").replace("\n", " ")
            case "pPr" | "rPr" | "sdtPr" | "Fallback" | "moveFrom":
                pass
            case _ if what := _why_left_out(element):
                self.source.leave_out(what, _words_in(element) or element.text or "")
            case "f" if element.find("num") is not None:
                return self._fraction(element)
            case "d":
                opening = setting([element], "dPr/begChr") or "("
                return opening + self._inline(element) + (setting([element], "dPr/endChr") or ")")
            case "txbxContent":
                self.source.note(message("A text box is read after the paragraph that holds it."))
                self._set_aside(element, "")
            case "footnoteReference" | "endnoteReference":
                return self._footnote(element)
            case tag:
                return _SIGNS.get(tag) or self._inline(element)
        return ""

    def _fraction(self, element: Element) -> str:
        sides = (self._inline(element.find(each)).replace("\n", "") for each in ("num", "den"))
        one_line = str.maketrans({FRACTION: "（（", OVER: "）／（", END: "））"})  # none can nest
        over, under = (each.translate(one_line) for each in sides)
        return f"{FRACTION}{over}{OVER}{under}{END}"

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
        lines = list(self.blocks(element))
        if mark and lines:
            lines[0] = line(mark + lines[0].texts[0], *lines[0].texts[1:])
        self.asides = earlier + lines
