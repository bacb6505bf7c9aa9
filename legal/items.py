"""The items of a clause. A series that is not open yet starts a list under the last item."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import count

from .marks import Mark, Series, following, series_of
from .markup import TOKEN, ItemMark, indent_of, item_mark

BRANCH = "branch"  # takes a 枝番
RESTART = "restart"  # starts a list of its own, though its series is open
SILENT = "silent"  # counts, but prints no mark, as a first 項 does
FLAGS = (BRANCH, RESTART, SILENT)


@dataclass(eq=False)
class Item:
    key: str
    mark: Mark
    parent: "Item | None"
    siblings: list["Item"]  # itself among them
    is_silent: bool
    indent: int
    words: str  # the rest of its line
    children: list["Item"] = field(default_factory=list)

    @property
    def path(self) -> tuple["Item", ...]:
        return (*self.parent.path, self) if self.parent else (self,)


class Items:
    def __init__(self, lines: Sequence[str], narrow_tens: bool = False) -> None:
        self.top: list[Item] = []
        self.starting: dict[int, Item] = {}  # by line
        self.holding: list[Item | None] = []  # for each line
        last = None
        for index, typed in enumerate(lines):
            if (mark := item_mark(typed)) and (series := series_of(mark.sample)):
                series = series._replace(narrow_tens=narrow_tens)
                last = self.starting[index] = self._add(last, mark, series, typed)
            holder = last
            while holder and holder.indent > indent_of(typed):
                holder = holder.parent
            self.holding.append(holder)
        self.by_key = {each.key: each for each in self.starting.values() if each.key}

    def _add(self, last: Item | None, mark: ItemMark, series: Series, typed: str) -> Item:
        open_lists = reversed(last.path) if last and RESTART not in mark.flags else ()
        before = next((e for e in open_lists if e.mark.series.family == series.family), None)
        parent = before.parent if before else last
        item = Item(
            mark.key,
            Mark(series, following(before.mark.numbers if before else (), BRANCH in mark.flags)),
            parent,
            before.siblings if before else [],
            SILENT in mark.flags,
            indent_of(typed),
            TOKEN.sub("", typed, count=1).strip(),
        )
        item.siblings.append(item)
        (parent.children if parent else self.top).append(item)
        return item


def with_keys(text: str, taken: Iterable[str] = ()) -> str:
    """Each item with a key, so that it can be cited. None is one that was `taken` before."""
    lines = text.split("\n")
    used = [*taken, *(mark.key for mark in map(item_mark, lines) if mark)]
    serials = count(1 + max((int(e) for e in used if re.fullmatch("[0-9]{1,9}", e)), default=0))
    for index, typed in enumerate(lines):
        if (mark := item_mark(typed)) and not mark.key and (token := TOKEN.search(typed)):
            keyed = mark._replace(key=str(next(serials)))
            lines[index] = f"{typed[: token.start()]}{keyed}{typed[token.end() :]}"
    return "\n".join(lines)
