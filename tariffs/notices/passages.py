"""A notice as pairs of texts that say the same thing before and after the change."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import combinations
from typing import NamedTuple

from .figures import bigrams, figures_in, likeness, masked
from .layout import Block, Sides, Table, clean, heads_old, is_header, is_mark, is_nothing

_LONGEST_COLUMN = 150  # lines on a page
_ALIKE = 0.5
_LABELLED = re.compile(r"(\W*\w{1,4}[:】)\]>])\s*(.+)")


class Passage(NamedTuple):
    left: str
    right: str
    left_is_old: bool | None  # as the headings have it
    is_inferred: bool = False  # the columns were told apart only by their repeating each other


def passages_in(blocks: Iterable[Block]) -> list[Passage | str]:
    """A string is text that belongs to neither side."""
    reader = _Reader()
    for block in blocks:
        reader.take(block)
    reader.flush()
    return reader.found


class _Reader:
    def __init__(self) -> None:
        self.found: list[Passage | str] = []
        self.lines: list[str] = []
        self.header: list[bool | None] = []
        self.tax_notes = ["", ""]  # 税込 and 税抜, where the two headings differ in that

    @property
    def left_is_old(self) -> bool | None:
        return next((each for each in self.header if each is not None), None)

    def take(self, block: Block) -> None:
        if isinstance(block, Table):
            self.take_table([[clean(cell) for cell in row] for row in block.rows])
        elif isinstance(block, Sides):
            self.add(clean(block.left), clean(block.right))
        elif is_mark(block):
            self.flush()
        elif passage := _with_arrow(clean(block)) or self.side_by_side(block):
            self.flush()
            self.found.append(passage)
        else:
            self.lines += clean(block).splitlines()

    def side_by_side(self, line: str) -> Passage | None:
        """Under headings, columns may be parted by spaces alone."""
        cells = [clean(each) for each in re.split(r"\s{2,}", line.strip()) if not is_mark(each)]
        if not self.header or len(cells) != 2:
            return None
        left, right = map(masked, cells)
        is_pair = len(left) > 3 and likeness(bigrams(left), bigrams(right)) >= _ALIKE
        return Passage(cells[0], cells[1], self.left_is_old, True) if is_pair else None

    def take_table(self, rows: list[list[str]]) -> None:
        rows = [row for row in rows if not all(is_mark(cell) or not cell for cell in row)]
        columns = self.columns_of(rows)
        for row in rows:
            if is_header(row):
                self.flush()
                self.header = list(map(heads_old, row))
                columns = self.headed_columns()
                notes = ["".join(re.findall("税[込抜別]", row[at])) for at in columns]
                self.tax_notes = [
                    f"({each})\n" if all(notes) and len(set(notes)) > 1 else "" for each in notes
                ]
            elif columns and columns[1] < len(row):
                # A heading may span several cells. Those before both columns label the row.
                label, span = row[: columns[0]], columns[1] - columns[0]
                left, right = (_joined(label + row[at : at + span]) for at in columns)
                self.add(left, right)
            else:
                self.lines += " ".join(row).strip().splitlines()

    def headed_columns(self) -> tuple[int, int]:
        left, right = sorted((self.header.index(True), self.header.index(False)))
        return left, right

    def columns_of(self, rows: list[list[str]]) -> tuple[int, int] | None:
        """Without a heading, the two columns that resemble each other, if any do."""
        width = min(map(len, rows), default=0)
        if width > 2 and width == len(self.header):
            return self.headed_columns()
        texts = [masked("\n".join(row[at] for row in rows)) for at in range(min(width, 6))]
        score, columns = max(
            (
                (likeness(bigrams(texts[one]), bigrams(texts[other])), (one, other))
                for one, other in combinations(range(len(texts)), 2)
                if texts[one]
            ),
            default=(0, None),
        )
        return columns if score >= _ALIKE else None

    def add(self, left: str, right: str) -> None:
        self.flush()
        left, right = self.tax_notes[0] + _unmarked(left), self.tax_notes[1] + _unmarked(right)
        self.found.append(Passage(left, right, self.left_is_old))

    def flush(self) -> None:
        self.found += _labelled(self.lines, self.left_is_old)
        self.lines = []


def _with_arrow(line: str) -> Passage | None:
    """基本料金 891円 → 935円: the words before the figures are those of both sides."""
    before, *after = re.split(" ?[→⇒] ?", line)
    old, new = list(figures_in(before)), list(figures_in("".join(after)))
    if len(after) != 1 or not old or not new or new[0].start:
        return None
    return Passage(before, before[: old[-1].start] + after[0], True)


def _joined(cells: list[str]) -> str:
    return " ".join(cell for cell in cells if cell and not is_mark(cell))


def _unmarked(text: str) -> str:
    return "\n".join(line for line in text.split("\n") if not (is_mark(line) or is_nothing(line)))


def _labelled(lines: list[str], left_is_old: bool | None) -> Iterator[Passage | str]:
    """Text in which 変更前 and 変更後 each head a part of their own."""
    parts: list[tuple[bool | None, list[str]]] = [(None, [])]
    for line in lines:
        found = _LABELLED.fullmatch(line)
        if (is_old := heads_old(line)) is not None:
            parts.append((is_old, []))
        elif found and (is_old := heads_old(found[1])) is not None:
            parts.append((is_old, [found[2]]))
        else:
            parts[-1][1].append(line)
    while parts:
        is_old, part = parts.pop(0)
        if is_old is not None and parts and parts[0][0] != is_old:
            other = parts.pop(0)[1]
            if part:
                yield Passage(_unmarked("\n".join(part)), _unmarked("\n".join(other)), is_old)
            else:
                left_is_old = is_old
                yield from _in_sequence(other, is_old)
        else:
            yield from _in_sequence(part, left_is_old)


def _in_sequence(lines: list[str], left_is_old: bool | None) -> Iterator[Passage | str]:
    """Text copied from a PDF has each page's columns one after the other."""
    shapes = list(map(masked, lines))
    spans: list[tuple[int, int]] = []
    at = 0
    while at < len(lines):
        if repeat := _repeat(shapes, at):
            spans.append((at, repeat[0]))
            at = repeat[1]
        else:
            at += 1
    starts = [start for start, _ in spans] + [len(lines)]
    yield from _one_sided(lines[: starts[0]])
    for (start, middle), end in zip(spans, starts[1:], strict=True):
        left, right = lines[start:middle], lines[middle:end]
        # “なし” at the very end answers text that the left column has, or that follows the pair.
        tail = _best_end(shapes, start, middle)[1] if is_nothing(right[-1]) else end
        right, rest = lines[middle:tail], lines[tail:end]
        yield Passage(_unmarked("\n".join(left)), _unmarked("\n".join(right)), left_is_old, True)
        yield from _one_sided(rest)


def _one_sided(lines: list[str]) -> Iterator[Passage | str]:
    text = _unmarked("\n".join(lines))
    if text and is_nothing(lines[-1]):
        yield Passage(text, "", False)
    elif text and is_nothing(lines[0]):
        yield Passage("", text, True)
    elif text:
        yield text


def _repeat(shapes: list[str], start: int) -> tuple[int, int] | None:
    """Where the lines from `start` begin again, and where that repetition ends."""
    if len(first := shapes[start]) < 2:
        return None
    middles = [
        at
        for at in range(start + 1, min(len(shapes), start + _LONGEST_COLUMN))
        if shapes[at] == first or (len(first) > 25 and shapes[at][:25] == first[:25])
    ]
    scored = [(*_best_end(shapes, start, at), at) for at in middles[:8]]
    score, end, middle = max(scored, default=(0, 0, 0))
    return (middle, end) if score > 0 else None


def _best_end(shapes: list[str], start: int, middle: int) -> tuple[int, int]:
    """The score is above nought where more than half of the wording is shared."""
    unmatched: Counter[str] = Counter()
    for shape in shapes[start:middle]:
        unmatched.update(bigrams(shape))
    left = unmatched.total()
    score = -left
    best = (score, middle + 1)
    for at in range(middle, min(len(shapes), middle + _LONGEST_COLUMN)):
        line = bigrams(shapes[at])
        shared = line & unmatched
        unmatched.subtract(shared)
        score += 4 * shared.total() - line.total()
        if score > best[0]:
            best = (score, at + 1)
        left -= shared.total()
        if score + 3 * left <= best[0]:  # no later line can make up for these
            break
    return best
