"""Which clause of one revision is to be read beside which clause of another."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from legal.markup import figures_in
from legal.placing import moved_between
from legal.text import Line

from ..rating.adjustments import Adjustment
from ..rating.contract_types import ContractType
from ..rating.parameters import ENTRY_SECTIONS, parameters
from ..rating.revisions import Revision
from ..rating.values import Spec
from .clauses import (
    PrintedClause,
    clauses_of,
    end_of_region,
    own_clauses,
    standard_clause,
    with_standard_wording,
)
from .gas_form import in_gas_form
from .wording import parts_of


class Counterparts(NamedTuple):
    before: PrintedClause | None
    after: PrintedClause | None
    # Lines whose change the revisions' own clauses show already.
    shown_before: frozenset[Line] = frozenset()
    shown_after: frozenset[Line] = frozenset()

    @property
    def clause(self) -> PrintedClause:
        clause = self.after or self.before
        assert clause is not None
        return clause


class _Side:
    def __init__(self, content: Revision) -> None:
        self.content = content
        self.parts = parts_of(content)
        self.own = own_clauses(content)
        self.clauses = clauses = in_gas_form(with_standard_wording(content), content)
        self.standard = {each.key: each for each in clauses if each.is_standard}
        self.written = {each.key: each for each in clauses if not each.is_standard}
        table = parameters(content)
        self.values = {each.path: each.value for each in table.values()}
        self.values |= {  # what a measure removes is a setting, though not a parameter
            f"transitional.{number}.{section}.{key}": "removed"
            for number, measure in enumerate(content.transitional, 1)
            for section in ENTRY_SECTIONS
            for key, entry in getattr(measure, section).items()
            if entry is None
        }
        self.quoted = {
            table[name].path for each in content.clauses.values() for name in figures_in(each.text)
        }

    def settings(self, path: str | None) -> dict[str, Any]:
        """A part's values by their place in it, without the prices that are worked out."""
        return {
            place.removeprefix(f"{path}."): value
            for place, value in self.values.items()
            if place.startswith(f"{path}.") and not place.endswith("_with_tax")
        }

    def prints(self, path: str | None, place: str) -> bool:
        full = f"{path}.{place}"
        return path in self.standard or full in self.quoted or full not in self.values

    def conditions(self, path: str | None) -> PrintedClause | None:
        """A part in standard wording, titled so as not to be taken for the clause itself."""
        if path is None:
            return None
        clause = standard_clause(path, self.parts[path], self.content)
        return clause._replace(title=f"{clause.title}の算定条件")

    def lines_with(self, path: str, others: dict[str, Any]) -> frozenset[Line]:
        """The part's lines if some fields were the other side's: those that they leave alone."""
        part = self.parts[path]
        fields = {name: getattr(part, name) for name in type(part).model_fields}
        mixed = part.model_construct(**fields | others)  # a copy would keep cached properties
        return frozenset(standard_clause(path, mixed, self.content).lines)

    def covered(self, adjustment: Adjustment | None) -> set[str]:
        return {key for key in self.content.contract_types if adjustment and adjustment.covers(key)}


def counterparts(before: Revision | None, after: Revision) -> list[Counterparts]:
    if before is None:
        return [Counterparts(None, clause) for clause in in_gas_form(clauses_of(after), after)]
    old, new = _Side(before), _Side(after)
    found = list(_with_moves_shown(_written_pairs(old, new), old, new))
    for old_path, new_path in _part_pairs(old, new):
        standard = Counterparts(old.standard.get(old_path or ""), new.standard.get(new_path or ""))
        rewritten = Counterparts(
            old.written.get(old.own.get(old_path or "", "")),
            new.written.get(new.own.get(new_path or "", "")),
        )
        if any(standard) and rewritten in found:  # a clause took over from standard wording
            found.remove(rewritten)
            standard = Counterparts(
                standard.before or rewritten.before, standard.after or rewritten.after
            )
        found += [standard] if any(standard) else []
        found += _unstated(old, old_path, new, new_path)
    return _in_order(found, old, new)


def _in_order(found: list[Counterparts], old: _Side, new: _Side) -> list[Counterparts]:
    """As the new text has them. What has gone stands after the clause that it followed."""
    now = {each.key: at for at, each in enumerate(new.clauses)}
    kept = {
        e.before.key: now[e.after.key] for e in found if e.before and e.after and e.after.key in now
    }
    places, last = {}, -1
    for at, each in enumerate(old.clauses):
        last = kept.get(each.key, last)
        places[each.key] = last, at + 1

    def place(pair: Counterparts) -> tuple[int, int]:
        if pair.after and pair.after.key in now:
            return now[pair.after.key], 0
        if not pair.after and pair.clause.key in places:
            return places[pair.clause.key]
        return end_of_region(new.clauses, pair.clause.region) - 1, len(places) + 1

    return sorted(found, key=place)


def _written_pairs(old: _Side, new: _Side) -> Iterator[Counterparts]:
    """By key, whatever the numbers. A clause under a new key is known by its title or text."""
    left, right = dict(old.written), dict(new.written)
    marks: tuple[Callable[[PrintedClause], str], ...] = (
        lambda clause: clause.key,
        lambda clause: clause.title,
        lambda clause: clause.text,
    )
    for mark in marks:
        known = {mark(clause): key for key, clause in left.items() if mark(clause)}
        for key, clause in list(right.items()):
            if (earlier := known.pop(mark(clause), None)) is not None:
                yield Counterparts(left.pop(earlier), right.pop(key))
    yield from (Counterparts(clause, None) for clause in left.values())
    yield from (Counterparts(None, clause) for clause in right.values())


def _with_moves_shown(
    pairs: Iterator[Counterparts], old: _Side, new: _Side
) -> Iterator[Counterparts]:
    """What moves and keeps its number would show no change, so it goes and comes."""
    kept = old.written.keys() & new.written.keys()
    moved = moved_between(*([key for key in side.written if key in kept] for side in (old, new)))
    for pair in pairs:
        before, after = pair[:2]
        if before and after and after.key in moved and before.number == after.number:
            yield from (Counterparts(before, None), Counterparts(None, after))
        else:
            yield pair


def _part_pairs(old: _Side, new: _Side) -> list[tuple[str | None, str | None]]:
    pairs: list[tuple[str | None, str | None]] = []
    for path in new.parts:
        earlier = [each for each in old.parts if _continues(old, each, new, path)]
        pairs += [(each, path) for each in earlier] or [(None, path)]
    continued = {path for path, _ in pairs}
    return pairs + [(path, None) for path in old.parts if path not in continued]


def _continues(old: _Side, old_path: str, new: _Side, new_path: str) -> bool:
    """Under the same key, or under another for the same customers, as when two are merged."""
    if old_path == new_path:
        return True
    first, second = old.parts[old_path], new.parts[new_path]
    if isinstance(first, ContractType) and isinstance(second, ContractType):
        return first.name == second.name and old_path not in new.parts and new_path not in old.parts
    if isinstance(first, Adjustment) and isinstance(second, Adjustment):
        left = old.covered(first) - new.covered(new.parts.get(old_path))
        joined = new.covered(second) - old.covered(old.parts.get(new_path))
        return (first.kind, first.label) == (second.kind, second.label) and bool(left & joined)
    return False


def _is_merger(old: _Side, new: _Side, new_path: str | None) -> bool:
    """Whether several adjustments became this one, for the same customers as they had together."""
    merged = new.parts.get(new_path or "")
    if not (new_path and isinstance(merged, Adjustment)):
        return False
    sources = {path for path in old.parts if _continues(old, path, new, new_path)}
    customers = {key for path in sources for key in old.covered(old.parts[path])}
    gone = sources - {new_path}
    return bool(gone) and gone.isdisjoint(new.parts) and customers == new.covered(merged)


def _unstated(
    old: _Side, old_path: str | None, new: _Side, new_path: str | None
) -> Iterator[Counterparts]:
    """Standard wording for the changes to a part that its own clause does not refer to."""
    before, after = old.settings(old_path), new.settings(new_path)
    first, second = old.parts.get(old_path or ""), new.parts.get(new_path or "")
    fields = {
        place.partition(".")[0]
        for place in before | after
        if before.get(place) != after.get(place)
        and not (old.prints(old_path, place) and new.prints(new_path, place))
    }
    if (first is None or second is None) and isinstance(part := first or second, Spec):
        # The clause that comes or goes with the part says what it is, and defaults need no saying.
        fields &= part.to_document().keys() - {"kind", "name"}
    if _is_merger(old, new, new_path):
        fields.discard("only")
    if not fields:
        return
    pair = Counterparts(old.conditions(old_path), new.conditions(new_path))
    if old_path and new_path and isinstance(first, Spec) and type(first) is type(second):
        pair = pair._replace(
            shown_before=old.lines_with(old_path, {n: getattr(second, n) for n in fields}),
            shown_after=new.lines_with(new_path, {n: getattr(first, n) for n in fields}),
        )
    yield pair
