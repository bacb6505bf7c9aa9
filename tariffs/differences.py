"""What differs between two documents of a revision, figure by figure."""

import re
from collections.abc import Iterator
from typing import Any

from django.utils import translation
from django.utils.translation import gettext_noop

from audit.trail import WORD_SEPARATOR, Change
from legal.provisions import START

from .keys import choice_label, choices, titles
from .outlines import outline_of
from .rating.adjustments import KINDS
from .rows import Document, child

_RATES = ("rate", "rates", "surcharge", "loss_rate", "power_factor_flat", "at_zero_use")
# Texts, names and codes, which are shown as they are even if they look like numbers.
_VERBATIM = (
    *("name", "number", "title", "text", "reason", "assumed", "source"),
    *("series", "series_name", "option", "option_name"),
    *("value", "unit", "only", "season", "seasons", "after", "style", "article", "chapter"),
)
_NUMBERS = re.compile(r"-?[0-9]+(\.[0-9]+)?( -?[0-9]+(\.[0-9]+)?)*")
_THE_START = gettext_noop("(the start)")
_OPENING_LENGTH = 20
_WORDS = {
    "True": gettext_noop("yes"),
    "False": gettext_noop("no"),
    "half": gettext_noop("half"),
    "full": gettext_noop("full"),
    "null": gettext_noop("does not apply"),
}


def flatten(value: Any, path: str = "") -> Iterator[tuple[str, str]]:
    """Each leaf under its dotted path. Lists count from 1; a list of words is one leaf."""
    if isinstance(value, list) and not any(isinstance(item, dict) for item in value):
        yield path, " ".join(map(str, value))
    elif isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value, 1):
            yield from flatten(item, f"{path}.{key}" if path else str(key))
    else:
        yield path, "null" if value is None else str(value)


def changes_between(before: Document, after: Document) -> list[Change]:
    old, new = dict(flatten(before)), dict(flatten(after))
    paths = [path for path in new | old if old.get(path) != new.get(path)]
    if any(path.startswith("clauses.") for path in paths):
        before, after = with_numbers(before), with_numbers(after)
    changes = [
        Change(
            field=path,
            label=label_of(path, after if path in new else before),
            old=_shown(path, old.get(path), before),
            new=_shown(path, new.get(path), after),
        )
        for path in paths
    ]
    with translation.override(None):
        return [_with_notation(change) for change in changes]


def with_numbers(document: Document) -> Document:
    """For labels: as if every number were typed."""
    entries = outline_of(document).entries
    clauses = {
        key: clause | {"number": entries[key].label} if "after" in clause else clause
        for key, clause in document.get("clauses", {}).items()
    }
    return document | {"clauses": clauses}


def _shown(path: str, value: str | None, document: Document) -> str | None:
    """A clause's place is told by the name of the one before it."""
    is_place = value and path.startswith("clauses.") and path.endswith(".after")
    if is_place and value == START:
        return _THE_START
    clause = document["clauses"].get(value) if is_place else None
    return _name_of("clauses", str(value), clause) if clause else value


def label_of(path: str, document: Document) -> list[str]:
    """A path's steps: entries by their own names, keys by English ones that are translated."""
    label, parent = [], ""
    holder: Any = document
    for step in path.split("."):
        holder = child(holder, step)
        name = _name_of(parent, step, holder if isinstance(holder, dict) else {})
        label.append(name or titles().get(f"{parent}.{step}") or titles().get(step, step))
        parent = "" if name else step  # a user's key is never mistaken for a section
    return label


def _name_of(section: str, key: str, entry: Document) -> str:
    match section:
        case "adjustments" if entry.get("kind") in KINDS:
            return str(entry.get("name") or KINDS[entry["kind"]].standard_name)
        case "clauses":
            heading = f"{entry.get('number', '')} {entry.get('title', '')}".strip()
            return heading or _opening(entry.get("text", "")) or key
        case "adjustments" | "contract_types" | "values" | "seasons" | "bands" | "tables":
            return str(entry.get("name") or key)
        case "by_ampere":
            return f"{key}A"
    return ""


def _opening(text: str) -> str:
    """Names a clause with no heading, such as a cover, by its words before any markup."""
    words = re.split(r"[\n{|]", text.strip(), maxsplit=1)[0].strip()
    return words if len(words) <= _OPENING_LENGTH else f"{words[:_OPENING_LENGTH]}…"


def _with_notation(change: Change) -> Change:
    key = change["field"].rpartition(".")[2]
    values = [each for each in (change["old"], change["new"]) if each is not None]
    if key == "after" and _THE_START in values:
        change["notation"] = "words"
    if key in _VERBATIM:
        return change
    if all(_NUMBERS.fullmatch(each) for each in values):
        change["notation"] = "rate" if key in _RATES else "number"
    elif key in choices() or all(each in _WORDS for each in values):
        change["notation"] = "words"
        change["old"], change["new"] = _words(key, change["old"]), _words(key, change["new"])
    return change


def _words(key: str, value: str | None) -> str | None:
    if value is None:
        return None
    return WORD_SEPARATOR.join(
        _WORDS.get(each) or choice_label(key, each) for each in value.split()
    )
