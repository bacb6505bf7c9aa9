"""What a reading finds, and a revision's document with the proposals made."""

from collections.abc import Iterable, Mapping
from copy import deepcopy
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

from tabular.messages import Message

from ..rating.rounding import plain
from .figures import Figure


class Proposal(NamedTuple):
    path: str
    before: str | None
    after: str | None
    old_words: str
    new_words: str
    along: Mapping[str, Any] = {}  # what must be set with it, by path


class Unread(NamedTuple):
    before: str | None
    after: str | None
    words: str
    reason: Message


@dataclass
class Reading:
    changes: list[Proposal] = field(default_factory=list)
    unread: list[Unread] = field(default_factory=list)
    mismatch: Message | None = None  # why the notice as a whole gives no proposals

    def leave(self, old: Figure | None, new: Figure | None, reason: Message) -> None:
        words = arrow(old.words if old else "", new.words if new else "")
        entry = Unread(old.text if old else None, new.text if new else None, words, reason)
        if entry not in self.unread:
            self.unread.append(entry)


def arrow(old: str, new: str) -> str:
    return " → ".join(filter(None, (old, new)))


def digits(value: Decimal) -> str:
    return f"{plain(value):f}"


def applied(document: dict[str, Any], proposals: Iterable[Proposal]) -> dict[str, Any]:
    """Raises LookupError if the document lacks the entry that a proposal changes."""
    document = deepcopy(document)
    for proposal in proposals:
        for path, value in {**proposal.along, proposal.path: proposal.after}.items():
            _put(document, path.split("."), deepcopy(value))
    return document


def _put(holder: Any, steps: list[str], value: Any) -> None:
    key = _key(holder, steps[0])
    if steps[1:]:
        is_optional_section = key in ("adjustments", "changeover")
        _put(holder.setdefault(key, {}) if is_optional_section else holder[key], steps[1:], value)
    elif value is None:
        holder.pop(key, None)
    else:
        holder[key] = value


def _key(holder: Any, step: str) -> Any:
    if isinstance(holder, list):
        return int(step) - 1
    return next((key for key in holder if str(key) == step), step)
