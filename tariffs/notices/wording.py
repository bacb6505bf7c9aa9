"""Changes that are in no figure. They are listed, and never made."""

import re
from collections.abc import Iterator

from tabular.messages import message

from .figures import Figure, masked
from .findings import Unread, arrow
from .pairing import Pairing

_OMISSION = re.compile(
    r"[(<〈《\[【]?[^\n。(<]{0,12}?[(<〈《\[【 ](?:中|省|以下)?略[)>〉》\]】]|^略$", re.M
)
_MARK = re.compile(r"^(?:(?:別表)?第?\d+[条.]?(?:の\d+)?(?=[ (])|\(\w{1,2}\)|\w(?= ))", re.M)
_NO_WORD = re.compile(r"[\s、,。・:()「」]")
_MOST_LISTED = 5
_SHOWN = 120  # characters


def changes_of_wording(pairing: Pairing) -> list[Unread]:
    found = list(dict.fromkeys(_changes(pairing)))
    reason = message("The wording differs, and no figure does. Only figures are read.")
    listed = [Unread(None, None, each, reason) for each in found[:_MOST_LISTED]]
    if rest := found[_MOST_LISTED:]:
        more = message("The wording differs in {count} more places.", count=len(rest))
        listed.append(Unread(None, None, rest[0], more))
    return listed


def _changes(pairing: Pairing) -> Iterator[str]:
    old, new = pairing.old, pairing.new
    changed: list[Figure] = [*old.alone, *new.alone]
    changed += [each for pair in pairing.changed for each in (pair.old, pair.new)]
    if {each.value for each in old.caps} != {each.value for each in new.caps}:
        changed += old.caps + new.caps
    with_figures = {each.source for each in changed}
    for texts in zip(old.texts, new.texts, strict=True):
        if with_figures.isdisjoint(texts):
            was, now = map(_sentences, texts)
            if "".join(was) != "".join(now):
                gone, come = _only_in(was, now), _only_in(now, was)
                # The new side may leave out what stays.
                if come or (gone and not _OMISSION.search(texts[1])):
                    yield arrow(gone, come)
    for pair in pairing.pairs:
        is_beside_a_change = not with_figures.isdisjoint((pair.old.source, pair.new.source))
        if is_beside_a_change and not (pair.is_changed or pair.is_like_for_like):
            yield arrow(pair.old.words, pair.new.words)


def _sentences(text: str) -> dict[str, str]:
    """By their words alone: numbering, spaces and the spelling of a price may differ."""
    sentences = re.split(r"(?<=。)|\n", _MARK.sub("", _OMISSION.sub("", text)))
    return {key: each.strip() for each in sentences if (key := _NO_WORD.sub("", masked(each)))}


def _only_in(one: dict[str, str], other: dict[str, str]) -> str:
    return " ".join(each for key, each in one.items() if key not in other)[:_SHOWN]
