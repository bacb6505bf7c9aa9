"""What every kind of table has in common."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from django.db import models

from customers.rules import read_number
from tabular.columns import Column, Layout
from tabular.dates import read_date
from tabular.intake import Tally
from tabular.messages import Message, Refused, message
from tabular.numbers import read_integer
from tabular.reading import Table, Values, open_table
from tabular.spelling import excerpt, fold

Rows = Iterator[tuple[int, Values]]


class Source(NamedTuple):
    origin: str  # the file's name and hash, for the trail
    is_repeat: bool  # it has been imported before
    again: bool  # it is to be applied even so


class Outcome(NamedTuple):
    tally: Tally
    warnings: Sequence[Message] = ()
    # It gives only what had no contract to go to before, so a repeat of the file undoes nothing.
    only_adds: bool = False
    is_later: bool = False  # than the files before it, which is worth storing even with no change


@dataclass(frozen=True)
class Kind:
    """`load` is given the open table, its rows, and where they come from."""

    name: str
    title: Any
    models: tuple[type[models.Model], ...]  # those that it writes, the chief one first
    layouts: tuple[Layout, ...]  # the first is the template's
    load: Callable[[Table, Rows, Source], Outcome]
    text_columns: Collection[str] = ()  # those that Excel must not take for numbers
    # By parser: how to show a value that is not kept as people write it.
    notations: Mapping[Callable[..., Any], Callable[[Any], object]] = field(default_factory=dict)
    # Opens a file, given its path and its name, where that is not a CSV or a workbook.
    own_format: Callable[[Path, str], AbstractContextManager[Table]] | None = None

    def open(self, path: Path, name: str) -> AbstractContextManager[Table]:
        return self.own_format(path, name) if self.own_format else open_table(path, *self.layouts)

    @property
    def columns(self) -> list[Column]:
        return [column for column in self.layouts[0] if column.parser is not ignore]

    @property
    def has_template(self) -> bool:
        return self.own_format is None

    @property
    def template_columns(self) -> list[Column]:
        """Without those that would be ignored beside the others."""
        return [each for each in self.columns if each.read_beside or not each.stands_for]

    @property
    def permissions(self) -> list[str]:
        """To add its rows and, where there is such a right, to change them."""
        return [
            _permission(verb, model)
            for model in self.models
            for verb in ("add", "change")
            if verb in model._meta.default_permissions
        ]

    @property
    def view_permission(self) -> str:
        return _permission("view", self.models[0])


def _permission(verb: str, model: type[models.Model]) -> str:
    return f"{model._meta.app_label}.{verb}_{model._meta.model_name}"


def ignore(value: object, units: Collection[str] = ()) -> None:
    """For a column that is expected and not needed."""


def one_of(spellings: Mapping[str, Collection[str]]) -> Callable[[object], str]:
    """Reads a code, or any of its other spellings."""
    codes = {fold(each): code for code, others in spellings.items() for each in (code, *others)}

    def read(value: object) -> str:
        if (code := codes.get(fold(str(value)))) is None:
            raise _not_among(value, spellings)
        return code

    return read


def whole_number(allowed: Collection[int]) -> Callable[[object, Collection[str]], int]:
    def read(value: object, units: Collection[str]) -> int:
        if (number := read_integer(value, units)) not in allowed:
            shown = [f"{min(allowed)}–{max(allowed)}"] if isinstance(allowed, range) else allowed
            raise _not_among(value, shown)
        return number

    return read


def _not_among(value: object, choices: Collection[object]) -> Refused:
    listed = ", ".join(map(str, choices))
    return Refused(
        message("“{value}” is not one of: {choices}", value=excerpt(value), choices=listed)
    )


def read_day(value: object) -> date:
    """A day that has been or will be, and so not the 9999-12-31 that stands for "no end"."""
    if (day := read_date(value)) == date.max:
        raise Refused(message("There is no such date as “{value}”.", value=excerpt(value)))
    return day


CONTRACT = Column(
    "contract",
    "契約番号",
    read_number,
    (
        "contract number",
        "contract no",
        "contract id",
        "契約",
        "契約No",
        "契約No.",
        "契約ID",
        "ご契約番号",
    ),
)
SLOT = Column(
    "slot",
    "時刻コード",
    whole_number(range(1, 49)),
    ("コマ", "コマ番号", "時間コード"),
    units=("コマ",),
)
