"""The differences of width and spacing that never change what a cell means."""

import re
import unicodedata

DASHES = frozenset("-－−‐–—―ー")  # how a table says that there is nothing here

# NFKC is too eager for values: it would read 10² as 102 and ① as 1.
_NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_NARROW |= dict.fromkeys(map(ord, "−‐‑‒–—―"), ord("-"))
_NARROW |= dict.fromkeys(map(ord, "\u3000\u00a0\u2009\u202f"), ord(" "))
_NARROW |= dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"), 0)
_NARROW_TABLE = {code: narrow or None for code, narrow in _NARROW.items()}
_SPACES = re.compile(r"[\s\u200b\ufeff]+")
_EXCERPT_LENGTH = 60
_FORMULA = re.compile(r"'*(?:[\t\r\n]|\s*[-=+@＝＋－＠−])")


def narrow(text: str) -> str:
    """Trim text, and turn full-width letters, digits, dashes and spaces into ASCII."""
    return (text if text.isascii() else text.translate(_NARROW_TABLE)).strip()


def fold(text: str) -> str:
    """The form in which labels and units are compared: without width, case or spaces."""
    return _SPACES.sub("", unicodedata.normalize("NFKC", text)).casefold()


def needs_apostrophe(text: str) -> bool:
    """Whether a spreadsheet would take it for a formula, or a reader for one that is escaped."""
    return _FORMULA.match(text) is not None


def excerpt(value: object) -> str:
    """A value as a message quotes it: short, and safe to print or store."""
    try:
        text = str(value)
    except ValueError:  # an integer with more digits than Python will print
        return "…"
    shown = "".join(
        character if character.isprintable() or character in "\u3000\u00a0\u202f\t" else "\ufffd"
        for character in text[:_EXCERPT_LENGTH]
    )
    return shown + "…" if len(text) > _EXCERPT_LENGTH else shown
