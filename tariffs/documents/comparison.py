"""The 新旧対照表: one model, which the page, the Word file and the PDF all draw."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from legal.text import Block, Line, blocks, line
from tabular.messages import Refused, message

from ..models import HouseStyle, Revision
from ..queries import revisions as queries
from ..rating import revisions as rating
from ..rating.validation import InvalidTariff
from . import notation
from .paragraphs import Paragraph, house_style, providers_of, standing_of
from .rows import Row, rows_between

MARKS = "区分"


class Table(NamedTuple):
    """Of one terms document, or of several that change alike."""

    lead: list[Paragraph]
    rows: list[Row]
    header: tuple[str, ...]

    def columns_of(self, row: Row) -> list[list[Line]]:
        sides = {"変更前": row.before, "変更後": row.after, MARKS: [line(row.mark)]}
        return [sides[each] for each in self.header]

    @property
    def body(self) -> list[tuple[Row, list[tuple[str, list[Block]]]]]:
        return [
            (row, list(zip(self.header, map(blocks, self.columns_of(row)), strict=True)))
            for row in self.rows
        ]


class Comparison(NamedTuple):
    title: str
    author: str
    opening: list[Paragraph]
    tables: list[Table]
    file_stem: str


class _Change(NamedTuple):
    revision: Revision
    old: rating.Revision | None
    new: rating.Revision
    rows: list[Row]

    @property
    def verb(self) -> str:
        if self.old is None:
            return "制定"
        return "訂正" if self.old.effective == self.new.effective else "変更"

    @property
    def introduction(self) -> str:
        day = notation.day(self.new.effective)
        if not self.rows:
            return "内容に違いはありません。"
        subject = f"{day}実施の内容を" if self.verb == "訂正" else f"{day}を実施日として"
        return f"{subject}、次のとおり{self.verb}します。下線部が{self.verb}箇所です。"

    @property
    def substance(self) -> object:
        """All that its table says, but for the clauses' numbers."""
        rows = [
            (row.clauses.clause.title, [e for e in (*row.before, *row.after) if not e.is_heading])
            for row in self.rows
        ]
        renumbered = [_numbers(row) for row in self.rows if len(set(_numbers(row))) > 1]
        return self.introduction, rows, renumbered


def _numbers(row: Row) -> list[str]:
    return [each.heading for each in (row.clauses.before, row.clauses.after) if each]


def usual_counterpart(revision: Revision) -> Revision | None:
    return queries.previous(revision) or revision.supersedes


def compare(
    before: Revision | None,
    after: Revision,
    *,
    others: Sequence[Revision] = (),
    style: HouseStyle | None = None,
    first: str = "",
) -> Comparison:
    """Refuses a draft that is not valid yet. With no `before`, every clause is an addition."""
    style = style or house_style(after.terms)
    pairs = [(before, after), *((_like(before, after, each), each) for each in others)]
    with notation.calendar(has_eras=style.has_eras):
        changes = [_change(old, new, style) for old, new in pairs]
        header = ["変更後", "変更前"][:: 1 if (first or style.first) == "after" else -1]
        if style.mark_column != "none":
            header.insert(1 if style.mark_column == "middle" else 2, MARKS)
        tables = [
            Table(list(_lead(alike)), alike[0].rows, tuple(header)) for alike in _grouped(changes)
        ]
    documents = [each.terms for _, each in pairs]
    standing = next(filter(None, (standing_of(each) for _, each in pairs)), "")
    title = (style.title or f"約款の{changes[0].verb}について（新旧対照表）") + standing
    author = providers_of(documents)
    areas = "".join(dict.fromkeys(f"【{each.area.name}】" for each in documents))
    opening = [Paragraph(title, "title"), Paragraph(areas), Paragraph(author)]
    if style.letter:
        words = map(Paragraph, filter(None, style.letter.splitlines()))
        opening = [Paragraph("お客様各位"), Paragraph(author, "right"), opening[0], *words]
        opening.append(Paragraph("記", "centre"))
    return Comparison(title, author, opening, tables, f"{after.terms.code}-{after.effective_date}")


def _like(before: Revision | None, after: Revision, other: Revision) -> Revision | None:
    """What another document's revision is set beside."""
    is_correction = before is not None and before == after.supersedes
    return (other.supersedes if is_correction else None) or usual_counterpart(other)


def _change(before: Revision | None, after: Revision, style: HouseStyle) -> _Change:
    old, new = _content(before) if before else None, _content(after)
    return _Change(after, old, new, rows_between(old, new, style))


def _content(revision: Revision) -> rating.Revision:
    try:
        return queries.content(revision)
    except InvalidTariff as invalid:
        cause = message(
            "The draft {revision} cannot be compared until it is mended:", revision=revision
        )
        raise Refused(cause, *invalid.causes) from None


def _grouped(changes: Sequence[_Change]) -> list[list[_Change]]:
    groups: list[list[_Change]] = []
    for each in changes:
        if alike := next((e for e in groups if e[0].substance == each.substance), None):
            alike.append(each)
        else:
            groups.append([each])
    return groups


def _lead(alike: Sequence[_Change]) -> Iterator[Paragraph]:
    shown, *rest = alike
    yield from (Paragraph(f"■ {each.revision.terms.name}", "heading") for each in alike)
    yield Paragraph(shown.introduction)
    notes = [
        f"※ {each.revision.terms.name}では、{ours}は{theirs}です。"
        for each in rest
        for one, other in zip(shown.rows, each.rows, strict=True)
        if (ours := one.clauses.clause.citation) != (theirs := other.clauses.clause.citation)
    ]
    notes += (note for each in alike for note in _assumptions(each.old, each.new))
    yield from (Paragraph(note, "note") for note in dict.fromkeys(notes))


def _assumptions(before: rating.Revision | None, after: rating.Revision) -> Iterator[str]:
    if before is None or before.assumed == after.assumed:
        noted = {"": after.assumed}
    else:
        noted = {"（変更後）": after.assumed, "（変更前）": before.assumed}
    return (f"※ 仮定を含む内容{which}：{text}" for which, text in noted.items() if text)
