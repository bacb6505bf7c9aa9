"""Word's automatic numbers, which a file holds only as rules for counting."""

import re
from collections import defaultdict
from string import ascii_lowercase, ascii_uppercase
from xml.etree.ElementTree import Element

from tabular.messages import message

from ..marks import KANJI_DIGITS, Series
from .source import Source, cleaned
from .word_parts import is_on, setting, whole

_FIRSTS = {
    "decimal": "1",
    "decimalHalfWidth": "1",
    "decimalFullWidth": "１",
    "decimalFullWidth2": "１",
    "decimalEnclosedCircle": "①",
    "decimalEnclosedCircleChinese": "①",
    "decimalEnclosedParen": "⑴",
    "japaneseCounting": "一",
    "chineseCounting": "一",
    "chineseCountingThousand": "一",
    "lowerRoman": "i",
    "upperRoman": "I",
}
_BY_DIGIT = ("ideographDigital", "japaneseDigitalTenThousand")
_LISTED = {
    "ideographTraditional": "甲乙丙丁戊己庚辛壬癸",
    "ideographZodiac": "子丑寅卯辰巳午未申酉戌亥",
}
_REPEATED = {  # these start again when they run out
    "aiueo": "ｱｲｳｴｵｶｷｸｹｺｻｼｽｾｿﾀﾁﾂﾃﾄﾅﾆﾇﾈﾉﾊﾋﾌﾍﾎﾏﾐﾑﾒﾓﾔﾕﾖﾗﾘﾙﾚﾛﾜｦﾝ",
    "aiueoFullWidth": (
        "アイウエオカキクケコサシスセソタチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワヲン"
    ),
    "iroha": "ｲﾛﾊﾆﾎﾍﾄﾁﾘﾇﾙｦﾜｶﾖﾀﾚｿﾂﾈﾅﾗﾑｳヰﾉｵｸﾔﾏｹﾌｺｴﾃｱｻｷﾕﾒﾐｼヱﾋﾓｾｽﾝ",
    "irohaFullWidth": (
        "イロハニホヘトチリヌルヲワカヨタレソツネナラムウヰノオクヤマケフコエテアサキユメミシヱヒモセスン"
    ),
    "lowerLetter": ascii_lowercase,
    "upperLetter": ascii_uppercase,
}
_LEVELS = 9
_MOST_REPEATS = 30


class Counters:
    def __init__(self, numbering: Element, styles: dict[str, Element], source: Source) -> None:
        self.source, self.styles = source, styles
        self.lists = {each.get("numId"): each for each in numbering.iterfind("num")}
        self.rules = {e.get("abstractNumId"): e for e in numbering.iterfind("abstractNum")}
        # Lists that share their rules share their count, until one says where to start.
        self.counts: dict[Element, dict[int, int]] = defaultdict(dict)
        self.restarted: dict[Element, set[int]] = defaultdict(set)

    def next(self, holders: list[Element]) -> tuple[str, list[Element]]:
        """A paragraph's number, from it and its styles, and what defines its level."""
        own = self.lists.get(setting(holders, "pPr/numPr/numId"))
        rules = self._rules_of(own)
        if own is None or rules is None:
            return "", []
        depth = _depth(holders, rules)
        level, counts = _level(own, rules, depth), self.counts[rules]
        restart = setting([own], f"lvlOverride[@ilvl='{depth}']/startOverride")
        restarted = self.restarted[own]
        # A list breaks into a running count only once.
        if restart and depth not in restarted and not (restarted and depth in counts):
            counts[depth] = whole(restart)
        else:
            counts[depth] = counts.get(depth, whole(setting(level, "start")) - 1) + 1
        if restart:
            restarted.add(depth)
        for above in range(depth):  # a level that is skipped has used up its first number
            counts.setdefault(above, whole(setting(_level(own, rules, above), "start")))
        for deeper in [each for each in counts if each > depth]:
            if depth < whole(setting(_level(own, rules, deeper), "lvlRestart"), deeper):
                del counts[deeper]

        def numeral(match: re.Match[str]) -> str:
            cited = _level(own, rules, at := int(match[1]) - 1)
            value = counts.get(at, whole(setting(cited, "start")))
            form = "decimal" if is_on(level, "isLgl") else setting(cited, ".//numFmt")
            return self._spelt(value, form)

        text = re.sub("%([1-9])", numeral, cleaned(setting(level, "lvlText") or "")[:100])
        text = re.sub("[\ue000-\uf8ff]", "・", text)  # a bullet from a font of symbols
        return text and text + "　", level

    def _rules_of(self, own: Element | None) -> Element | None:
        rules = None if own is None else self.rules.get(setting([own], "abstractNumId"))
        if rules is not None and (link := setting([rules], "numStyleLink")) in self.styles:
            linked = self.lists.get(setting([self.styles[link or ""]], "pPr/numPr/numId"))
            return rules if linked is None else self.rules.get(setting([linked], "abstractNumId"))
        return rules

    def _spelt(self, value: int, form: str | None) -> str:
        form = form or "decimal"
        if form in ("none", "bullet"):
            return ""
        if form == "decimalZero" or value < 1:
            return f"{value:02}" if form == "decimalZero" else str(value)
        if form in _BY_DIGIT:
            return "".join(KANJI_DIGITS[int(each)] for each in str(value))
        if value <= len(_LISTED.get(form, "")):
            return _LISTED[form][value - 1]
        if letters := _REPEATED.get(form):
            rounds, at = divmod(value - 1, len(letters))
            return letters[at] * (min(rounds + 1, _MOST_REPEATS) if letters.isascii() else 1)
        numeral = Series("", _FIRSTS.get(form, "1"), "").numeral(value)
        if numeral.isascii() and numeral.isdecimal() and _FIRSTS.get(form) != "1":
            self.source.note(message("Word's numbering “{name}” is read as 1, 2, 3.", name=form))
        return numeral


def _depth(holders: list[Element], rules: Element) -> int:
    names = {each.get("styleId") for each in holders[1:]}
    styled = (
        e.get("ilvl") for e in rules.iterfind("lvl") if setting([e], "pStyle") in names - {None}
    )
    return whole(setting(holders, "pPr/numPr/ilvl") or next(styled, None)) % _LEVELS


def _level(own: Element, rules: Element, depth: int) -> list[Element]:
    return own.findall(f"lvlOverride[@ilvl='{depth}']/lvl") + rules.findall(f"lvl[@ilvl='{depth}']")
