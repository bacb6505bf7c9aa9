"""From a Word, PDF or text file to lines, with an account of what is not in them."""

from tabular import limits
from tabular.messages import Refused, message

from .plain import read_plain
from .source import LeftOut, Manner, Source, check_legible, locked

__all__ = ["LeftOut", "Manner", "Source", "read_source"]

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"  # an old .doc, or any Word file with a password
_PICTURES = (b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"GIF8")
_TERMS = Manner()


def read_source(data: bytes, name: str = "", manner: Manner = _TERMS) -> Source:
    """The bytes tell the format. The name only tells what a damaged file was meant to be."""
    if len(data) > manner.size:
        most = manner.size // limits.MEGABYTE
        raise Refused(message("The file is larger than {limit} MB.", limit=most))
    source = _by_format(data, name.lower(), manner)
    text = "".join(cell for each in source.lines for cell in each.texts)
    manner.check_length(len(text))
    check_legible(text)
    if not text.strip():
        raise Refused(message("The file holds no text."))
    return source


def _by_format(data: bytes, name: str, manner: Manner) -> Source:
    if data.startswith(_COMPOUND_FILE) and "EncryptedPackage".encode("utf-16-le") in data:
        raise locked()
    if data.startswith((_COMPOUND_FILE, rb"{\rtf")):
        raise Refused(message("This is an old Word format. Open it in Word and save it as .docx."))
    if data.startswith(_PICTURES):
        raise Refused(message("This is a picture. Give the Word file that it was made from."))
    if data.startswith(b"PK\x03\x04") or name.endswith(".docx"):
        from .word import read_word

        return read_word(data)
    if b"%PDF-" in data[:1024] or name.endswith(".pdf"):
        from .pdf_process import read_pdf_capped  # not above, since it is also run as a module

        return read_pdf_capped(data, manner)
    return read_plain(data, manner)
