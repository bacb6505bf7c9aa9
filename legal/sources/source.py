"""What every format is read into, and the refusals that they share."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from tabular import limits
from tabular.messages import Message, Refused, gettext_noop, message

from ..text import AS_ABOVE, AS_LEFT, RESERVED, Line, line

CONTENTS = gettext_noop("contents")
PAGE_NUMBER = gettext_noop("page number")
RUNNING_HEAD = gettext_noop("header or footer")
HIDDEN = gettext_noop("hidden text")
DELETED = gettext_noop("deleted by a tracked change")
RUBY = gettext_noop("ruby")
COMMENT = gettext_noop("comment")
FIELD = gettext_noop("field that cannot be read")
TURNED = gettext_noop("slanted or turned text")

PAGE_BREAK = line("\f")
LEADER = re.compile(r"(?:[.．・･·…‥⋯_]\s?){3}\s*(?:\d{1,3}|[ivx]+)\s*$|[…‥]\s*\d{1,3}\s*$")
_INVISIBLE = re.compile("[\x00-\x08\x0b-\x1f\x7f\xad\u200b\ud800-\udfff\ufeff\ufffe\uffff]")
_RADICAL = re.compile("[\u2e80-\u2fdf]")
# Unicode gives no plain form for these radicals, which PDFs put in place of kanji.
_SUPPLEMENT = str.maketrans("⺠⻄⻑⻘⻝⻤⻨⻩⻫⻭⻯⻲⺟", "民西長青食鬼麦黄斉歯竜亀母")
_GARBLED = re.compile("[\ufffd\ue000-\uf8ff\x80-\x9f縺繧繝ãâ]")
_COMMON = re.compile("[ぁ-んァ-ヶ円料金]")  # a table of prices may have no kana
_WORST_SHARE = 0.02
_ENOUGH_TO_JUDGE = 200  # characters beyond ASCII


class Manner(NamedTuple):
    """How much is read, and how. The defaults are for terms."""

    size: int = limits.DOCUMENT_BYTES
    pages: int = limits.DOCUMENT_PAGES
    characters: int = limits.DOCUMENT_CHARACTERS
    # Lines stay as they stand on the page, with their spaces and each `PAGE_BREAK`.
    keeps_layout: bool = False

    def check_length(self, characters: int) -> None:
        if characters > self.characters:
            most = f"{self.characters:,}"
            raise Refused(message("The document has more than {limit} characters.", limit=most))


class LeftOut(NamedTuple):
    what: str  # one of the names above
    words: str


@dataclass
class Source:
    lines: list[Line] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)
    _noted: set[str] = field(default_factory=set, repr=False)

    def leave_out(self, what: str, words: str) -> None:
        if words := RESERVED.sub("", words).strip():
            self.left_out.append(LeftOut(what, words))

    def note(self, cause: Message) -> None:
        if str(cause) not in self._noted:
            self._noted.add(str(cause))
            self.notes.append(cause)


def cleaned(text: str) -> str:
    """With kanji for the radicals that look like them, and nothing that has no shape."""
    text = RESERVED.sub("", _INVISIBLE.sub("", text)).translate(_SUPPLEMENT)
    return _RADICAL.sub(lambda each: unicodedata.normalize("NFKC", each[0]), text).replace(
        "\xa0", " "
    )


def table_lines(rows: Sequence[Sequence[str]]) -> list[Line]:
    """A table of one column is a box around paragraphs."""
    width = max(map(len, rows), default=0)
    check_width(width)
    if width == 1:
        texts = (each for row in rows for cell in row for each in cell.split("\n"))
        return [line(each) for each in texts if each.strip(AS_ABOVE + AS_LEFT)]
    return [line(*row, *[""] * (width - len(row))) for row in rows if any(row)]


def check_width(columns: int) -> None:
    if columns > limits.DOCUMENT_COLUMNS:
        most = limits.DOCUMENT_COLUMNS
        raise Refused(message("A table has more than {limit} columns.", limit=most))


def check_legible(text: str) -> None:
    foreign = sum(not each.isascii() for each in text)
    is_odd = foreign > _ENOUGH_TO_JUDGE and len(_COMMON.findall(text)) < foreign * _WORST_SHARE
    if is_odd or len(_GARBLED.findall(text)) > len(text) * _WORST_SHARE:
        raise Refused(message("The text is garbled. Give the Word file that it was made from."))


def locked() -> Refused:
    return Refused(message("The file has a password. Save a copy without one."))
