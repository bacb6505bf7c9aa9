"""An XML document that comes as a file of its own, or alone in a zip."""

import codecs
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath
from typing import IO, BinaryIO
from xml.parsers import expat

from tabular import limits
from tabular.decoding import ERRORS, marked_encoding
from tabular.messages import Refused, message
from tabular.problems import at_line
from tabular.spelling import excerpt
from tabular.xml_streams import (
    CHUNK_BYTES,
    DAMAGE,
    ZIP_SIGNATURE,
    Handler,
    HasDoctype,
    TooDeep,
    TooLarge,
    XmlStream,
    open_zip,
)

_DECLARED = re.compile(rb"""<\?xml[^>]*?\sencoding\s*=\s*["']([^"']*)["']""")
# expat reads none of the Japanese ones. What is called Shift_JIS has Windows' characters too.
_CODECS = {
    "utf8": "utf-8",
    "usascii": "ascii",
    "iso88591": "latin-1",
    "eucjp": "euc_jp",
    "iso2022jp": "iso2022_jp",
    **dict.fromkeys(("shiftjis", "sjis", "xsjis", "windows31j", "cp932", "ms932"), "cp932"),
}


class XmlFile:
    """`name` is that of the document in the zip, or else ""."""

    def __init__(self, file: BinaryIO) -> None:
        self.name = ""
        self._stream: XmlStream | None = None
        self._source: IO[bytes] = file
        self._size = file.seek(0, io.SEEK_END)
        file.seek(0)
        is_zip = file.read(len(ZIP_SIGNATURE)) == ZIP_SIGNATURE
        file.seek(0)
        if is_zip:
            with self._refusing():
                self._unzip(file)

    @property
    def line(self) -> int:
        return self._stream.line if self._stream else 1

    def stream(self, handler: Handler) -> Iterator[float]:
        """Feed the document to `handler`, yielding the fraction done after each chunk."""
        stream = self._stream = XmlStream(handler, "utf-8")
        with self._refusing():
            chunk, done = self._source.read(CHUNK_BYTES), 0
            encoding = _encoding_of(chunk)
            decoder = codecs.getincrementaldecoder(encoding)(ERRORS)
            while chunk:
                try:
                    stream.feed(decoder.decode(chunk).encode())
                except UnicodeDecodeError as error:
                    line = self.line + error.object[: error.start].count(b"\n")
                    cause = message(
                        "The text is not in {encoding}, which the file declares or implies.",
                        encoding=encoding,
                    )
                    raise Refused(at_line(line, cause)) from None
                done += len(chunk)
                yield done / self._size
                chunk = self._source.read(CHUNK_BYTES)
            stream.finish()
        yield 1.0

    def _unzip(self, file: BinaryIO) -> None:
        archive = open_zip(file)
        # Finder adds a ._NAME beside each file that it packs.
        paths = {PurePosixPath(each.filename.replace("\\", "/")): each for each in archive.filelist}
        files = [p for p, each in paths.items() if not (each.is_dir() or p.name.startswith("."))]
        is_doubled = len(paths) < len(archive.filelist)
        if is_doubled or [path.suffix.lower() for path in files] != [".xml"]:
            raise Refused(
                message("A zip must hold one XML file and nothing else. Unpack it, and give those.")
            )
        part = paths[files[0]]
        limits.check_size(part.file_size, limits.FILE_BYTES)
        self.name, self._size, self._source = files[0].name, part.file_size, archive.open(part)

    @contextmanager
    def _refusing(self) -> Iterator[None]:
        try:
            yield
        except Refused:
            raise
        except expat.ExpatError as error:
            cause = message(
                "The file is not XML, or is damaged or cut short ({reason}, at character {at}).",
                reason=expat.ErrorString(error.code),
                at=error.offset + 1,
            )
            raise Refused(at_line(error.lineno, cause)) from None
        except HasDoctype:
            cause = message("A DOCTYPE is not read, and nor are entities.")
            raise Refused(at_line(self.line, cause)) from None
        except (TooLarge, TooDeep):
            cause = message("The file is too deeply nested, or has too long or too many names.")
            raise Refused(at_line(self.line, cause)) from None
        except DAMAGE:
            raise Refused(
                message("The zip is damaged, has a password, or is packed in an unusual way.")
            ) from None


def _encoding_of(head: bytes) -> str:
    if marked := marked_encoding(head):
        return marked
    declared = match[1].decode("latin-1") if (match := _DECLARED.match(head)) else "utf-8"
    if not (codec := _CODECS.get(re.sub("[-_]", "", declared.lower()))):
        cause = message("The encoding “{name}” cannot be read.", name=excerpt(declared))
        raise Refused(at_line(1, cause))
    return codec
