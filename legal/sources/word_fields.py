"""Word's fields: an instruction, and the words that it last gave."""

import re
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from tabular.messages import message

from ..marks import Series, plainly
from ..text import END, FRACTION, OVER
from .source import FIELD, RUBY, Source, cleaned

# EQ keeps its words in the instruction. Japanese Word writes ruby and ringed characters so.
_WORDS = r"((?:[^(),\\]|\\[(),])*)"
_FRACTION = re.compile(rf"eq\s*\\f\s*\({_WORDS},{_WORDS}\)", re.IGNORECASE)
_RUBY = re.compile(rf"\\o(?:\\a.)?\(\\s\\up ?\d+\({_WORDS}\),{_WORDS}\)$", re.IGNORECASE)
_RINGED = re.compile(rf"eq\s*\\o\\ac\([○◯],{_WORDS}\)", re.IGNORECASE)
_SPACED = re.compile(rf"eq\s*\\o\\ad\({_WORDS},\s*\)", re.IGNORECASE)
_TO_A_NUMBER = re.compile(r"REF\s+(\S+)\s.*\\[rnw]\b", re.IGNORECASE)
_WORDLESS = re.compile(r"(?:XE|TC|TA|RD|SET|IF|TOC|FORMTEXT|ADVANCE|PRIVATE)\b|$", re.IGNORECASE)
_LONGEST = 1000  # characters of an instruction
_DEEPEST = 20


@dataclass
class _Field:
    instruction: str = ""
    result: str | None = None  # None while the instruction goes on


class Fields:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.open: list[_Field] = []
        self.numbers: dict[str, str] = {}  # of paragraphs, by their bookmarks
        self.cited: list[tuple[str, str]] = []

    def begin(self, instruction: str = "", result: str | None = None) -> None:
        if len(self.open) < _DEEPEST:
            self.open.append(_Field(instruction[:_LONGEST], result))

    def instruct(self, text: str) -> None:
        if self.open:
            self.open[-1].instruction = (self.open[-1].instruction + text)[:_LONGEST]

    def shown(self, text: str) -> str:
        """Nothing, where it is part of an instruction."""
        if any(each.result is None for each in self.open):
            self.instruct(text if self.open[-1].result is None else "")
            return ""
        for each in self.open:
            each.result = f"{each.result}{text}"[:_LONGEST]
        return text

    def mark(self, element: Element) -> str:
        kind = element.get("fldCharType")
        if kind == "begin":
            self.begin()
        elif kind == "separate" and self.open:
            self.open[-1].result = ""
        return self.end() if kind == "end" else ""

    def end(self) -> str:
        """The words of a field that has given none."""
        if not self.open:
            return ""
        field = self.open.pop()
        instruction = cleaned(field.instruction).strip()
        if field.result and (match := _TO_A_NUMBER.match(instruction)):
            self.cited.append((match[1], field.result))
        is_inner = any(each.result is None for each in self.open)
        return "" if field.result or is_inner else self.shown(self._words(instruction))

    def end_paragraph(self) -> None:
        """A field that never ends must not swallow the rest of the document."""
        while any(each.result is None for each in self.open):
            self._unread(cleaned(self.open.pop().instruction))

    def _words(self, instruction: str) -> str:
        if match := _FRACTION.fullmatch(instruction):
            words = f"{FRACTION}{match[1]}{OVER}{match[2]}{END}"
        elif match := _RUBY.search(instruction):
            self.source.leave_out(RUBY, match[1])
            words = match[2]
        elif match := _RINGED.fullmatch(instruction):
            is_number = re.fullmatch(r"[1-9]|[1-4]\d|50", plainly(match[1]))
            words = Series("", "①", "").numeral(int(is_number[0])) if is_number else f"({match[1]})"
        elif match := _SPACED.fullmatch(instruction):
            words = match[1]
        else:
            words = ""
            self._unread(instruction)
        return words.replace("\\", "")

    def _unread(self, instruction: str) -> None:
        if not _WORDLESS.match(instruction.strip()):
            self.source.leave_out(FIELD, instruction)
            self.source.note(message("A field cannot be read. See what was left out."))

    def check_references(self) -> None:
        """Word renumbers paragraphs at once, but references to them only when it is asked."""
        for bookmark, words in self.cited:
            number = self.numbers.get(bookmark, "").strip()
            if number and not _names(words, number):
                cause = message(
                    "Word's cross-reference “{words}” now points at {number}. "
                    "Update the fields in Word, and read the file again.",
                    words=words,
                    number=number,
                )
                self.source.note(cause)


def _names(words: str, number: str) -> bool:
    """The words may give the numbers above it too, or only its digits."""
    cited, own = (plainly(each).rstrip(".") for each in (words, number))
    is_end = cited.endswith(own) and not (own.isdecimal() and cited[: -len(own)][-1:].isdecimal())
    return is_end or cited in re.findall(r"\d+", own)
