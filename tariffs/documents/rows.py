"""The rows of a 新旧対照表."""

from collections.abc import Collection, Iterator, Sequence
from enum import StrEnum
from itertools import groupby, islice
from typing import NamedTuple

from legal.omitting import Nested, context_of, nested, omission
from legal.provisions import Kind
from legal.shifting import Shift, shift_of, spans
from legal.text import Line, Run, blocks, line
from legal.underlining import Pair, paired, underlined

from ..models import HouseStyle
from ..rating.revisions import Revision
from .clauses import PrintedClause
from .counterparts import Counterparts, counterparts

# What stands in the old column for an addition, in the new for a deletion, and for an omission.
_WORDS = {
    "trade": ("（なし）", "（削除）", "＜略＞"),
    "government": ("（新設）", "（削る）", "（略）"),
}
_OMISSIONS = tuple(each[2] for each in _WORDS.values())
_LETTERS_A_LINE, _SHORT_ROW_LINES = 40, 10


class Change(StrEnum):
    CHANGED = "変更"
    ADDED = "追加"
    DELETED = "削除"


class Row(NamedTuple):
    """Changes of one sort within a clause, after the lines that say where they are."""

    before: list[Line]
    after: list[Line]
    change: Change
    opens_clause: bool
    clauses: Counterparts

    @property
    def mark(self) -> str:
        """Beside a heading, a bare 削除 would say that the whole clause goes."""
        stays = self.opens_clause and self.clauses.before and self.clauses.after
        return f"一部{self.change}" if stays and self.change != Change.CHANGED else str(self.change)

    @property
    def is_short(self) -> bool:
        """Short enough to be moved to the next page whole, rather than broken."""
        return all(
            sum(1 + len(str(each)) // _LETTERS_A_LINE for each in side) <= _SHORT_ROW_LINES
            for side in (self.before, self.after)
        )


def is_omission(each: Line) -> bool:
    return each.texts[0].endswith(_OMISSIONS)


def rows_between(
    before: Revision | None, after: Revision, style: HouseStyle | None = None
) -> list[Row]:
    style = style or HouseStyle()
    # A whole document has its own 附則, so a new date alone needs no row in standard wording.
    is_plain = before and after.layout.is_whole and before.changeover == after.changeover
    unwanted = {"changeover": is_plain or not style.has_date_row, "tax": not style.has_tax_row}
    rows = [
        row
        for pair in counterparts(before, after)
        if not (pair.clause.is_standard and unwanted.get(pair.clause.key))
        for row in _rows(pair, style)
    ]
    return list(_folded(rows, style))


def _shift(clauses: Counterparts) -> Shift | None:
    """If nothing but its number changes."""
    before, after = clauses[:2]
    if before and after and before.entry and after.entry and before.lines == after.lines:
        return shift_of(before.entry, after.entry)
    return None


def _folded(rows: Sequence[Row], style: HouseStyle) -> Iterator[Row]:
    """A run of clauses that only move along together takes one row."""
    start = 0
    for count, span in spans([_shift(row.clauses) for row in rows]):
        if span:
            old, new = (Line(((Run(each, True),),), is_heading=True) for each in span[:2])
            omitted, how = (line(each, indent=1) for each in (_WORDS[style.marks][2], span.words))
            yield rows[start]._replace(before=[old, omitted], after=[new, how])
        else:
            yield from rows[start : start + count]
        start += count


def _rows(clauses: Counterparts, style: HouseStyle) -> Iterator[Row]:
    before, after = clauses.before, clauses.after
    headings = [_heading(before), _heading(after)]
    if before and after and (headings[0], before.body) == (headings[1], after.body):
        return
    pairs = [underlined(*headings)] if any(headings) else []
    opening = len(pairs) + any(each and each.body != each.lines for each in (before, after))
    pairs += paired(before.body if before else (), after.body if after else ())
    changed = [index for index, pair in enumerate(pairs) if pair.differs]
    if not changed:
        return
    changed = [index for index in changed if not _is_shown(pairs[index], clauses)] or changed
    sides = [_side(pairs, side) for side in (0, 1)]
    needed = {*range(opening), *changed}
    for side in sides:
        at, wanted = list(side), set(changed)
        own = {index for index, each in enumerate(at) if each in wanted}
        needed.update(at[e] for e in context_of(list(side.values()), own, style.context != "omit"))
    kept = range(len(pairs)) if style.context == "keep" and not _shift(clauses) else needed
    whole = {*_in_merged_tables(pairs, sides)}
    sorts = groupby(changed, lambda at: Change.CHANGED if at in whole else _change(pairs[at]))
    runs = [(change, [*run]) for change, run in sorts]
    ends = [_end_after(run[-1], pairs, needed) for _, run in runs[:-1]] + [len(pairs)]
    for (change, _), start, end in zip(runs, [0, *ends], ends, strict=False):
        columns = []
        for which, side in enumerate(sides):
            stretch = [(e, e in kept) for e in range(start, end) if e in side or e not in whole]
            columns.append(list(_column(stretch, sides, which, style)))
        yield Row(columns[0], columns[1], change, start == 0, clauses)


def _in_merged_tables(pairs: Sequence[Pair], sides: Sequence[dict[int, Nested]]) -> Iterator[int]:
    """Of those that both sides have. A （なし） or a new row would cut through their cells."""
    for side in sides:
        indexes = iter(side)
        for block in blocks(each.line for each in side.values()):
            own = list(islice(indexes, len(block)))
            if block.is_merged and any(all(pairs[at]) for at in own):
                yield from own


def _end_after(last: int, pairs: Sequence[Pair], needed: Collection[int]) -> int:
    """A row takes the rest of its table and the text after it, up to what the next one needs."""

    def is_row(at: int) -> bool:
        return any(each and each.is_row for each in pairs[at])

    while is_row(last) and is_row(last + 1) and not pairs[last + 1].differs:
        last += 1
    return min(at for at in needed if at > last)


def _heading(clause: PrintedClause | None) -> Line | None:
    if clause is None:
        return None
    entry = clause.entry  # a row stands alone, so it says which 別表 or 附則 it is in
    is_within = (
        entry
        and entry.annex
        and entry.kind == Kind.ARTICLE
        and entry.label != entry.number.rstrip(".．")
    )
    text = (entry.annex.label if entry and entry.annex and is_within else "") + clause.heading
    return line(text)._replace(is_heading=True) if text else None


def _side(pairs: Sequence[Pair], side: int) -> dict[int, Nested]:
    lines = {index: each for index, pair in enumerate(pairs) if (each := pair[side])}
    return dict(zip(lines, nested(list(lines.values())), strict=True))


def _is_shown(pair: Pair, clauses: Counterparts) -> bool:
    return all(
        each is None or line(*each.texts, indent=each.indent) in shown
        for each, shown in zip(pair, (clauses.shown_before, clauses.shown_after), strict=True)
    )


def _change(pair: Pair) -> Change:
    if pair.before and pair.after:
        return Change.CHANGED
    return Change.ADDED if pair.after else Change.DELETED


def _column(
    stretch: Sequence[tuple[int, bool]],
    sides: Sequence[dict[int, Nested]],
    side: int,
    style: HouseStyle,
) -> Iterator[Line]:
    """One mark stands for each run of lines that is left out, or that this side lacks."""
    own, words = sides[side], _WORDS[style.marks]
    for (is_kept, is_own), run in groupby(stretch, lambda e: (e[1], e[1] and e[0] in own)):
        indexes = [index for index, _ in run]
        if is_own:
            yield from (own[index].line for index in indexes)
        elif is_kept:
            yield line(words[side], indent=sides[1 - side][indexes[0]].line.indent)
        elif style.context == "numbers":
            yield from omission([own[index] for index in indexes if index in own], words[2])
        else:
            yield line(words[2], indent=1)
