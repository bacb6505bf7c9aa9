"""The full text of a revision: its own clauses, and standard wording for all that has none."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from legal.markup import Figure, pieces_of
from legal.outline import Entry, Outline
from legal.placing import BODY, SCHEDULES, SUPPLEMENT, region_of
from legal.provisions import HEADINGS, Kind
from legal.setting import LOST, set_lines
from legal.text import Block, Line, Run, blocks, line

from ..rating.parameters import Parameter, governing_clauses, parameters
from ..rating.revisions import Revision
from .notation import write
from .wording import SETTINGS, parts_of, standard_wording


class PrintedClause(NamedTuple):
    key: str  # of standard wording, the path of the part that it states: adjustments.fuel
    number: str
    title: str
    lines: tuple[Line, ...]
    entry: Entry | None = None  # standard wording has no place in the outline

    @property
    def is_standard(self) -> bool:
        return self.entry is None

    @property
    def is_division(self) -> bool:
        """Whether other clauses stand under it."""
        return self.entry is not None and self.entry.kind in (*HEADINGS, Kind.ANNEX)

    @property
    def depth(self) -> int:
        return self.entry.depth if self.entry else 0

    @property
    def region(self) -> int:
        if self.entry:
            return self.entry.region
        return region_of(self.number) or (BODY if self.key in SETTINGS else SCHEDULES)

    @property
    def citation(self) -> str:
        """What tells it from every other clause: 別表2（燃料費調整）."""
        return self.entry.citation if self.entry else self.heading

    @property
    def listing(self) -> str:
        """As the contents have it."""
        return f"{self.number}　{self.title}".strip()

    @property
    def heading(self) -> str:
        """What stands above its text."""
        if self.entry and self.entry.is_run_in and self.lines:
            return self.entry.caption
        if self.entry and self.entry.style and self.entry.style.is_above:
            return self.citation
        if self.number and self.title:
            return self.number + (self.entry.caption if self.entry else f"（{self.title}）")
        return self.number or self.title

    @property
    def body(self) -> tuple[Line, ...]:
        """Its lines, with the number where that starts the first."""
        if not (self.entry and self.entry.is_run_in and self.lines):
            return self.lines
        first, *rest = self.lines
        if first.is_row or (
            self.entry.items.starting.get(0) and not self.entry.items.top[0].is_silent
        ):
            return line(self.number), *self.lines
        return Line(((Run(f"{self.number}　{first.texts[0]}"),),)), *rest

    @property
    def text(self) -> str:
        """As the API gives it, where standard wording must go on reading as it was published."""
        return "\n".join(each.plain("÷") if self.is_standard else str(each) for each in self.lines)

    @property
    def blocks(self) -> list[Block]:
        return blocks(self.body)


def clauses_of(content: Revision) -> list[PrintedClause]:
    """As the document prints."""
    return own_printed(content) if content.layout.is_whole else with_standard_wording(content)


def own_printed(content: Revision) -> list[PrintedClause]:
    table, outline = parameters(content), content.outline
    return [printed(outline, entry, table) for entry in outline.entries.values()]


def printed(outline: Outline, entry: Entry, table: Mapping[str, Parameter]) -> PrintedClause:
    lines = set_lines(outline, entry, lambda name: write(table[name]) if name in table else LOST)
    return PrintedClause(entry.key, entry.number, entry.title, tuple(lines), entry)


def with_standard_wording(content: Revision) -> list[PrintedClause]:
    """It goes at the end of the body, of the 別表 or of the 付則."""
    clauses, stated = own_printed(content), own_clauses(content)
    standard = [
        standard_clause(path, part, content)
        for path, part in parts_of(content).items()
        if path not in stated
    ]
    for region in (BODY, SCHEDULES, SUPPLEMENT):
        end = end_of_region(clauses, region)
        clauses[end:end] = [each for each in standard if each.region == region]
    return clauses


def end_of_region(clauses: list[PrintedClause], region: int) -> int:
    regions = [each.region for each in clauses]
    if region in regions:
        return len(regions) - regions[::-1].index(region)
    return next((at for at, each in enumerate(regions) if each > region), len(regions))


def own_clauses(content: Revision) -> dict[str, str]:
    """By a part's path, the key of the revision's own clause that stands for standard wording."""
    return governing_clauses(content) | {name: name for name in SETTINGS if name in content.clauses}


def standard_clause(path: str, part: Any, content: Revision) -> PrintedClause:
    return PrintedClause(path, *standard_wording(path, part, content))


def filled(text: str, table: Mapping[str, Parameter]) -> str:
    """Text that has no markup but figures."""
    return "".join(
        write(table[piece.name]) if isinstance(piece, Figure) else str(piece)
        for piece in pieces_of(text)
    )
