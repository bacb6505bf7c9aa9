"""A workbook's sheets, with the strings and formats that their cells refer to."""

import posixpath
from collections.abc import Iterator, Sequence
from datetime import datetime
from functools import cache
from typing import BinaryIO, NamedTuple

from tabular import limits
from tabular.sheets import Cell, MergedRange
from tabular.xlsx.archive import Archive, damaged, too_large
from tabular.xlsx.cells import SharedStrings, SheetCells
from tabular.xlsx.formats import EPOCH_1900, EPOCH_1904, Interpreter, interpreter


class _Link(NamedTuple):
    kind: str
    path: str


class Workbook:
    def __init__(self, file: BinaryIO) -> None:
        self.archive = Archive(file)
        self.sheets: list[XlsxSheet] = []
        self.hidden_sheets: list[str] = []
        path = _first_of("officeDocument", self._links(""))
        if path is None:
            raise damaged()
        links = self._links(path)
        epoch = EPOCH_1900
        for name, attributes in self.archive.elements(path, ("workbookPr", "sheet")):
            link = links.get(attributes.get("id", ""))
            if name == "workbookPr" and attributes.get("date1904") in ("1", "true"):
                epoch = EPOCH_1904
            elif attributes.get("state", "visible") != "visible":
                self.hidden_sheets.append(attributes.get("name", ""))
            elif link and link.kind == "worksheet":
                self.sheets.append(XlsxSheet(self, attributes.get("name", ""), link.path))
        if not self.sheets:
            raise damaged()
        if len(self.sheets) + len(self.hidden_sheets) > limits.WORKBOOK_SHEETS:
            raise too_large()
        self.styles = self._read_styles(_first_of("styles", links), epoch)
        self.strings = self._read_strings(_first_of("sharedStrings", links))

    def _links(self, path: str) -> dict[str, _Link]:
        folder, name = posixpath.split(path)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        return {
            link.get("Id", ""): _Link(
                link.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/"),
            )
            for _, link in self.archive.elements(listing, ("Relationship",))
        }

    def _read_styles(self, path: str | None, epoch: datetime) -> dict[str, Interpreter]:
        if path is None:
            return {}
        codes: dict[str, str] = {}
        styles: dict[str, Interpreter] = {}
        find = cache(interpreter)
        section = ""
        sections = ("numFmts", "cellStyleXfs", "cellXfs", "dxfs")
        for name, attributes in self.archive.elements(path, (*sections, "numFmt", "xf")):
            format_id = attributes.get("numFmtId", "0")
            if not format_id.isdecimal() or len(format_id) > 10:
                raise damaged()
            if name in sections:
                section = name
            elif section == "numFmts":
                codes[format_id] = attributes.get("formatCode", "")
            elif section == "cellXfs":
                styles[str(len(styles))] = find(int(format_id), codes.get(format_id), epoch)
        return styles

    def _read_strings(self, path: str | None) -> list[str]:
        shared = SharedStrings()
        if path is not None:
            self.archive.read(path, shared)
        return shared.strings


class XlsxSheet:
    delimiter: str | None = None

    def __init__(self, workbook: Workbook, name: str, path: str) -> None:
        self.name = name
        self.progress = 0.0
        self.merged: Sequence[MergedRange] = ()
        self._workbook = workbook
        self._path = path

    def rows(self) -> Iterator[tuple[int, list[Cell]]]:
        cells = SheetCells(self._workbook.strings, self._workbook.styles)
        for progress in self._workbook.archive.stream(self._path, cells):
            yield from cells.rows
            cells.rows.clear()
            self.progress = progress
        self.merged = cells.merged


def _first_of(kind: str, links: dict[str, _Link]) -> str | None:
    return next((link.path for link in links.values() if link.kind == kind), None)
