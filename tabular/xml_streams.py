"""XML and zip archives from outside, read in flat memory and with no entities."""

import io
import zipfile
import zlib
from collections.abc import Callable
from typing import BinaryIO
from xml.parsers import expat

from tabular import limits

Attributes = dict[str, str]

CHUNK_BYTES = 1 << 16
ZIP_SIGNATURE = b"PK\x03\x04"
#: All that zipfile and expat raise over bad input.
DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, OSError),
    *(LookupError, ValueError, OverflowError, RuntimeError),
)


class TooLarge(Exception):
    """Past one of `limits`. Each format has its own words for it."""


class TooDeep(ValueError): ...


class HasDoctype(ValueError):
    """Without a DOCTYPE there are no entities to expand, and nothing to fetch."""


class Handler:
    """Receives elements, by their names without a namespace prefix."""

    def start(self, name: str, attributes: Attributes) -> None: ...

    def end(self, name: str) -> None: ...

    def text(self, text: str) -> None: ...


class XmlStream:
    def __init__(self, handler: Handler, encoding: str | None = None) -> None:
        """An `encoding` overrides the one that the document declares."""
        self._names: dict[str, str] = {}
        self._parser = _parser(handler, self._names, encoding)
        self._fed = 0

    @property
    def line(self) -> int:
        return self._parser.CurrentLineNumber

    def feed(self, chunk: bytes) -> None:
        self._parser.Parse(chunk)
        self._fed += len(chunk)
        pending = self._fed - self._parser.CurrentByteIndex
        if pending > limits.XML_TAG_BYTES or len(self._names) > limits.XML_NAMES:
            raise TooLarge

    def finish(self) -> None:
        self._parser.Parse(b"", True)


def open_zip(file: BinaryIO) -> zipfile.ZipFile:
    """zipfile never yields more than a part's stated size, so those sizes can be trusted."""
    _check_directory(file)
    archive = zipfile.ZipFile(file)
    if any(part.compress_type > zipfile.ZIP_DEFLATED for part in archive.infolist()):
        raise zipfile.BadZipFile  # the other methods unpack without a bound
    return archive


def local_name(name: str) -> str:
    return name.rpartition(":")[2]


def _check_directory(file: BinaryIO) -> None:
    """Refuse an archive of countless parts before zipfile loads the list of them."""
    size = file.seek(0, io.SEEK_END)
    file.seek(max(0, size - (1 << 17)))
    tail = file.read()
    # Where each kind of end record keeps the size of the list.
    for signature, offset, width in ((b"PK\x06\x06", 40, 8), (b"PK\x05\x06", 12, 4)):
        start = tail.rfind(signature)
        if start >= 0 and (width == 4 or tail[start + 56 : start + 60] == b"PK\x06\x07"):
            stated = int.from_bytes(tail[start + offset : start + offset + width], "little")
            if stated > limits.ZIP_DIRECTORY_BYTES:
                raise TooLarge
            return


def _parser(handler: Handler, names: dict[str, str], encoding: str | None) -> expat.XMLParserType:
    depth = 0
    on_end: Callable[[str], None] = handler.end

    def start(name: str, attributes: Attributes) -> None:
        nonlocal depth
        depth += 1
        if depth > limits.XML_DEPTH:
            raise TooDeep
        handler.start(local_name(name) if ":" in name else name, attributes)

    def end(name: str) -> None:
        nonlocal depth
        depth -= 1
        on_end(local_name(name) if ":" in name else name)

    def refuse_doctype(*_: object) -> None:
        raise HasDoctype

    parser = expat.ParserCreate(encoding, intern=names)
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = refuse_doctype
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = handler.text
    return parser
