"""One clause under two keys, where documents have given one key to different clauses."""

import re
from collections.abc import Mapping
from itertools import count

from .markup import TOKEN, Reference, piece_of
from .provisions import PLACEHOLDER, Provision, Provisions

_LONGEST_STEM = 56  # so that a key with its ending is still a code


def with_references_renamed(text: str, keys: Mapping[str, str]) -> str:
    def typed(token: re.Match[str]) -> str:
        piece = piece_of(token)
        if isinstance(piece, Reference) and piece.key in keys:
            return str(piece._replace(key=keys[piece.key]))
        return token[0]

    return TOKEN.sub(typed, text)


def renamed(provisions: Provisions, keys: Mapping[str, str]) -> dict[str, Provision]:
    return {
        keys.get(key, key): each._replace(
            after=keys.get(each.after, each.after), text=with_references_renamed(each.text, keys)
        )
        for key, each in provisions.items()
    }


def _signs(key: str, *versions: Provisions) -> set[tuple[str, str]]:
    """What a clause is known by, beside its key."""
    return {
        (name, words)
        for each in versions
        if key in each
        for name, words in (("title", each[key].title), ("text", each[key].text))
        if words
    }


def strangers(before: Provisions, after: Provisions, own: Provisions) -> list[str]:
    """The keys that `own` has for a clause with another title and text."""
    return [
        key
        for key in {**before, **after}
        if key in own and _signs(key, before, after).isdisjoint(_signs(key, own))
    ]


def keys_within(own: Provisions, before: Provisions, after: Provisions) -> dict[str, str]:
    """Other keys for strangers: the same clause's in `own`, or a free one for a new clause."""
    clashing, theirs = strangers(before, after, own), {**before, **after}
    free = {key: _signs(key, own) for key in own if key in clashing or key not in theirs}
    alike = {}
    for key in filter(before.__contains__, clashing):
        signs = _signs(key, before, after) - {("text", PLACEHOLDER)}
        alike[key] = [other for other, known in free.items() if signs & known]
    claimed = [other for others in alike.values() for other in others]
    keys = {key: e[0] for key, e in alike.items() if len(e) == 1 and claimed.count(e[0]) == 1}
    taken = {*own, *theirs}
    for key in clashing:
        if key not in keys and (key not in before or key in keys.values()):
            names = (f"{key[:_LONGEST_STEM]}-new{n if n > 1 else ''}" for n in count(1))
            keys[key] = next(name for name in names if name not in taken)
            taken.add(keys[key])
    return keys
