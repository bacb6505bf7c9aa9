"""Documents as files."""

from importlib import import_module
from typing import NamedTuple

from tabular.messages import Message, message

from ..booklet import Booklet
from ..comparison import Comparison

_MODULES = {"html": "html", "docx": "word", "pdf": "pdf"}
EXTENSIONS = tuple(_MODULES)


class File(NamedTuple):
    data: bytes
    unprinted: str = ""  # the characters that its font lacks

    @property
    def warning(self) -> Message | None:
        if not self.unprinted:
            return None
        return message(
            "The PDF's font lacks {characters}, so each is printed as 〓. "
            "The Word and HTML files have them.",
            characters="、".join(f"{each} (U+{ord(each):04X})" for each in self.unprinted),
        )


def as_file(document: Comparison | Booklet, extension: str) -> File:
    """A format's module is loaded on use: billing workers never pay for it."""
    module = import_module(f"{__name__}.{_MODULES[extension]}")
    draw = module.draw_booklet if isinstance(document, Booklet) else module.draw_comparison
    file: File = draw(document)
    return file
