"""Which encoding a file is in, decided from all of its bytes and never by a guess."""

import codecs
import io
import re
from collections.abc import Iterator
from typing import BinaryIO

from tabular.messages import Refused, message

#: Pass as `errors` when decoding: strict, but for the characters that Windows adds to EUC-JP.
ERRORS = "tabular.windows_extensions"

_CHUNK_BYTES = 1 << 20
_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WINDOWS_ROWS = (13, 89, 90, 91, 92)  # ①, ㈱, 髙 and their neighbours

# Most EUC-JP is also valid CP932, where it reads as half-width katakana that nobody would write.
GARBLED_AS_CP932 = re.compile(
    r"[\ue000-\uf8ff]"
    r"|(?<=[｡-ﾟ])(?<![ｳｶ-ﾄﾊ-ﾎ])ﾞ|(?<=[｡-ﾟ])(?<![ﾊ-ﾎ])ﾟ"
    r"|(?<![｡-ﾟ])(?:[､･][｡-ﾟ]){2}"
)
# Kana, or kanji in a row, as UTF-8 spells them: CP932 text has neither by chance.
_JAPANESE_IN_UTF8 = re.compile(rb"(?:\xe3[\x81-\x83][\x80-\xbf]|[\xe4-\xe9][\x80-\xbf]{2}){4}")
# A word in a legacy encoding can be valid UTF-8 too (店 in EUC-JP is Ź), but it has none of these:
# a three-byte character, a common sign, or é, ō or ³ beside a small letter.
_SIGNS = b"|".join(sign.encode() for sign in "\u00a0¥§©®°±µ·×÷")
_SURELY_UTF8 = re.compile(rb"[\xe0-\xf4]|[a-z][\xc2-\xc5]|\xc3.[a-z]|" + _SIGNS)
_NOT_CP932 = re.compile(r"[\x80\uf8f0-\uf8f3]")  # Python lets these unassigned bytes through


def decode_text(data: bytes) -> str:
    """Decode a whole small file, without its byte-order mark and with \\n for every line end."""
    text = data.decode(detect_encoding(io.BytesIO(data)), ERRORS)
    return text.replace("\r\n", "\n").replace("\r", "\n")


def detect_encoding(file: BinaryIO) -> str:
    """The codec that reads all of a seekable file, which is left at its start."""
    try:
        return _marked_encoding(file) or _unmarked_encoding(file)
    finally:
        file.seek(0)


def marked_encoding(head: bytes) -> str | None:
    """The codec that a file's first bytes settle."""
    encoding = next((name for mark, name in _MARKS if head.startswith(mark)), None)
    if encoding is None and head.count(0) > len(head) // 20:
        # UTF-16 without a mark: every ASCII character has a zero byte, always on one side.
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return encoding


def _marked_encoding(file: BinaryIO) -> str | None:
    file.seek(0)
    encoding = marked_encoding(file.read(4096))
    if encoding and not _reads_as(file, encoding):
        raise _unreadable()
    return encoding


def _unmarked_encoding(file: BinaryIO) -> str:
    if _reads_as(file, "utf-8"):
        if all(map(bytes.isascii, _chunks(file))) or any(map(_SURELY_UTF8.search, _chunks(file))):
            return "utf-8"
        if _reads_as(file, "cp932") or _reads_as(file, "euc_jp"):
            raise _ambiguous()
        return "utf-8"
    is_cp932 = _reads_as(file, "cp932") and not _holds(file, _NOT_CP932)
    if _reads_as(file, "euc_jp"):
        if not is_cp932 or _holds(file, GARBLED_AS_CP932):
            return "euc_jp"
        raise _ambiguous()
    if is_cp932 and not any(map(_JAPANESE_IN_UTF8.search, _chunks(file))):
        return "cp932"
    raise _unreadable()


def _chunks(file: BinaryIO) -> Iterator[bytes]:
    file.seek(0)
    while chunk := file.read(_CHUNK_BYTES):
        yield chunk


def _reads_as(file: BinaryIO, encoding: str) -> bool:
    try:
        for _ in codecs.iterdecode(_chunks(file), encoding, ERRORS):
            pass
    except UnicodeError:
        return False
    return True


def _holds(file: BinaryIO, pattern: re.Pattern[str]) -> bool:
    return any(map(pattern.search, codecs.iterdecode(_chunks(file), "cp932")))


def _read_windows_extension(error: UnicodeError) -> tuple[str, int]:
    """Read an EUC-JP character from a row that only Windows fills, through its CP932 code."""
    if not isinstance(error, UnicodeDecodeError) or error.encoding != "euc_jp":
        raise error
    pair = error.object[error.start : error.start + 2]
    row, cell = pair[0] - 0xA0, pair[-1] - 0xA0
    if len(pair) < 2 or row not in _WINDOWS_ROWS or not 1 <= cell <= 94:
        raise error
    lead = (row + 1) // 2 + (0x80 if row <= 62 else 0xC0)
    trail = cell + 0x3F + (cell >= 64) if row % 2 else cell + 0x9E
    return bytes((lead, trail)).decode("cp932"), error.start + 2


def _ambiguous() -> Refused:
    return Refused(
        message(
            "The file has too little Japanese text to tell whether it is in Shift_JIS (CP932), "
            "EUC-JP or UTF-8. Save it as UTF-8 with a byte-order mark (in Excel, “CSV UTF-8”)."
        )
    )


def _unreadable() -> Refused:
    return Refused(
        message(
            "The file is not text in UTF-8, UTF-16, Shift_JIS (CP932) or EUC-JP, or it mixes "
            "them. Save it as UTF-8 (in Excel, “CSV UTF-8”)."
        )
    )


codecs.register_error(ERRORS, _read_windows_extension)
