"""Finds the references that are typed into a text, and what each of them means."""

import re
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from tabular.messages import Message, message

from .citing import CONNECTOR, Context, Place, cite, target_of
from .marks import LETTERS, NUMERAL, plainly
from .markup import TOKEN, Reference, blanked, piece_of
from .outline import Entry, Outline
from .pointing import item_called, near_by
from .provisions import Kind

_N = rf"(?:{NUMERAL})"
# の2 is a 枝番, but not in 第5条の2か月.
_BRANCHES = rf"(?:[の-]{_N}(?![\d十百千かヶカ箇年月日時倍分割部般定切%％]))*"
_KANA = "ァ-ヺーｦ-ﾟ"
_STEP = re.compile(
    rf"第{_N}[項号]{_BRANCHES}|[(（](?:{_N}|[ivx]+|[{LETTERS}])[)）]|[①-⑳㉑-㊿⑴-⒇]"
    rf"|(?:(?<![{_KANA}])[{_KANA}](?![{_KANA}])|(?<![A-Za-z\d])[a-z](?![A-Za-z\d]))(?![一-鿿])"
    rf"|[{_KANA}](?=[及又並若])"
)
# A bare number may follow a bracket or a comma, but not as in (1), 1,000, 1.5 or 9:30.
_NOT_WITHIN = r"(?<![\d第A-Za-z])(?<![\dA-Za-z][.．:：])(?!(?<=\d[,，])\d{3}|(?<=[(（])\d+[)）])"
_HEAD = re.compile(
    rf"(?P<near>[前次同](?P<count>{_N})?(?P<unit>[条項号章節]))(?![件例約目])"
    rf"|(?P<label>(?:[附付]則|別[表紙])?第{_N}[編章節款条]{_BRANCHES}"
    rf"|(?:[附付]則|別[表紙])第?{_N}(?![\d項号]){_BRANCHES})"
    rf"|{_NOT_WITHIN}(?P<bare>\d{{1,3}}{_BRANCHES})(?![.,．]\d|，\d{{3}}|\d)"
    rf"|(?=(?:{_STEP.pattern}))"
)
_CAPTION = re.compile(r"[(（]([^()（）。]{2,40}(?:[(（][^()（）]*[)）][^()（）。]*)?)[)）]")
_TEXT = (
    "(?:法|法律|令|規則|規程|規約|条例|約款|契約|契約書|要綱|要領|告示|指針|基準|協定|附則|条約"
    "|細則|特約|覚書|(?:説明|方法|仕様|協定|合意)書|ガイドライン|通達|様式)"
)
_NAMED = re.compile(
    rf"{_TEXT}[」』]?(?:[(（][^()（）]*(?:[(（][^()（）]*[)）][^()（）]*)*[)）])?\s*[等上中]?の?$"
    r"|(?:[」』]|旧|(?:改正|改定|変更)前の)\s*$|(?<![方手用寸])法(?:の規定)?[(（]$"
)
_PART = re.compile("^(?:ただし書き?|但書|本文|[前後]段|各[号項]|柱書き?)")
_OWN_NAME = re.compile(
    rf"(?:(?<![一-鿿])(?:本|当(?![該社]))|この)[一-鿿ァ-ヺー]{{0,6}}{_TEXT}\s*の?$"
)
_AS_A_RULE = re.compile("の規定|の定め|に規定|に定め|にかかわらず|を準用|に準じ|により算定")
_PARTICLE = re.compile("の|に|を|は|で|と|から|まで|および|及び|または|又は|ならびに|並びに")
_LOOKING_BACK = 120
_CLAUSE_FORMS = ((), ("number",), ("caption",), ("own", "number"), ("own", "caption"))
_ITEM_FORMS = (("short",), ("path",))
_UNIT_FORMS = ((), ("号",), ("項",), ("項", "号"))


class Mention(NamedTuple):
    line: int
    start: int
    words: str
    target: Place | None = None
    forms: tuple[str, ...] | None = None  # that print those words; None if none does
    doubt: Message | None = None


class _Finder:
    """Reads one clause from its start, since 同条 and またはロ lean on what came before."""

    def __init__(self, outline: Outline, entry: Entry) -> None:
        self.outline, self.entry = outline, entry
        self.last: Place | None = None  # of any reference; None after one to another text
        self.last_live: Place | None = None
        self.is_foreign = False

    def mentions(self, index: int, typed: str) -> Iterator[Mention]:
        source = Place(self.entry, self.entry.items.holding[index])
        live = {e.start(): e for e in TOKEN.finditer(typed) if isinstance(piece_of(e), Reference)}
        text = blanked(typed)
        position, ended, ended_live = 0, None, None
        while position < len(text):
            match = _HEAD.search(text, position)
            start = match.start() if match else len(text)
            if passed := [each for at, each in live.items() if position <= at < start]:
                reference = piece_of(passed[-1])
                assert isinstance(reference, Reference)
                self.last = self.last_live = target_of(self.outline, reference)
                self.is_foreign, ended = False, passed[-1].end()
                ended_live = ended
            if not match:
                return
            context = Context(source, self.last, None if ended is None else text[ended:start])
            end, target, doubt = self._read(match, context)
            if end > start:
                words = typed[start:end]
                gap = None if ended_live is None else text[ended_live:start]
                forms = target and self._forms(target, words, Context(source, self.last_live, gap))
                if target and forms is None and not doubt:
                    doubt = message("“{words}” is left as it was typed.", words=words)
                if target or doubt:
                    yield Mention(index, start, words, target, None if doubt else forms, doubt)
                if target and not doubt:
                    self.last_live, ended_live = target, end
                self.last, ended = target, end
            position = max(end, match.end(), start + 1)

    def _read(
        self, match: re.Match[str], context: Context
    ) -> tuple[int, Place | None, Message | None]:
        """Where the reference ends, which is where it starts if it is none."""
        text, start, end = match.string, match.start(), match.end()
        if _is_own_mark(match) and not self._names_another(match, context):
            return start, None, None
        before = text[max(start - _LOOKING_BACK, 0) : start]
        goes_on = context.gap is not None and CONNECTOR.fullmatch(_PART.sub("", context.gap))
        is_same = (match["near"] or "").startswith("同")
        if (self.is_foreign and (is_same or (goes_on and not match["near"]))) or (
            not match["near"] and _NAMED.search(before) and not _OWN_NAME.search(before)
        ):
            self.is_foreign = True
            caption = _CAPTION.match(text, end)
            return _past_steps(text, caption.end() if caption else end), None, None
        found = self._own(match, context)
        self.is_foreign = self.is_foreign and found[0] == start
        return found

    def _names_another(self, match: re.Match[str], context: Context) -> bool:
        """With another clause's number and title, it cites that even alone in a cell."""
        caption = _CAPTION.match(match.string, match.end())
        return caption is not None and any(
            each is not self.entry and plainly(each.title) == plainly(caption[1])
            for each in self._numbered(match[0], context)
        )

    def _own(
        self, match: re.Match[str], context: Context
    ) -> tuple[int, Place | None, Message | None]:
        text, start, end = match.string, match.start(), match.end()
        if match["label"] or match["bare"]:
            return self._by_number(match, context)
        if match["near"]:
            if target := near_by(match[0], match["count"], context):
                return (
                    (end, target, None) if match["count"] else (*_descend(target, text, end), None)
                )
            return end, None, _finds_nothing(match[0]) if self.entry.provision.after else None
        near = context.joined or context.source
        for item in (*reversed(near.path), None):
            reached, target = _descend(Place(near.entry, item), text, start)
            if reached > start:
                return reached, target, None
        end = _past_steps(text, start)
        is_cited = text[start] == "第" or (end - start > 1 and _PARTICLE.match(text, end))
        if is_cited and near.entry.items.top:
            return end, None, _finds_nothing(text[start:end])
        return start, None, None

    def _by_number(
        self, match: re.Match[str], context: Context
    ) -> tuple[int, Place | None, Message | None]:
        text, start, end = match.string, match.start(), match.end()
        entries = self._numbered(match[0], context)
        caption = None if _STEP.match(text, end) else _CAPTION.match(text, end)
        titled = [e for e in entries if caption and plainly(e.title) == plainly(caption[1])]
        if not entries:
            is_cited = match["label"] or (caption and self._has_title(caption[1]))
            return (end, None, _finds_nothing(match[0])) if is_cited else (start, None, None)
        if caption and titled:
            return *_descend(Place(titled[0]), text, caption.end()), None
        entry = entries[0]
        if caption and entry.title and self._is_caption(caption[1], bool(match["label"])):
            doubt = message(
                "“{words}” gives another title than {clause} has.",
                words=text[start : caption.end()],
                clause=entry.citation,
            )
            return _past_steps(text, caption.end()), Place(entry), doubt
        reached, target = _descend(Place(entry), text, end)
        is_plain = bool(match["label"]) or (
            len(entries) == 1
            and (reached > end or _AS_A_RULE.match(text, end) or context.range_start)
        )
        if is_plain:
            return reached, target, None
        if (reached > end or _PARTICLE.match(text, end)) and not re.match(r"の\d", text[end:]):
            doubt = message(
                "“{words}” may be a quantity, or may mean {clause}. It is left as it was typed.",
                words=text[start:reached],
                clause=entry.citation,
            )
            return reached, None, doubt
        return start, None, None

    def _numbered(self, number: str, context: Context) -> list[Entry]:
        """The likeliest first."""
        near, by_label = (context.joined or context.source).entry, self.outline.by_label
        found = by_label.get(plainly(number), [])
        found = [e for e in found if e.under and near.within(e.under.kind) is e.under] or found
        prefix = near.annex.label if near.annex else ""
        if context.joined and near.kind == Kind.SCHEDULE and near.mark:
            prefix = near.mark.series.prefix.removesuffix("第")
        own = [
            e
            for e in by_label.get(plainly(prefix + number), [])
            if prefix and e.annex is near.annex
        ]
        return own + found if context.joined else found + own

    def _has_title(self, words: str) -> bool:
        return plainly(words) in self.outline.titles

    def _is_caption(self, words: str, is_numbered: bool) -> bool:
        is_aside = re.search(r"[、，\d]|除く|含む|限る|以下", words)
        return self._has_title(words) or (
            not is_aside and (is_numbered or self.outline.cites_captions)
        )

    def _forms(self, target: Place, words: str, context: Context) -> tuple[str, ...] | None:
        if words[0] in "前次同":
            is_back = re.match(rf"前{_N}", words)
            heads: tuple[tuple[str, ...], ...] = (
                ("back" if is_back else "same" if words[0] == "同" else "relative",),
            )
        else:
            heads = _CLAUSE_FORMS + (_ITEM_FORMS if target.item else ())
        for head, units in product(heads, _UNIT_FORMS if target.item else ((),)):
            if plainly(cite(self.outline, target, head + units, context)) == plainly(words):
                return head + units
        return None


def _finds_nothing(words: str) -> Message:
    return message("“{words}” points at nothing in this document.", words=words)


def _is_own_mark(match: re.Match[str]) -> bool:
    """A typed number at the start of a line or a cell numbers it, and cites nothing."""
    text = match.string
    before = text[: match.start()].rstrip()
    if match["near"] or (before and not before.endswith("|")):
        return False
    end = match.end() if match[0] else _past_steps(text, match.start())
    caption = _CAPTION.match(text, end)
    end = _past_steps(text, caption.end() if caption else end)
    goes_on = _PARTICLE.match(text, end) or (match["label"] and text.startswith(("、", "，"), end))
    return not goes_on and (not before or not match["label"])


def _past_steps(text: str, position: int) -> int:
    while step := _STEP.match(text, position):
        position = step.end()
    return position


def _descend(place: Place, text: str, position: int) -> tuple[int, Place]:
    while step := _STEP.match(text, position):
        children = place.item.children if place.item else place.entry.items.top
        if children and children[0].is_silent and not place.item and not step[0].endswith("項"):
            children = children[0].children
        if (item := item_called(step[0], children)) is None:
            break
        place, position = Place(place.entry, item), step.end()
    return position, place


def mentions_in(outline: Outline, entry: Entry) -> Iterator[Mention]:
    finder = _Finder(outline, entry)
    for index, typed in enumerate(entry.lines):
        yield from finder.mentions(index, typed)


def linked(outline: Outline, entry: Entry) -> tuple[str, list[Message]]:
    """The text with live references in place of those that are plain, and the doubts."""
    lines, found = list(entry.lines), list(mentions_in(outline, entry))
    for index, start, words, target, forms, _ in reversed(found):
        if target and forms is not None:
            live = Reference(target.entry.key, target.item.key if target.item else "", forms)
            lines[index] = f"{lines[index][:start]}{live}{lines[index][start + len(words) :]}"
    return "\n".join(lines), [each.doubt for each in found if each.doubt]
