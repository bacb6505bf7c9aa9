"""The XML parts of a workbook, streamed within the limits."""

import io
import zipfile
import zlib
from collections.abc import Callable, Collection, Iterator
from typing import BinaryIO
from xml.parsers import expat

from tabular import limits
from tabular.messages import Refused, message

Attributes = dict[str, str]

_CHUNK_BYTES = 1 << 16
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, OSError),
    *(LookupError, ValueError, OverflowError, RuntimeError),
)


def damaged() -> Refused:
    return Refused(
        message(
            "The file is damaged or is not an .xlsx workbook. "
            "Open it in Excel and save it again as .xlsx or “CSV UTF-8”."
        )
    )


def too_large() -> Refused:
    return Refused(
        message(
            "The workbook is too large once it is unpacked. Save the table alone as “CSV UTF-8”."
        )
    )


class Handler:
    """Receives a part's elements, by their names without a namespace prefix."""

    def start(self, name: str, attributes: Attributes) -> None: ...

    def end(self, name: str) -> None: ...

    def text(self, text: str) -> None: ...


class Archive:
    def __init__(self, file: BinaryIO) -> None:
        try:
            _check_directory(file)
            self._zip = zipfile.ZipFile(file)
        except Refused:
            raise
        except _DAMAGE:
            raise damaged() from None
        parts = self._zip.infolist()
        self._parts = {part.filename.lower(): part for part in parts}
        # zipfile never yields more than a part's stated size, so these sizes can be trusted.
        unpacked = sum(part.file_size for part in parts)
        plausible = file.seek(0, io.SEEK_END) * limits.WORKBOOK_PACKING_RATIO
        if unpacked > min(limits.WORKBOOK_UNPACKED_BYTES, max(plausible, 10 * limits.MEGABYTE)):
            raise too_large()
        if any(part.compress_type > zipfile.ZIP_DEFLATED for part in parts):
            raise damaged()

    def stream(self, path: str, handler: Handler) -> Iterator[float]:
        """Feed a part to `handler`, yielding the fraction done after each chunk."""
        names: dict[str, str] = {}
        parser = _parser(handler, names)
        try:
            part = self._parts[path.lower()]
            with self._zip.open(part) as source:
                while chunk := source.read(_CHUNK_BYTES):
                    parser.Parse(chunk)
                    pending = source.tell() - parser.CurrentByteIndex
                    if pending > limits.XML_TAG_BYTES or len(names) > limits.XML_NAMES:
                        raise too_large()
                    yield source.tell() / part.file_size
            parser.Parse(b"", True)
        except Refused:
            raise
        except _DAMAGE:
            raise damaged() from None
        yield 1.0

    def read(self, path: str, handler: Handler) -> None:
        for _ in self.stream(path, handler):
            pass

    def elements(self, path: str, names: Collection[str]) -> list[tuple[str, Attributes]]:
        """The named elements of a small part, in order."""
        collector = _Collector(names)
        self.read(path, collector)
        return collector.found


class _Collector(Handler):
    def __init__(self, names: Collection[str]) -> None:
        self.found: list[tuple[str, Attributes]] = []
        self._names = names
        self._characters = 0

    def start(self, name: str, attributes: Attributes) -> None:
        if name not in self._names:
            return
        self.found.append((name, {_local(key): value for key, value in attributes.items()}))
        self._characters += sum(len(key) + len(value) for key, value in attributes.items())
        too_long = self._characters > 100 * limits.WORKBOOK_DEFINITIONS
        if too_long or len(self.found) > limits.WORKBOOK_DEFINITIONS:
            raise too_large()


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
            if stated > limits.WORKBOOK_DIRECTORY_BYTES:
                raise too_large()
            return


def _local(name: str) -> str:
    return name.rpartition(":")[2]


def _parser(handler: Handler, names: dict[str, str]) -> expat.XMLParserType:
    depth = 0
    on_end: Callable[[str], None] = handler.end

    def start(name: str, attributes: Attributes) -> None:
        nonlocal depth
        depth += 1
        if depth > limits.XML_DEPTH:
            raise damaged()
        handler.start(_local(name) if ":" in name else name, attributes)

    def end(name: str) -> None:
        nonlocal depth
        depth -= 1
        on_end(_local(name) if ":" in name else name)

    def refuse_doctype(*_: object) -> None:
        raise damaged()  # no workbook has one, and without one there are no entities to expand

    parser = expat.ParserCreate(intern=names)
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = refuse_doctype
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = handler.text
    return parser
