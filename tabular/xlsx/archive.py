"""The XML parts of a workbook, streamed within the limits."""

import io
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import BinaryIO

from tabular import limits
from tabular.messages import Refused, message
from tabular.xml_streams import (
    CHUNK_BYTES,
    DAMAGE,
    Attributes,
    Handler,
    TooLarge,
    XmlStream,
    local_name,
    open_zip,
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


@contextmanager
def _refusing() -> Iterator[None]:
    try:
        yield
    except Refused:
        raise
    except TooLarge:
        raise too_large() from None
    except DAMAGE:
        raise damaged() from None


class Archive:
    def __init__(self, file: BinaryIO) -> None:
        with _refusing():
            self._zip = open_zip(file)
        parts = self._zip.infolist()
        self._parts = {part.filename.lower(): part for part in parts}
        unpacked = sum(part.file_size for part in parts)
        plausible = file.seek(0, io.SEEK_END) * limits.WORKBOOK_PACKING_RATIO
        if unpacked > min(limits.WORKBOOK_UNPACKED_BYTES, max(plausible, 10 * limits.MEGABYTE)):
            raise too_large()

    def stream(self, path: str, handler: Handler) -> Iterator[float]:
        """Feed a part to `handler`, yielding the fraction done after each chunk."""
        stream = XmlStream(handler)
        with _refusing():
            part = self._parts[path.lower()]
            with self._zip.open(part) as source:
                while chunk := source.read(CHUNK_BYTES):
                    stream.feed(chunk)
                    yield source.tell() / part.file_size
            stream.finish()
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
        self.found.append((name, {local_name(key): value for key, value in attributes.items()}))
        self._characters += sum(len(key) + len(value) for key, value in attributes.items())
        too_long = self._characters > 100 * limits.WORKBOOK_DEFINITIONS
        if too_long or len(self.found) > limits.WORKBOOK_DEFINITIONS:
            raise too_large()
