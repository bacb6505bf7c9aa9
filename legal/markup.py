"""What stands in braces in a clause's text. `{{` and `}}` print a brace.

A name is only ever looked up, never evaluated.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from . import text

TOKEN = re.compile(r"\{\{|\}\}|\{([^{}]*)\}")
SIGNS = {
    "(": text.FRACTION,
    "/": text.OVER,
    ")": text.END,
    "<": text.AS_LEFT,
    "^": text.AS_ABOVE,
    "//": "\n",
    "|": "|",
}
_AS_SIGNS = {ord(sign): f"{{{name}}}" for name, sign in SIGNS.items() if sign != "|"}


class Figure(NamedTuple):
    """`{fuel.base_price}`"""

    name: str


class Sign(NamedTuple):
    """`{(}a{/}b{)}` is a fraction; `{<}` and `{^}` merge cells; `{//}` breaks a line in one."""

    name: str


class Reference(NamedTuple):
    """`{@KEY}`, `{@KEY.ITEM}` or `{@KEY.ITEM|FORM FORM}`"""

    key: str
    item: str = ""
    forms: tuple[str, ...] = ()

    def __str__(self) -> str:
        return _braced(f"@{self.key}{self.item and '.'}{self.item}", self.forms)


class ItemMark(NamedTuple):
    """`{#(1)}`, `{#(1) KEY}` or `{#(1) KEY|FLAG}`, which starts a line."""

    sample: str
    key: str = ""
    flags: tuple[str, ...] = ()

    def __str__(self) -> str:
        return _braced(f"#{self.sample} {self.key}".strip(), self.flags)


Piece = str | Figure | Sign | Reference | ItemMark


def _braced(name: str, words: tuple[str, ...]) -> str:
    return f"{{{name}|{' '.join(words)}}}" if words else f"{{{name}}}"


def pieces_of(typed: str) -> Iterator[Piece]:
    position = 0
    for token in TOKEN.finditer(typed):
        yield typed[position : token.start()]
        yield piece_of(token)
        position = token.end()
    yield typed[position:]


def piece_of(token: re.Match[str]) -> Piece:
    if token[1] is None:
        return token[0][0]
    name = token[1].strip()
    body, _, words = name[1:].partition("|")
    if name.startswith("@"):
        key, _, item = body.strip().partition(".")
        return Reference(key, item, tuple(words.split()))
    if name.startswith("#"):
        sample, _, key = body.strip().partition(" ")
        return ItemMark(sample, key.strip(), tuple(words.split()))
    return Sign(name) if name in SIGNS else Figure(name)


def figures_in(typed: str) -> list[str]:
    return [piece.name for piece in pieces_of(typed) if isinstance(piece, Figure)]


def blanked(typed: str) -> str:
    """With a NUL for each character of markup, so that the words keep their positions."""
    return TOKEN.sub(lambda token: "\0" * len(token[0]), typed)


def _escaped(words: str) -> str:
    """Plain words, as text that prints them."""
    return words.replace("{", "{{").replace("}", "}}").replace("|", "{|}")


def typed_as(line: text.Line, indent: str = "　") -> str:
    """Text that prints that line."""
    body = " | ".join(_escaped(each).translate(_AS_SIGNS) for each in line.texts)
    return indent * line.indent + (f"| {body} |" if line.is_row else body)


def indent_of(typed: str) -> int:
    """Two spaces, or a full-width one, indent a line."""
    margin = typed[: len(typed) - len(typed.lstrip())]
    return len(margin) - (margin.count(" ") + 1) // 2


def item_mark(typed: str) -> ItemMark | None:
    token = TOKEN.match(typed.lstrip())
    piece = token and piece_of(token)
    return piece if isinstance(piece, ItemMark) else None
