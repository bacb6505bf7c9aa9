"""The tariff file's keys, read from the specifications: their titles, choices and kinds."""

from collections.abc import Iterator
from functools import cache
from types import UnionType
from typing import Annotated, Any, NamedTuple, TypeVar, Union, get_args, get_origin

from django.utils.translation import gettext as _
from pydantic.fields import FieldInfo

from .rating.adjustments import KINDS
from .rating.revisions import Revision
from .rating.values import Labels, Spec

Note = TypeVar("Note")


class Key(NamedTuple):
    path: str
    info: FieldInfo
    parents: tuple[FieldInfo, ...] = ()

    @property
    def held(self) -> Any:
        return unwrapped(self.info.annotation)

    def note(self, kind: type[Note]) -> Note | None:
        """The last thing of that kind with which it, or what it holds, is annotated."""
        found = [each for each in _parts(self.info) if isinstance(each, kind)]
        return found[-1] if found else None


def keys_of(spec: type[Spec], path: str = "", parents: tuple[FieldInfo, ...] = ()) -> Iterator[Key]:
    """Those of a nested specification stand in its place, under dotted paths."""
    for name, info in spec.model_fields.items():
        key = Key(f"{path}{info.alias or name}", info, parents)
        if is_spec(key.held):
            yield from keys_of(key.held, f"{key.path}.", (*parents, info))
        else:
            yield key


def unwrapped(annotation: Any) -> Any:
    """The type under `Annotated` and `| None`."""
    while get_origin(annotation) in (Annotated, Union, UnionType):
        annotation = get_args(annotation)[0]
    return annotation


def is_spec(annotation: Any) -> bool:
    return (
        isinstance(annotation, type) and not get_origin(annotation) and issubclass(annotation, Spec)
    )


def _parts(annotation: Any) -> Iterator[Any]:
    yield annotation
    is_field = isinstance(annotation, FieldInfo)
    for each in (annotation.annotation, *annotation.metadata) if is_field else get_args(annotation):
        yield from _parts(each)


def _all_keys(spec: type[Spec]) -> Iterator[Key]:
    """The innermost first."""
    keys = [Key(info.alias or name, info) for name, info in spec.model_fields.items()]
    for key in keys:
        for inner in filter(is_spec, _parts(key.info)):
            yield from _all_keys(inner)
    yield from keys


@cache
def choices() -> dict[str, dict[str, str]]:
    """By key: the English name of each value, which the catalogue translates."""
    found = {"kind": {name: kind.title for name, kind in KINDS.items()}}
    for key in _all_keys(Revision):
        if labels := key.note(Labels):
            found[key.path] = found.get(key.path, {}) | labels.labels
    return found


def choice_label(key: str, value: str) -> str:
    label = choices().get(key, {}).get(value)
    return _(label) if label else value


@cache
def titles() -> dict[str, str]:
    """By path and by key. Where a key has several, a revision's own sections keep theirs."""
    by_key = {key.path: key.info.title for key in _all_keys(Revision) if key.info.title}
    by_path = {key.path: key.info.title for key in keys_of(Revision) if key.info.title}
    return choices()["weights"] | by_key | by_path
