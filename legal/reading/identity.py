"""Gives the clauses and items of a file that is read again the keys that they had."""

import hashlib
from collections.abc import Iterator, Sequence
from itertools import count

from ..items import Items, with_keys
from ..marks import plainly
from ..markup import TOKEN, Figure, item_mark, piece_of
from ..outline import Entry, Outline
from ..placing import SUPPLEMENT
from ..provisions import START, Kind, Provision
from ..setting import FigureWriter
from .matching import Traits, paired


def rekeyed(
    outline: Outline, earlier: Sequence[Outline], figure: FigureWriter
) -> tuple[dict[str, Provision], dict[str, str]]:
    """`earlier` has the nearest version first. With the clauses comes each one's new key."""
    found: dict[str, Entry] = {}
    for version in earlier:
        used = {each.key for each in found.values()}
        olds = {k: _traits(e, figure) for k, e in version.entries.items() if k not in used}
        news = {k: _traits(e, figure) for k, e in outline.entries.items() if k not in found}
        found |= {new: version.entries[old] for new, old in paired(olds, news).items()}
    taken = {key for version in earlier for key in version.entries}
    provisions, keys, last = {}, {}, START
    for name, entry in outline.entries.items():
        old = found.get(name)
        key = old.key if old else next(each for each in _fresh_keys(entry) if each not in taken)
        text = entry.provision.text
        if old:
            versions = (each.entries[key] for each in earlier if key in each.entries)
            had = [item for each in versions for item in each.items.by_key]
            text = with_keys(_with_item_keys(entry, old, figure), had)
        provisions[key] = entry.provision._replace(after=last, text=text)
        taken.add(key)
        keys[name] = last = key
    return provisions, keys


def _fresh_keys(entry: Entry) -> Iterator[str]:
    """Made from its words, so that none is the key of another clause that has long gone."""
    for attempt in count():
        words = f"{attempt} {entry.number} {entry.title} {entry.provision.text}"
        yield "c" + hashlib.sha256(words.encode()).hexdigest()[:7]


def _words(typed: str, figure: FigureWriter) -> str:
    """Without numbers and live references, which change when other clauses do."""
    return plainly(
        TOKEN.sub(lambda t: figure(p.name) if isinstance(p := piece_of(t), Figure) else "", typed)
    )


def _traits(entry: Entry, figure: FigureWriter) -> Traits:
    kind = Kind.ARTICLE if entry.kind == Kind.SCHEDULE else entry.kind
    under = plainly(entry.annex.label) if entry.annex else ""
    words = _words(entry.provision.text, figure)
    chapter = plainly(entry.under.title) if entry.under else ""
    title, number = plainly(entry.title), plainly(entry.number)
    return Traits(kind, title, words, number, under, chapter, entry.region == SUPPLEMENT)


def is_reworded(one: Entry, other: Entry, figure: FigureWriter) -> bool:
    def wording(entry: Entry) -> tuple[str, str]:
        return plainly(entry.title), _words(entry.provision.text, figure)

    return wording(one) != wording(other)


def _with_item_keys(entry: Entry, old: Entry, figure: FigureWriter) -> str:
    def traits(items: Items) -> dict[str, Traits]:
        return {
            key: Traits(
                "item",
                "",
                _words(each.words, figure),
                str(each.mark),
                _words(each.parent.words, figure) if each.parent else "",
            )
            for key, each in items.by_key.items()
        }

    pairs, lines = paired(traits(old.items), traits(entry.items)), []
    for typed in entry.lines:
        mark = item_mark(typed)
        keyed = mark and str(mark._replace(key=pairs.get(mark.key, "")))
        lines.append(typed.replace(str(mark), keyed, 1) if keyed else typed)
    return "\n".join(lines)
