"""The 新旧対照表: one model, which the page, the Word file and the PDF all draw."""

from collections.abc import Iterator, Sequence
from enum import StrEnum
from itertools import groupby
from typing import NamedTuple

from tabular.messages import Refused, message

from ..models import Revision, Status
from ..queries import revisions as queries
from ..rating import revisions as rating
from ..rating.validation import InvalidTariff
from .clauses import PrintedClause
from .counterparts import Counterparts, counterparts
from .notation import day
from .text import Line, blocks, line
from .underlining import ITEM_MARK, Pair, paired, underlined

OMITTED, ABSENT, DELETED = "＜略＞", "（なし）", "（削除）"
_LETTERS_A_LINE, _SHORT_ROW_LINES = 40, 10
_STANDING = {Status.SUPERSEDED: "（訂正前）", Status.WITHDRAWN: "（取消済み）"}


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

    @property
    def is_short(self) -> bool:
        """Short enough to be moved to the next page whole, rather than broken."""
        return all(
            sum(1 + len(str(each)) // _LETTERS_A_LINE for each in side) <= _SHORT_ROW_LINES
            for side in (self.before, self.after)
        )


class Comparison(NamedTuple):
    title: str
    terms: str
    area: str
    providers: str
    introduction: str
    rows: list[Row]
    notes: list[str]
    after_first: bool
    file_stem: str

    @property
    def header(self) -> tuple[str, str, str]:
        return ("変更後", "変更前", "区分") if self.after_first else ("変更前", "変更後", "区分")

    @property
    def body(self) -> list[tuple[list[Line], list[Line], Row]]:
        """Each row's left and right column."""
        if self.after_first:
            return [(row.after, row.before, row) for row in self.rows]
        return [(row.before, row.after, row) for row in self.rows]

    @property
    def body_in_blocks(self) -> list[tuple[list[list[Line]], list[list[Line]], Row]]:
        return [(blocks(left), blocks(right), row) for left, right, row in self.body]


def usual_counterpart(revision: Revision) -> Revision | None:
    return queries.previous(revision) or revision.supersedes


def compare(before: Revision | None, after: Revision, *, after_first: bool = True) -> Comparison:
    """Refuses a draft that is not valid yet. With no `before`, every clause is an addition."""
    old, new, terms = _content(before) if before else None, _content(after), after.terms
    rows = rows_between(old, new)
    is_correction = old is not None and old.effective == new.effective
    standing = "（案）" if after.is_open else _STANDING.get(Status(after.status), "")
    verb = "制定" if old is None else "訂正" if is_correction else "変更"
    introduction = f"{day(new.effective)}を実施日として、次のとおり{verb}します。"
    if is_correction:
        introduction = f"{day(new.effective)}実施の内容を、次のとおり{verb}します。"
    return Comparison(
        title=f"約款の{verb}について（新旧対照表）{standing}",
        terms=terms.name,
        area=terms.area.name,
        providers="、".join(map(str, terms.offers.select_related("provider"))),
        introduction=f"{introduction}下線部が{verb}箇所です。"
        if rows
        else "内容に違いはありません。",
        rows=rows,
        notes=list(_assumptions(old, new)),
        after_first=after_first,
        file_stem=f"{terms.code}-{new.effective}",
    )


def _content(revision: Revision) -> rating.Revision:
    try:
        return queries.content(revision)
    except InvalidTariff as invalid:
        cause = message(
            "The draft {revision} cannot be compared until it is mended:", revision=revision
        )
        raise Refused(cause, *invalid.causes) from None


def _assumptions(before: rating.Revision | None, after: rating.Revision) -> Iterator[str]:
    if before is None or before.assumed == after.assumed:
        noted = {"": after.assumed}
    else:
        noted = {"（変更後）": after.assumed, "（変更前）": before.assumed}
    return (f"※ 仮定を含む内容{which}：{text}" for which, text in noted.items() if text)


def rows_between(before: rating.Revision | None, after: rating.Revision) -> list[Row]:
    return [row for pair in counterparts(before, after) for row in _rows(pair)]


def _rows(clauses: Counterparts) -> Iterator[Row]:
    before, after = clauses.before, clauses.after
    pairs = [
        underlined(_heading(before), _heading(after)),
        *paired(before.lines if before else (), after.lines if after else ()),
    ]
    changed = [index for index, pair in enumerate(pairs) if pair.differs]
    if not changed:
        return
    changed = [index for index in changed if not _is_shown(pairs[index], clauses)] or changed
    kept = {0, *changed, *_context(pairs, changed)}
    runs = [(change, [*run]) for change, run in groupby(changed, lambda at: _change(pairs[at]))]
    ends = [indexes[-1] + 1 for _, indexes in runs[:-1]] + [len(pairs)]
    for (change, _), start, end in zip(runs, [0, *ends], ends, strict=False):
        stretch = [pairs[index] if index in kept else None for index in range(start, end)]
        old, new = _column(stretch, 0, ABSENT), _column(stretch, 1, DELETED)
        yield Row(old, new, change, opens_clause=start == 0)


def _heading(clause: PrintedClause | None) -> Line | None:
    return clause and line(clause.heading)._replace(is_heading=True)


def _is_shown(pair: Pair, clauses: Counterparts) -> bool:
    return all(
        each is None or line(*each.texts, indent=each.indent) in shown
        for each, shown in zip(pair, (clauses.shown_before, clauses.shown_after), strict=True)
    )


def _change(pair: Pair) -> Change:
    if pair.before and pair.after:
        return Change.CHANGED
    return Change.ADDED if pair.after else Change.DELETED


def _context(pairs: Sequence[Pair], changed: Sequence[int]) -> Iterator[int]:
    """The items that the changed lines stand under: by indent, or else by a mark such as (1)."""
    wanted = set(changed)
    for side in (0, 1):
        above: list[tuple[int, int]] = []  # index and depth, outermost first
        for index, pair in enumerate(pairs):
            if each := pair[side]:
                depth = 2 * each.indent + (each.is_row or not ITEM_MARK.match(each.texts[0]))
                above = [entry for entry in above if entry[1] < depth]
                if index in wanted:
                    yield from (at for at, _ in above)
                above.append((index, depth))


def _column(stretch: Sequence[Pair | None], side: int, in_place_of_nothing: str) -> list[Line]:
    """One mark stands for each run of lines that is left out, or that this side lacks."""
    lines: list[Line] = []
    last_mark = None
    for pair in stretch:
        if pair and (each := pair[side]):
            lines.append(each)
            last_mark = None
        elif (mark := in_place_of_nothing if pair else OMITTED) != last_mark:
            other = pair and pair[1 - side]
            lines.append(line(mark, indent=other.indent if other else 1))
            last_mark = mark
    return lines
