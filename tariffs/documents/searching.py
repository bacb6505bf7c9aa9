"""Finds words, numbers and figures in clauses as they print, and in the changes made to them."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from decimal import Decimal
from functools import cache, lru_cache
from typing import NamedTuple

from django.db.models import Q
from django.utils import translation

from audit.describing import describe_label
from audit.models import Event
from legal.marks import plainly
from legal.markup import figures_in
from legal.omitting import nested
from legal.text import Block, Line, blocks

from ..models import Revision
from ..queries import revisions as queries
from ..rating import revisions as rating
from ..rating.parameters import parameters
from ..rating.rounding import plain
from .clauses import PrintedClause, clauses_of

_MOST_SHOWN = 5  # lines of a clause


class _Passage(NamedTuple):
    line: Line
    haystack: str
    fields: tuple[str, ...]  # the figures on it, and on the lines that stand under it


class _Indexed(NamedTuple):
    clause: PrintedClause
    haystack: str
    fields: tuple[str, ...]
    passages: list[_Passage]


class Found(NamedTuple):
    clause: PrintedClause
    lines: list[Line]

    @property
    def blocks(self) -> list[Block]:
        return blocks(self.lines[:_MOST_SHOWN])

    @property
    def more(self) -> int:
        return len(self.lines[_MOST_SHOWN:])


def _searchable(text: str) -> str:
    return plainly(text).replace(",", "").casefold()


def _index_of(revision: Revision) -> list[_Indexed]:
    if revision.published_at:
        return _published_index(revision.pk, revision.published_at)
    content = queries.valid_content(revision)
    return list(_index(content)) if content else []


@lru_cache(maxsize=64)
def _published_index(pk: int, published_at: datetime) -> list[_Indexed]:
    return list(_index(queries.published_content(pk, published_at)))


def _index(content: rating.Revision) -> Iterator[_Indexed]:
    table = parameters(content)
    for clause in clauses_of(content):
        typed = [each for each in clause.entry.lines if each.strip()] if clause.entry else []
        figures = [[table[name] for name in figures_in(each)] for each in typed]
        figures += [[]] * (len(clause.lines) - len(figures))
        lines, passages = list(nested(clause.lines)), []
        for index, each in enumerate(lines):
            end = next(
                (i for i in range(index + 1, len(lines)) if lines[i].depth <= each.depth), None
            )
            values = [f"{plain(e.value):f}" for e in figures[index] if isinstance(e.value, Decimal)]
            fields = tuple(f"{e.path}." for under in figures[index:end] for e in under)
            passages.append(
                _Passage(each.line, _searchable("|".join([str(each.line), *values])), fields)
            )
        own = f"clauses.{clause.key}." if clause.entry else f"{clause.key}."
        fields = (own, *(f"{each.path}." for line in figures for each in line))
        yield _Indexed(clause, _searchable(clause.citation), fields, passages)


def clauses_with(revision: Revision, words: Sequence[str]) -> Iterator[Found]:
    """Those that have every word, with the lines that have any."""
    wanted = [*map(_searchable, words)]
    for each in _index_of(revision):
        whole = "|".join([each.haystack, *(passage.haystack for passage in each.passages)])
        if all(word in whole for word in wanted):
            lines = [e.line for e in each.passages if any(word in e.haystack for word in wanted)]
            yield Found(each.clause, lines)


def events_about(word: str) -> Q:
    """The changes to a figure that has that name, or that a clause prints under that word."""
    wanted, revisions = _searchable(word), {e.audit_subject: e for e in Revision.objects.all()}

    @cache
    def is_called_so(label: tuple[str, ...]) -> bool:
        with translation.override("ja"):
            return wanted in _searchable(describe_label(label))

    @cache
    def fields_in(subject: str) -> tuple[str, ...]:
        fields: set[str] = set()
        for each in _index_of(revisions[subject]) if subject in revisions else ():
            fields.update(each.fields if wanted in each.haystack else ())
            fields.update(f for e in each.passages if wanted in e.haystack for f in e.fields)
        return tuple(fields)

    events = Event.objects.filter(kind=Revision._meta.label_lower)
    found = [
        pk
        for pk, subject, changes in events.values_list("pk", "subject", "changes").iterator()
        if wanted
        and any(
            is_called_so(tuple(each["label"]))
            or any(wanted in _searchable(text or "") for text in (each["old"], each["new"]))
            or f"{each['field']}.".startswith(fields_in(subject))
            for each in changes
        )
    ]
    return Q(pk__among=found)
