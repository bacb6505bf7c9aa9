"""What is kept track of while rows are taken in, from a table or from anywhere else."""

from dataclasses import dataclass
from typing import NamedTuple

from tabular import limits
from tabular.messages import Message, message
from tabular.problems import Problem, WrongRows
from tabular.spelling import excerpt

_KEYS_A_PAGE = 64


class Fault(NamedTuple):
    """What a rule finds wrong with one value, wherever that came from."""

    field: str | None
    value: object
    cause: Message


@dataclass
class Tally:
    new: int = 0
    changed: int = 0
    unchanged: int = 0


class Findings:
    """The problems that refuse some rows, and notes that do not."""

    def __init__(self) -> None:
        self.problems: list[Problem] = []
        self.notes: list[Message] = []

    def heading(self, column: str) -> str:
        return column

    def reject(self, row: int, column: str | None, value: object, cause: Message) -> None:
        """Add a problem in the column of that name, or in the whole row."""
        heading = self.heading(column) if column else ""
        self.problems.append(Problem(row, heading, "" if value is None else excerpt(value), cause))
        if len(self.problems) >= limits.PROBLEMS:
            self.check()

    def reject_repeat(self, row: int, column: str, value: object, what: object) -> None:
        cause = message("An earlier row gives other values for {what}.", what=what)
        self.reject(row, column, value, cause)

    def check(self) -> None:
        """Raise WrongRows if there is a problem."""
        if self.problems:
            raise WrongRows(sorted(self.problems, key=lambda problem: problem.row))

    def note(self, note: Message) -> None:
        if len(self.notes) < limits.NOTES and note not in self.notes:
            is_last = len(self.notes) == limits.NOTES - 1
            self.notes.append(message("There are more notes, not listed.") if is_last else note)


class Seen:
    """Which stored records the rows so far have named, in one bit for each part of a record.

    Records are known by rising keys, so any above `newest` was made by these very rows.
    """

    def __init__(self, newest: int, parts: int = 1) -> None:
        self._newest = newest
        self._parts = parts
        self._whole = (1 << parts) - 1
        self._pages: dict[int, int] = {}

    def is_new(self, key: int) -> bool:
        return key > self._newest

    def named(self, key: int) -> int:
        """The parts that earlier rows named, as bits."""
        if key > self._newest:
            return self._whole
        page, place = divmod(key, _KEYS_A_PAGE)
        return self._pages.get(page, 0) >> place * self._parts & self._whole

    def mark(self, key: int, parts: int = 1) -> None:
        if key <= self._newest:
            page, place = divmod(key, _KEYS_A_PAGE)
            self._pages[page] = self._pages.get(page, 0) | parts << place * self._parts
