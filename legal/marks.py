"""The numbers that articles and items bear: 第16条の2, 14-2., (1), イ, ①."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

Numbers = tuple[int, ...]  # 第16条の2 is (16, 2)

KANJI_DIGITS = "〇一二三四五六七八九"
NUMERAL = rf"\d{{1,9}}|[{KANJI_DIGITS}十百千]{{1,9}}"
_POWERS = {"千": 1000, "百": 100, "十": 10}
_WIDE = str.maketrans("0123456789", "０１２３４５６７８９")


def _run(first: str, count: int) -> str:
    return "".join(chr(ord(first) + step) for step in range(count))


def _roman(ones: str, five: str, ten: str) -> list[str]:
    units = ["", ones, ones * 2, ones * 3, ones + five, five]
    units += [five + ones, five + ones * 2, five + ones * 3, ones + ten]
    return [ten * (each // 10) + units[each % 10] for each in range(1, 40)]


_ALPHABETS: dict[str, list[str]] = {
    letters[0]: list(letters)
    for letters in (
        "イロハニホヘトチリヌルヲワカヨタレソツネナラムウヰノオクヤマケフコエテアサキユメミシヱヒモセス",
        "アイウエオカキクケコサシスセソタチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワ",
        "ｲﾛﾊﾆﾎﾍﾄﾁﾘﾇﾙｦﾜｶﾖﾀﾚｿﾂﾈﾅﾗﾑｳ",
        "ｱｲｳｴｵｶｷｸｹｺｻｼｽｾｿﾀﾁﾂﾃﾄﾅﾆﾇﾈﾉ",
        _run("①", 20) + _run("㉑", 15) + _run("㊱", 15),
        _run("⑴", 20),
        _run("Ⅰ", 12),
        _run("ⅰ", 12),
        *(_run(first, 26) for first in "aAａＡ"),
        _roman("i", "v", "x"),
        _roman("I", "V", "X"),
    )
}
LETTERS = "".join(sorted({each for letters in _ALPHABETS.values() for each in "".join(letters)}))
_BRANCHES = rf"(?:[-－‐―のノ](?:{NUMERAL}))*"
_MARK = re.compile(
    rf"(?P<prefix>[(（〔【<＜]?|[一-鿿]{{1,5}}?)"
    rf"(?P<numeral>{NUMERAL}|[ivx]+|[IVX]+|[{LETTERS}])(?P<inside>{_BRANCHES})"
    rf"(?P<suffix>[編章節款目条項号)）〕】>＞.．]?)(?P<outside>{_BRANCHES})"
)


def plainly(text: str) -> str:
    """Without what differs between two typists: width and spaces."""
    return "".join(unicodedata.normalize("NFKC", text).split())


def value_of(numeral: str) -> int:
    if numeral.isdecimal():
        return int(numeral)
    total = digits = 0
    for sign in numeral:
        if sign in KANJI_DIGITS:
            digits = digits * 10 + KANJI_DIGITS.index(sign)
        else:
            total, digits = total + (digits or 1) * _POWERS[sign], 0
    return total + digits


def _in_kanji(value: int) -> str:
    text = ""
    for sign, power in _POWERS.items():
        count, value = divmod(value, power)
        text += (_in_kanji(count) if count > 1 else "") + sign if count else ""
    return text + (KANJI_DIGITS[value] if value else "")


class Series(NamedTuple):
    """A way of counting, known by its first mark."""

    prefix: str
    first: str
    suffix: str
    joint: str = ""  # before a 枝番, if not the usual one
    narrow_tens: bool = False  # ９ is followed by 10

    @property
    def sample(self) -> str:
        return self.spell((1,))

    @property
    def family(self) -> str:
        """The same for series that a reader takes for one: (1), （１） and ⑴."""
        return self.sample if self.first in "①Ⅰⅰ" else plainly(self.sample)

    def numeral(self, value: int) -> str:
        if letters := _ALPHABETS.get(self.first):
            if value <= len(letters):
                return letters[value - 1]
            return f"({value})" if self.first == "⑴" else str(value)
        if self.first == "一":
            return _in_kanji(value)
        is_wide = self.first == "１" and not (self.narrow_tens and value > 9)
        return str(value).translate(_WIDE) if is_wide else str(value)

    def spell(self, numbers: Numbers) -> str:
        has_stop = self.suffix in (".", "．")
        counting = self._replace(first="1") if self.first in _ALPHABETS else self
        joint = self.joint or ("-" if has_stop else "の")
        branches = "".join(joint + counting.numeral(each) for each in numbers[1:])
        rest = branches + self.suffix if has_stop else self.suffix + branches
        return self.prefix + self.numeral(numbers[0]) + rest


class Mark(NamedTuple):
    series: Series
    numbers: Numbers

    def __str__(self) -> str:
        return self.series.spell(self.numbers)


def following(numbers: Numbers, branch: int = 0) -> Numbers:
    """The next number, or the next 枝番 of that depth."""
    if branch < len(numbers):
        return (*numbers[:branch], numbers[branch] + 1)
    return (*numbers, 2) if numbers else (1,)


@lru_cache(maxsize=8192)
def readings_of(text: str) -> tuple[Mark, ...]:
    """Each mark that it may be, the lowest first: イ starts イロハ and follows ア."""
    if not (match := _MARK.fullmatch("".join(text.split()))):
        return ()
    tail = match["inside"] + match["outside"]
    branches = [value_of(each) for each in re.findall(NUMERAL, tail)]
    marks = (
        Mark(Series(match["prefix"], first, match["suffix"], tail[:1]), (value, *branches))
        for first, value in _values(match["numeral"])
        if value
    )
    return tuple(sorted(marks, key=lambda mark: mark.numbers))


def _values(numeral: str) -> Iterator[tuple[str, int]]:
    if re.fullmatch(NUMERAL, numeral):
        first = "1" if numeral.isascii() else "１" if numeral.isdecimal() else "一"
        yield first, value_of(numeral)
    for first, letters in _ALPHABETS.items():
        if numeral in letters:
            yield first, letters.index(numeral) + 1


def series_of(sample: str) -> Series | None:
    return next((mark.series for mark in readings_of(sample) if mark.numbers == (1,)), None)
