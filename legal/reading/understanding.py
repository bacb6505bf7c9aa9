"""How a document is understood: its clauses, what is left out, and what is in doubt."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from tabular import limits
from tabular.messages import Message, Refused, message

from ..enlivening import enlivened
from ..itemising import TYPED_MARK, with_items
from ..likeness import shared_start
from ..marks import following, plainly, readings_of
from ..outline import Entry, Outline
from ..provisions import Kind, Provisions
from ..setting import FigureWriter, set_lines
from ..sources import LeftOut, Source
from ..sources.source import CONTENTS
from ..text import Line
from .choosing import chosen
from .contents import contents_in
from .cutting import cut
from .headings import LONGEST_CAPTION, Heading, headings_in
from .identity import rekeyed

TEXT = "text"  # as a mend: the line is no heading, and joins the clause before
_MOST_LISTS = 500
_SHOWN = 30  # characters


class Doubt(NamedTuple):
    key: str  # of its clause; empty if it is about the whole file
    cause: Message


class Reading(NamedTuple):
    outline: Outline
    starts: dict[str, int]  # by key, the line of each heading
    passed_over: dict[int, str]  # by line, what looks like a heading and is read as text
    left_out: list[LeftOut]
    doubts: list[Doubt]


def understood(
    source: Source,
    mends: Mapping[int, str] | None = None,
    earlier: Sequence[Outline] = (),
    figure: FigureWriter = str,
) -> Reading:
    """`mends` gives, by line, the kind of a heading or `TEXT`."""
    contents = contents_in(source.lines)
    lines = [each for at, each in enumerate(source.lines) if at not in contents]
    left_out = [LeftOut(CONTENTS, str(source.lines[at]).strip()) for at in sorted(contents)]
    candidates = headings_in(lines)
    found = {each.at: each for each in chosen(candidates)}
    headings = _mended(candidates, found, mends or {}, lines)
    if len(headings) > limits.DOCUMENT_CLAUSES:
        most = limits.DOCUMENT_CLAUSES
        raise Refused(message("The document has more than {limit} clauses.", limit=most))
    typed, numbering = cut(lines, headings)
    _check_lists(typed)
    provisions, keys = rekeyed(Outline(with_items(typed), numbering), earlier, figure)
    live, own = enlivened(provisions, numbering)
    for key, clause in provisions.items():
        # A cover has no name to be cited by, even from within itself.
        if not (clause.number or clause.title) and f"{{@{key}" in live[key].text:
            live[key] = live[key]._replace(text=clause.text)
            own.append((key, message("The references in the cover are left as they were typed.")))
        # A clause whose kind is not stated keeps its old one when a tariff file is loaded.
        if any(key in e.entries and e.entries[key].kind != clause.kind for e in earlier):
            live[key] = live[key]._replace(kind=clause.kind)
    outline = Outline(live, numbering)
    _check_words(lines, outline)
    doubts = [Doubt("", each) for each in source.notes]
    if not any(each.kind == Kind.ARTICLE for each in headings):
        doubts.append(Doubt("", message("No numbered article was found.")))
    doubts += [*_out_of_turn(outline), *(Doubt(*each) for each in own)]
    starts = {keys[str(each.at)]: each.at for each in headings}
    taken = set(starts.values())
    passed = {e.at: str(lines[e.end - 1]).strip()[:_SHOWN] for e in candidates if e.at not in taken}
    for each in candidates:
        if each.at in passed and each.at not in found and each.is_labelled:
            cause = message("“{words}” is out of turn, and is read as text.", words=passed[each.at])
            doubts.append(Doubt("", cause))
    return Reading(outline, starts, passed, source.left_out + left_out, doubts)


def _check_lists(provisions: Provisions) -> None:
    """Each list that starts again is held inside the last, so the work grows with their square."""
    for each in provisions.values():
        marks = (match[2] for match in map(TYPED_MARK.match, each.text.split("\n")) if match)
        if sum(any(e.numbers == (1,) for e in readings_of(mark)) for mark in marks) > _MOST_LISTS:
            raise Refused(message("A clause has more than {limit} lists.", limit=_MOST_LISTS))


def _mended(
    candidates: list[Heading],
    found: dict[int, Heading],
    mends: Mapping[int, str],
    lines: Sequence[Line],
) -> list[Heading]:
    headings = []
    for candidate in candidates:
        each = found.get(candidate.at)
        kind = mends.get(candidate.at, each.kind if each else TEXT)
        if each and kind == each.kind:
            headings.append(each)
        elif kind in (Kind.ANNEX, Kind.NOTE) or (kind != TEXT and not candidate.number):
            # These have no number, so the whole of the first line is the title.
            words = lines[candidate.at].texts[0]
            title, rest = (words, "") if len(words) <= LONGEST_CAPTION else ("", words)
            is_annex = kind == Kind.ANNEX and title
            headings.append(
                Heading(candidate.at, Kind.ANNEX if is_annex else Kind.NOTE, "", title, "", rest)
            )
        elif kind != TEXT:
            headings.append(candidate._replace(kind=Kind(kind)))
    return headings


def _out_of_turn(outline: Outline) -> Iterator[Doubt]:
    for key, entry in outline.entries.items():
        before = entry.peers[entry.rank - 1].mark if entry.rank else None
        numbers = entry.mark.numbers if entry.mark else ()
        if numbers and numbers != following(before.numbers if before else (), len(numbers) - 1):
            cause = message(
                "{number} is out of turn. It stays as it was typed.", number=entry.number
            )
            yield Doubt(key, cause)


def _printed(outline: Outline, entry: Entry) -> str:
    is_above = entry.style and entry.style.is_above
    caption = entry.caption if entry.number else entry.title
    heading = caption + entry.number if is_above else entry.number + caption
    return heading + "".join(cell for each in set_lines(outline, entry, str) for cell in each.texts)


def _check_words(lines: Sequence[Line], outline: Outline) -> None:
    """The promise that nothing is lost is tested on every file."""

    def words(text: str) -> str:
        return plainly(re.sub(r"\s", "", text))

    given = words("".join(cell for each in lines for cell in each.texts))
    printed = words("".join(_printed(outline, each) for each in outline.entries.values()))
    if given != printed:
        at = max(shared_start(given, printed) - _SHOWN // 2, 0)
        raise Refused(
            message(
                "“{words}” would be printed as “{printed}”, so the file has not been read.",
                words=given[at : at + _SHOWN],
                printed=printed[at : at + _SHOWN],
            )
        )
