"""A notice's file as lines and tables. Each format's library is loaded on use."""

import io
import zipfile
from collections.abc import Iterator
from typing import Any

from tabular.decoding import decode_text
from tabular.messages import Refused, message

from .layout import Block, Table, blocks_in, is_header

MAX_MEGABYTES = 10
MAX_BYTES = MAX_MEGABYTES << 20
MAX_PAGES = 50
MAX_CHARACTERS = 200_000
_MAX_UNPACKED_BYTES = 50 << 20
_OLD_OR_LOCKED_WORD = b"\xd0\xcf\x11\xe0"
_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"


def read_blocks(data: bytes) -> list[Block]:
    """The content decides the format, not the file's name."""
    if len(data) > MAX_BYTES:
        raise Refused(message("A notice may be up to {size} MB.", size=MAX_MEGABYTES))
    if data.startswith(_OLD_OR_LOCKED_WORD):
        raise Refused(
            message("This is an old .doc file or has a password. Save it as .docx without one.")
        )
    if not data.startswith((b"%PDF", b"PK\x03\x04")):
        text = decode_text(data)
        _require_length(len(text))
        return list(blocks_in(text))
    try:
        blocks = list(_pdf(data) if data.startswith(b"%PDF") else _word(data))
    except Refused:
        raise
    except Exception as error:  # the parsers raise almost anything on a damaged file
        raise Refused(
            message("The notice cannot be opened: it is damaged, locked, or not Word or PDF.")
        ) from error
    _require_length(sum(len(each if isinstance(each, str) else each.text) for each in blocks))
    return blocks


def _require_length(characters: int) -> None:
    if characters > MAX_CHARACTERS:
        raise _too_long()


def _too_long() -> Refused:
    return Refused(
        message(
            "A notice may have up to {pages} pages and {characters} characters.",
            pages=MAX_PAGES,
            characters=f"{MAX_CHARACTERS:,}",
        )
    )


def _word(data: bytes) -> Iterator[Block]:
    import docx

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(each.file_size for each in archive.infolist()) > _MAX_UNPACKED_BYTES:
            raise _too_long()
    for element in docx.Document(io.BytesIO(data)).element.body:
        if element.tag == f"{_W}tbl":
            rows = element.findall(f"{_W}tr")
            yield Table([list(_word_cells(row)) for row in rows])
        else:
            yield from _word_text(element).splitlines()


def _word_cells(row: Any) -> Iterator[str]:
    for cell in row.findall(f"{_W}tc"):
        span = cell.find(f"{_W}tcPr/{_W}gridSpan")
        yield _word_text(cell)
        yield from [""] * (0 if span is None else min(int(span.get(f"{_W}val")), 64) - 1)


def _word_text(element: Any) -> str:
    """With tracked changes accepted, and each row of an inner table on one line."""
    tag = str(element.tag).removeprefix(_W)
    if tag in ("del", "moveFrom", "rt"):
        return ""
    if tag in ("t", "tab", "br"):
        return {"t": element.text or "", "tab": " ", "br": "\n"}[tag]
    text = "".join(map(_word_text, element))
    if tag == "tr":
        text = text.replace("\n", " ")
    return f"{text}\n" if tag in ("p", "tr") else text


def _pdf(data: bytes) -> list[Block]:
    import pdfplumber

    blocks: list[Block] = []
    with pdfplumber.open(io.BytesIO(data)) as pdf:
        if len(pdf.pages) > MAX_PAGES:
            raise _too_long()
        last: Table | None = None
        for page in pdf.pages:
            found = list(_pdf_page(page))
            tables = [each for each in found if isinstance(each, Table)]
            if last and tables:
                _rejoin(last, tables[0])
            last = next((each for each in reversed(tables) if each.rows), last)
            blocks += found
            page.close()
    if not blocks or any("(cid:" in each for each in map(str, blocks)):
        raise Refused(message("The PDF has no text that can be read. It may be a scan."))
    return blocks


def _pdf_page(page: Any) -> Iterator[Block]:
    """The outermost tables, and the lines around them, from the top down."""
    placed: list[tuple[float, Block]] = []
    rest, bottom = page, 0
    # A row that runs over the page has no rule where it is cut.
    ends = [each[end] for each in page.vertical_edges for end in ("top", "bottom")]
    cuts = {"explicit_horizontal_lines": [min(ends), max(ends)]} if ends else {}
    for table in sorted(page.find_tables(cuts), key=lambda each: each.bbox[1]):
        if table.bbox[3] > bottom:
            rows = [[cell or "" for cell in row] for row in table.extract()]
            placed.append((table.bbox[1], Table(rows)))
            rest, bottom = rest.outside_bbox(table.bbox, strict=False), table.bbox[3]
    placed += [(line["top"], line["text"]) for line in rest.extract_text_lines()]
    return (block for _, block in sorted(placed, key=lambda each: each[0]))


def _rejoin(earlier: Table, later: Table) -> None:
    """A row without a mark at the top of a page goes on from the page before."""
    at = int(is_header(later.rows[0]))
    if at < len(later.rows) and len(later.rows[at]) == len(earlier.rows[-1]):
        row = later.rows[at]
        if len(row) == 2 or not all(row):
            earlier.rows[-1] = ["\n".join(each) for each in zip(earlier.rows[-1], row, strict=True)]
            del later.rows[at]
