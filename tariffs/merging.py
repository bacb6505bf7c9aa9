"""Making one document's change in another, which keeps whatever the change does not touch."""

from collections.abc import Mapping
from difflib import SequenceMatcher
from typing import Any, NamedTuple

from legal.citing import cited_in
from legal.outline import with_kinds_kept
from legal.placing import rearranged, with_moves
from legal.provisions import Provisions
from legal.renaming import keys_within, renamed, strangers
from tabular.messages import Message, message

from .files import KEYED
from .outlines import provisions_of, with_provisions
from .rows import Document

_ABSENT: Any = object()
_WORDING = ("name", "title", "text", "assumed")
_ROW_IDENTITY = ("name", "season", "up_to", "up_to_hours")

_Path = tuple[str, ...]


class LeftOut(NamedTuple):
    path: str
    cause: Message


class Merged(NamedTuple):
    document: Document
    left_out: list[LeftOut]


def merge(before: Document, after: Document, own: Document, *, insist: bool = True) -> Merged:
    """`own` with what changed from `before` to `after`.

    Where `own` has a third figure, the new one replaces it only if `insist` is set.
    """
    merger, ours = _Merger(insist), provisions_of(own)
    # Within one document, where nothing is insisted on, a key never changes its meaning.
    keys = keys_within(ours, provisions_of(before), provisions_of(after)) if insist else {}
    before, after = (with_provisions(e, renamed(provisions_of(e), keys)) for e in (before, after))
    old, new = provisions_of(before), provisions_of(after)
    cited = {key for _, key in _citations(new) - _citations(old)}
    for key in strangers(old, new, ours) if insist else ():
        if key in cited or key not in new:
            cause = message("Here this key is another clause's.")
            merger.left_out.append(LeftOut(f"clauses.{key}", cause))
        if key not in new:
            before = _without(before, key)
    document = merger.merge((), *map(_unplaced, (before, after, own)))
    placed = with_moves(*map(provisions_of, (before, after, own, document)))
    document = with_provisions(document, with_kinds_kept(ours, placed))
    document = merger.keep_to_own_types(document, own)
    return Merged(document, [_as_in_source(each, keys) for each in merger.left_out])


def _citations(provisions: Provisions) -> set[tuple[str, str]]:
    return {(key, e.key) for key, each in provisions.items() for e in cited_in({key: each})}


def _as_in_source(left_out: LeftOut, keys: Mapping[str, str]) -> LeftOut:
    steps = left_out.path.split(".")
    if steps[0] == "clauses" and steps[1:]:
        steps[1] = next((key for key, other in keys.items() if other == steps[1]), steps[1])
    return left_out._replace(path=".".join(steps))


def _without(document: Document, key: str) -> Document:
    provisions = provisions_of(document)
    rest = {name: each for name, each in provisions.items() if name != key}
    return with_provisions(document, rearranged(provisions, rest))


def _unplaced(document: Document) -> Document:
    """Two documents have different neighbours for one clause, so places are merged apart."""
    provisions = provisions_of(document)
    return with_provisions(document, {k: each._replace(after="") for k, each in provisions.items()})


class _Merger:
    def __init__(self, insist: bool) -> None:
        self.insist = insist
        self.left_out: list[LeftOut] = []

    def merge(self, path: _Path, before: Any, after: Any, own: Any) -> Any:
        if after in (before, own):
            return own
        if own == before:
            return after
        if own is _ABSENT and not _is_section(path):
            return self._leave(path, own, message("This document does not have it."))
        if after is _ABSENT and _is_section(path[:-1]):
            return self._replace(path, after, own)
        present = [each for each in (before, after, own) if each is not _ABSENT]
        if all(isinstance(each, dict) for each in present):
            parts: list[Any] = [{} if each is _ABSENT else each for each in (before, after, own)]
            return self._merge_keys(path, *parts) or _ABSENT
        if any(isinstance(each, dict | list) for each in present):
            return self._merge_rows(path, before, after, own)
        if path[-1] in _WORDING:
            cause = message("This document has wording of its own here.")
            return _patch(before, after, own) or self._leave(path, own, cause)
        return self._replace(path, after, own)

    def _merge_keys(self, path: _Path, before: Document, after: Document, own: Document) -> Any:
        kinds = {each.get("kind") for each in (after, own)} | {before.get("kind", own.get("kind"))}
        if len(kinds) > 1 and path[:1] != ("clauses",):
            return self._leave(path, own, message("Here this key is another kind of adjustment."))
        merged = {
            key: self.merge(
                (*path, key), *(each.get(key, _ABSENT) for each in (before, after, own))
            )
            for key in own | after
        }
        return {key: value for key, value in merged.items() if value is not _ABSENT}

    def _merge_rows(self, path: _Path, before: Any, after: Any, own: Any) -> Any:
        if not _rows_correspond(before, after, own):
            return self._leave(path, own, message("This document lays it out differently."))
        rows = enumerate(zip(before, after, own, strict=True), 1)
        return [self.merge((*path, str(number)), *row) for number, row in rows]

    def _replace(self, path: _Path, after: Any, own: Any) -> Any:
        if self.insist:
            return after
        return self._leave(path, own, message("It has been revised again since."))

    def _leave(self, path: _Path, own: Any, cause: Message) -> Any:
        self.left_out.append(LeftOut(".".join(path), cause))
        return own

    def keep_to_own_types(self, document: Document, own: Document) -> Document:
        """An adjustment for some contract types reaches only those that this document has."""
        types, earlier = document.get("contract_types", {}), own.get("adjustments", {})
        adjustments = dict(document.get("adjustments", {}))
        for key, entry in list(adjustments.items()):
            only = entry.get("only", [])
            lacking = [each for each in only if each not in types]
            if not lacking or only == earlier.get(key, {}).get("only"):
                continue
            cause = message(
                "This document lacks the contract types {keys}.", keys=" ".join(lacking)
            )
            if kept := [each for each in only if each in types]:
                limited = entry | {"only": kept}
                adjustments[key] = self._leave(("adjustments", key, "only"), limited, cause)
            else:  # an empty list would mean every type
                adjustments[key] = self._leave(("adjustments", key), earlier.get(key), cause)
        kept_adjustments = {key: entry for key, entry in adjustments.items() if entry}
        return document | {"adjustments": kept_adjustments} if adjustments else document


def _is_section(path: _Path) -> bool:
    """Of a revision, or of one of its transitional measures."""
    of_measure = len(path) == 3 and path[0] == "transitional"
    return (len(path) == 1 or of_measure) and path[-1] in KEYED


def _rows_correspond(*tables: Any) -> bool:
    if not all(isinstance(each, list) and isinstance(each[0], dict) for each in tables):
        return False
    return len({len(each) for each in tables}) == 1 and all(
        own.get(key) in (before.get(key), after.get(key))
        for before, after, own in zip(*tables, strict=True)
        for key in _ROW_IDENTITY
    )


def _patch(before: Any, after: Any, own: str) -> str | None:
    """Line by line, if each line that changes stands exactly once in `own`."""
    if _ABSENT in (before, after):
        return None
    old, new, text = before.split("\n"), after.split("\n"), f"\n{own}\n"
    for tag, start, end, new_start, new_end in SequenceMatcher(None, old, new, False).get_opcodes():
        if tag == "equal":
            continue
        # An insertion is found by the line before it or, at the top, by the line after.
        back, on = (0, 0) if tag != "insert" else (1, 0) if start else (0, 1)
        gone = "\n".join(["", *old[start - back : end + on], ""])
        put = "\n".join(["", *new[new_start - back : new_end + on], ""])
        if tag == "insert" and put in text:
            continue
        if gone not in text or text.find(gone) != text.rfind(gone):
            return None
        text = text.replace(gone, put)
    return text.strip()
