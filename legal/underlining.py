"""Pairs the lines of two texts and underlines what differs: whole figures and whole phrases."""

import re
from collections.abc import Hashable, Iterator, Sequence
from difflib import SequenceMatcher
from itertools import groupby, product, zip_longest
from typing import NamedTuple

from .likeness import overlap, shared_start
from .text import Cell, Line, Run

_UNITS = (
    "円|銭|厘|%|％|パーセント|キロワット時|キロワット|キロボルトアンペア|アンペア|キロリットル|トン"
    "|立方メートル|kWh|kVA|kW|m3|m³|[かヶカ箇]月|年|月|日|時|分"
)
_DIGITS = r"\d+(?:[,.，．]\d+)*"
_FIGURE = re.compile(
    "(?:令和|平成)元年|"
    rf"(?:令和|平成|昭和|[▲△])?(?:{_DIGITS} ?(?:{_UNITS})(?: ?{_DIGITS} ?[銭厘月日分])*|{_DIGITS})"
)
# Japanese has no spaces. A word is taken with the kana that inflect it, but not with a particle.
_WORD = "(?:(?!令和|平成|昭和)[一-鿿々ァ-ヺーA-Za-z_])+[ぁ-ゖ]*?(?=[にのをはがでへ]?(?![ぁ-ゖ]))"
_MARK = r"[(（]\d+[)）]|[ァ-ヺ](?![ァ-ヺー一-鿿])"
_TOKEN = re.compile(rf"{_MARK}|{_FIGURE.pattern}|{_WORD}|[ぁ-ゖ]+|.", re.DOTALL)
_ITEM_MARK = re.compile(r"[(（]\w{1,3}[)）]|[①-⑳]|\w{1,2}[.．\s]")
_ALIKE = 0.4
# Matching takes time in proportion to both lengths. Past these, a stretch counts as rewritten.
_MOST_COMPARISONS = 250_000
_MOST_LINE_COMPARISONS = 2_500


class Pair(NamedTuple):
    before: Line | None
    after: Line | None

    @property
    def differs(self) -> bool:
        return not (self.before and self.after and self.before.texts == self.after.texts)


class _Placed(NamedTuple):
    """The same price under another table's title is not the same row."""

    line: Line
    under: str


def paired(before: Sequence[Line], after: Sequence[Line]) -> Iterator[Pair]:
    """Every line of both texts, in order, beside its counterpart if it has one."""
    first, second = [*_placed(before)], [*_placed(after)]
    keys = ([(each.line.texts, each.under) for each in side] for side in (first, second))
    for is_same, old, new in stretches(*keys):
        if is_same:
            yield from map(Pair, before[old], after[new])
        else:
            yield from (underlined(*pair) for pair in _by_likeness(first[old], second[new]))


def _placed(lines: Sequence[Line]) -> Iterator[_Placed]:
    above: list[Line] = []
    for each in lines:
        above = [other for other in above if other.indent < each.indent]
        title = above[-1].texts[0] if above and each.is_row else ""
        mark = _ITEM_MARK.match(title)
        yield _Placed(each, title[mark.end() if mark else 0 :].strip())
        above.append(each)


def underlined(before: Line | None, after: Line | None) -> Pair:
    if not (before and after and len(before.cells) == len(after.cells)):
        return Pair(before and _all_underlined(before), after and _all_underlined(after))
    old, new = zip(*map(_underlined_cells, before.texts, after.texts), strict=True)
    return Pair(before._replace(cells=old), after._replace(cells=new))


def _all_underlined(line: Line) -> Line:
    return line._replace(cells=tuple((Run(text, True),) for text in line.texts))


def _underlined_cells(before: str, after: str) -> tuple[Cell, Cell]:
    old, new = _tokens(before), _tokens(after)
    found = list(stretches(old, new))
    old_runs, new_runs = [], []
    for index, (is_same, in_old, in_new) in enumerate(found):
        text = "".join(old[in_old])
        # A comma or a particle left between two changes would cut one phrase into scraps.
        is_scrap = 0 < index < len(found) - 1 and re.fullmatch("[、・ぁ-ゖ]{1,2}", text)
        old_runs.append(Run(text, not is_same or bool(is_scrap)))
        new_runs.append(Run("".join(new[in_new]), not is_same or bool(is_scrap)))
    return _joined(old_runs), _joined(new_runs)


def _joined(runs: Sequence[Run]) -> Cell:
    alike = groupby((run for run in runs if run.text), lambda run: run.underlined)
    return tuple(Run("".join(run.text for run in group), marked) for marked, group in alike)


def _tokens(text: str) -> list[str]:
    return _TOKEN.findall(text)


def stretches(
    old: Sequence[Hashable], new: Sequence[Hashable]
) -> Iterator[tuple[bool, slice, slice]]:
    """Whether each stretch is the same in both, and where it lies in each."""
    head = shared_start(old, new)
    tail = shared_start(old[head:][::-1], new[head:][::-1])
    old_end, new_end = len(old) - tail, len(new) - tail
    if head:
        yield True, slice(head), slice(head)
    if (old_end - head) * (new_end - head) > _MOST_COMPARISONS:
        yield False, slice(head, old_end), slice(head, new_end)
    else:
        matcher = SequenceMatcher(None, old[head:old_end], new[head:new_end], autojunk=False)
        for tag, a, b, c, d in matcher.get_opcodes():
            yield tag == "equal", slice(head + a, head + b), slice(head + c, head + d)
    if tail:
        yield True, slice(old_end, None), slice(new_end, None)


def _by_likeness(before: Sequence[_Placed], after: Sequence[_Placed]) -> Sequence[Pair]:
    """The pairing, in order, with the most likeness. Lines that are like no other stand alone."""
    old, new = [each.line for each in before], [each.line for each in after]
    if len(old) == len(new) == 1 or not 0 < len(old) * len(new) <= _MOST_LINE_COMPARISONS:
        return [Pair(*pair) for pair in zip_longest(old, new)]
    old_words, new_words = [*map(_words, old)], [*map(_words, new)]
    best: dict[tuple[int, int], tuple[float, tuple[Pair, ...]]] = {}
    for i, j in product(range(len(old) + 1), range(len(new) + 1)):
        ways = []
        if i and j and len(old[i - 1].cells) == len(new[j - 1].cells):
            likeness = overlap(old_words[i - 1], new_words[j - 1])
            if likeness >= _ALIKE or old[i - 1].is_row:
                likeness += bool(before[i - 1].under) and before[i - 1].under == after[j - 1].under
                ways.append((best[i - 1, j - 1], likeness, Pair(old[i - 1], new[j - 1])))
        if j:
            ways.append((best[i, j - 1], 0, Pair(None, new[j - 1])))
        if i:
            ways.append((best[i - 1, j], 0, Pair(old[i - 1], None)))
        extended = ((score + gain, (*pairs, pair)) for (score, pairs), gain, pair in ways)
        best[i, j] = max(extended, key=lambda way: way[0], default=(0, ()))
    return best[len(old), len(new)][1]


def _words(line: Line) -> set[str]:
    """Each figure also counts as "a figure", so that lines alike but for figures are paired."""
    text = " ".join(line.texts)
    return {*_tokens(text), *_tokens(_FIGURE.sub("0", text))}
