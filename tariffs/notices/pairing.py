"""A notice's figures, sorted into pairs and those that only one side has."""

from dataclasses import dataclass, field

from .alignment import Pair, align
from .caps import cap_figures
from .figures import Figure, figures_in
from .passages import Passage

_HEADINGS_ABOVE = 600  # characters of earlier rows in which a figure's heading may be


@dataclass
class Side:
    texts: list[str] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)
    alone: list[Figure] = field(default_factory=list)  # with no counterpart
    caps: list[Figure] = field(default_factory=list)


@dataclass
class Pairing:
    old: Side = field(default_factory=Side)
    new: Side = field(default_factory=Side)
    pairs: list[Pair] = field(default_factory=list)
    outside: list[Figure] = field(default_factory=list)  # in neither column

    @property
    def changed(self) -> list[Pair]:
        return [pair for pair in self.pairs if pair.is_changed]


def pair_up(passages: list[Passage | str], *, left_is_old: bool) -> Pairing:
    """`left_is_old` is for passages without headings."""
    result = Pairing()
    rows: list[tuple[list[Figure], list[Figure], bool]] = []
    above = ["", ""]
    for passage in passages:
        if isinstance(passage, str):
            result.outside += figures_in(passage)
            texts = [passage, passage]
        else:
            is_in_order = left_is_old if passage.left_is_old is None else passage.left_is_old
            texts = [passage.left, passage.right][:: 1 if is_in_order else -1]
            old, new = (list(figures_in(*each)) for each in zip(texts, above, strict=True))
            rows.append((old, new, passage.is_inferred))
            for side, text, figures in ((result.old, texts[0], old), (result.new, texts[1], new)):
                side.texts.append(text)
                side.figures += figures
        above = ["\n".join(each)[-_HEADINGS_ABOVE:] for each in zip(above, texts, strict=True)]
    for side in (result.old, result.new):
        side.caps = cap_figures(side.figures, side.texts)
    # A cap's sentences mirror those of the base price, and would be paired with them.
    taken = {*result.old.caps, *result.new.caps}
    for old, new, is_inferred in rows:
        pairs = align(*([each for each in side if each not in taken] for side in (old, new)))
        result.pairs += [Pair(*pair, is_inferred) for pair in pairs]
        taken.update(*pairs)
        result.old.alone += [each for each in old if each not in taken]
        result.new.alone += [each for each in new if each not in taken]
    return result
