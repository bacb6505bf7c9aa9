"""What is wrong in a file, and where."""

from collections.abc import Sequence
from typing import NamedTuple

from tabular import limits
from tabular.messages import Message, Refused, message


class Problem(NamedTuple):
    """`column` is the heading as the file has it, or "" where the whole row is at fault."""

    row: int
    column: str
    value: str
    cause: Message

    def describe(self) -> Message:
        if not self.column:
            return message("Row {row}: {cause}", row=self.row, cause=self.cause)
        return message(
            "Row {row}, column “{column}”: {cause}",
            row=self.row,
            column=self.column,
            cause=self.cause,
        )


class WrongRows(Refused):
    """A table with problems. `causes` has them as sentences and `problems` as fields."""

    def __init__(self, problems: Sequence[Problem]) -> None:
        causes = [problem.describe() for problem in problems]
        if len(problems) >= limits.PROBLEMS:
            causes.append(message("Checking stopped after {limit} problems.", limit=len(problems)))
        super().__init__(*causes)
        self.problems = problems

    def __reduce__(self) -> tuple[type["WrongRows"], tuple[Sequence[Problem]]]:
        return type(self), (self.problems,)


def at_line(line: int, cause: Message) -> Message:
    return message("Line {line}: {cause}", line=line, cause=cause)
