"""Cell values from the XML of a worksheet and of the strings that sheets share."""

import re
from collections.abc import Sequence
from datetime import datetime

from openpyxl.utils.cell import column_index_from_string, range_boundaries

from tabular import limits
from tabular.messages import message
from tabular.sheets import Cell, MergedRange, Unreadable
from tabular.xlsx.archive import too_large
from tabular.xlsx.formats import Interpreter, plain
from tabular.xml_streams import Attributes, Handler

_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")
_NOT_CALCULATED = Unreadable(
    "=…",
    message("The formula has no saved result. Open the workbook in Excel and save it again."),
)


class _TextHandler(Handler):
    """Gathers an element's text, without the readings (ふりがな) that Excel keeps beside it."""

    def __init__(self) -> None:
        self._text = ""
        self._gathering = False
        self._in_reading = False

    def start(self, name: str, attributes: Attributes) -> None:
        if name == "t":
            self._gathering = not self._in_reading
        elif name == "rPh":
            self._in_reading = True

    def end(self, name: str) -> None:
        self._gathering = False
        if name == "rPh":
            self._in_reading = False

    def text(self, text: str) -> None:
        if self._gathering:
            self._text += text
            if len(self._text) > limits.CELL_CHARACTERS:
                raise limits.cell_too_long()

    def _take_text(self) -> str:
        text, self._text = self._text, ""
        if "_x" in text:
            text = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
        return text.replace("\r\n", "\n")


class SharedStrings(_TextHandler):
    def __init__(self) -> None:
        super().__init__()
        self.strings: list[str] = []
        self._characters = 0

    def end(self, name: str) -> None:
        if name != "si":
            super().end(name)
            return
        self._characters += len(self._text)
        self.strings.append(self._take_text())
        too_long = self._characters > limits.SHARED_STRING_CHARACTERS
        if too_long or len(self.strings) > limits.SHARED_STRINGS:
            raise too_large()


class SheetCells(_TextHandler):
    """Leaves each finished row in `rows`, for the reader to take."""

    def __init__(self, strings: Sequence[str], styles: dict[str, Interpreter]) -> None:
        super().__init__()
        self.rows: list[tuple[int, list[Cell]]] = []
        self.merged: list[MergedRange] = []
        self._strings = strings
        self._styles = styles
        self._number = 0
        self._cells: list[Cell] = []
        self._position = -1
        self._attributes: Attributes = {}
        self._has_formula = False
        self._stored: str | None = None  # the text of <v>
        self._inline = ""  # and of <is>, which some writers fill as well

    def start(self, name: str, attributes: Attributes) -> None:
        if name == "c":
            self._attributes = attributes
            self._has_formula, self._stored, self._inline, self._text = False, None, "", ""
        elif name == "v":
            self._gathering = True
        elif name == "row":
            self._number = int(attributes.get("r") or self._number + 1)
            self._cells, self._position = [], -1
        elif name == "f":
            self._has_formula = True
        elif name == "mergeCell":
            self._add_merged(attributes["ref"])
        else:
            super().start(name, attributes)

    def end(self, name: str) -> None:
        if name == "c":
            self._place(self._value())
        elif name == "v":
            self._gathering, self._stored = False, self._take_text()
        elif name == "is":
            self._inline = self._take_text()
        elif name == "row":
            if self._cells:
                self.rows.append((self._number, self._cells))
        else:
            super().end(name)

    def _value(self) -> Cell:
        text, kind = self._stored, self._attributes.get("t", "n")
        if self._inline and (kind == "inlineStr" or not text):
            return self._inline
        if not text:
            is_empty_result = kind == "str" and text is not None
            return _NOT_CALCULATED if self._has_formula and not is_empty_result else ""
        if kind == "n":
            return self._styles.get(self._attributes.get("s", "0"), plain)(float(text))
        if kind == "s":
            return self._strings[int(text)]
        if kind == "b":
            return "TRUE" if text == "1" else "FALSE"
        if kind == "d" and "-" in text:
            return datetime.fromisoformat(text)
        if kind == "e":
            return Unreadable(text, message("The cell holds an Excel error instead of a value."))
        return text

    def _place(self, value: Cell) -> None:
        if reference := self._attributes.get("r"):
            self._position = column_index_from_string(reference.rstrip("0123456789")) - 1
        else:
            self._position += 1
        if value == "":
            return
        if self._position >= limits.COLUMNS:
            raise limits.too_many_columns(self._number)
        if gap := self._position - len(self._cells):
            if gap < 0:
                raise ValueError("cells out of order")
            self._cells += [""] * gap
        self._cells.append(value)

    def _add_merged(self, reference: str) -> None:
        left, top, right, bottom = range_boundaries(reference)
        if left and top and right and bottom:
            self.merged.append(MergedRange(range(top, bottom + 1), range(left - 1, right)))
        if len(self.merged) > limits.WORKBOOK_DEFINITIONS:
            raise too_large()
