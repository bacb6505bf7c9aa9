"""The XML parts of a Word file as trees, whose names have no namespace."""

import io
import re
import zipfile
from xml.etree.ElementTree import Element, TreeBuilder

from tabular import limits
from tabular.messages import Refused, message
from tabular.xlsx.archive import Archive, too_large
from tabular.xml_streams import Attributes, Handler

_BODY = r"word/document\d*\.xml"


class Parts:
    def __init__(self, data: bytes) -> None:
        try:
            self._archive = Archive(io.BytesIO(data))
        except Refused as refusal:
            raise _about_word(refusal) from None
        parts = zipfile.ZipFile(io.BytesIO(data)).infolist()
        self.names = [each.filename for each in parts]
        # A workbook is streamed, and may be far larger. These parts are held whole.
        xml = sum(each.file_size for each in parts if each.filename.lower().endswith(".xml"))
        if xml > limits.DOCUMENT_XML_BYTES:
            raise _about_word(too_large())

    def tree(self, name: str) -> Element:
        builder = _Builder()
        try:
            self._archive.read(name, builder)
        except Refused as refusal:
            raise _about_word(refusal) from None
        return builder.tree.close()

    def body(self) -> Element:
        """Word on the web calls it document2.xml."""
        names = (each for each in sorted(self.names) if re.fullmatch(_BODY, each))
        return self.tree(next(names, "word/document.xml"))

    def optional(self, name: str) -> Element:
        return self.tree(name) if name in self.names else Element("absent")


class _Builder(Handler):
    def __init__(self) -> None:
        self.tree, self.count = TreeBuilder(), 0

    def start(self, name: str, attributes: Attributes) -> None:
        self.count += 1
        if self.count > limits.DOCUMENT_ELEMENTS:
            raise too_large()
        self.tree.start(name, {key.rpartition(":")[2]: each for key, each in attributes.items()})

    def end(self, name: str) -> None:
        self.tree.end(name)

    def text(self, text: str) -> None:
        self.tree.data(text)


def _about_word(refusal: Refused) -> Refused:
    if refusal.causes == too_large().causes:
        return Refused(message("The Word file is too large once it is unpacked."))
    return Refused(message("The file is damaged or is not a Word document (.docx)."))


def setting(holders: list[Element], path: str, name: str = "val") -> str | None:
    """From the first of them that states it."""
    found = (each.get(name) for holder in holders for each in holder.iterfind(path))
    return next((each for each in found if each is not None), None)


def is_on(holders: list[Element], path: str) -> bool:
    """A switch is on by being there, unless it says otherwise."""
    found = next((each for holder in holders for each in holder.iterfind(path)), None)
    return found is not None and found.get("val") not in ("0", "false", "off")


def whole(text: str | None, default: int = 0) -> int:
    return int(text) if text and len(text) < 7 and text.removeprefix("-").isdecimal() else default
