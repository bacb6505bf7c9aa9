"""What differs between two documents of a revision, figure by figure."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from audit.trail import Change

from .rating.needs import FUELS
from .rating.values import Spec
from .rows import Document

# Sections whose keys are the user's own, so that a key is never mistaken for a field's name.
_KEYED = ("adjustments", "contract_types", "clauses", "seasons", "by_ampere")


def flatten(value: Any, path: str = "") -> Iterator[tuple[str, str]]:
    """Each leaf under its dotted path. Lists count from 1; a list of words is one leaf."""
    if isinstance(value, list) and not any(isinstance(item, dict) for item in value):
        yield path, " ".join(map(str, value))
    elif isinstance(value, dict | list):
        for key, child in value.items() if isinstance(value, dict) else enumerate(value, 1):
            yield from flatten(child, f"{path}.{key}" if path else str(key))
    else:
        yield path, "null" if value is None else str(value)


def changes_between(before: Document, after: Document) -> list[Change]:
    old, new = dict(flatten(before)), dict(flatten(after))
    return [
        Change(field=path, label=label_of(path), old=old.get(path), new=new.get(path))
        for path in new | old
        if old.get(path) != new.get(path)
    ]


def label_of(path: str) -> list[str]:
    """A path's steps as English names, which the catalogue translates."""
    steps = path.split(".")
    return [
        step if parent in _KEYED else _titles().get(step, step)
        for parent, step in zip(["", *steps], steps, strict=False)
    ]


@cache
def _titles() -> dict[str, str]:
    titles, specs = dict(FUELS), [Spec]
    while specs:
        spec = specs.pop()
        specs += spec.__subclasses__()
        for name, field in spec.model_fields.items():
            if field.title:
                titles[field.alias or name] = field.title
    return titles
