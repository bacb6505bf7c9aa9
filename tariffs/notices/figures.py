"""The figures in a text, each with the words around it."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import Enum, auto
from functools import cached_property

from .layout import squeezed

_N = r"\d{1,9}(?:,\s?\d{3}){0,3}(?:\.\d{1,9})?"
_ERAS = {"令和": 2018, "平成": 1988, "昭和": 1925}
_FIGURE = re.compile(
    rf"""(?<![\d.])(?:
    (?:(?P<era>令和|平成|昭和)\s*)?(?P<year>(?(era)(?:\d\d?|元)|\d{{4}}))\s*年
        \s*(?P<month>\d\d?)\s*月(?:\s*(?P<day>\d\d?)\s*日)?
    |(?P<minus>[▲△]\s*)?(?P<money>(?={_N}\s*[万円銭厘])(?:(?P<man>{_N})\s*万\s*)?
        (?:(?P<yen>{_N})?\s*円)?(?:\s*(?P<sen>{_N})\s*銭)?(?:\s*(?P<rin>{_N})\s*厘)?)
    |(?P<number>{_N})(?:\s*(?:(?P<percent>%|パーセント)|(?P<unit>
        キロ(?:ワット時?|ボルトアンペア|リットル)?|立方(?:メートル)?|アンペア|トン|kWh?|kVA|m3
        |A(?![A-Za-z])|[かヶカ]月|日|倍|年間?|時間?|回|割|月(?=\s*\d\d?\s*日)|:[0-5]\d(?![\d,.円]))))?
    )""",
    re.VERBOSE,
)
_PER = re.compile(r"\D{0,9}?(?:につ|[当あ]た?り)")
_BASIS_AFTER = re.compile(r"(?:/\w{1,7})?\((?:消費)?税(込|抜|別)み?き?\)")
_BASIS_BEFORE = re.compile(r"税(込|抜|別)[みき]?(?:価格)?[):]?$")
_PRICE_LABEL = re.compile(r"(?:料金|単価|価格|段階|につき|[当あ]た?り|まで|\dA|アンペア)\)?[ :]$")
_DIGITS_BEFORE = re.compile(r"\d ?[,.、・] ?$|(?:^|[^\d,.A-Za-z])\d $|\ufffd[,.]?$")
_DIGITS_AFTER = re.compile(r"\d| ?[,.・] ?\d|[,.]?\ufffd")
_CONTEXT = 1500


class Kind(Enum):
    MONEY = auto()
    NUMBER = auto()
    PERCENT = auto()
    QUANTITY = auto()
    DATE = auto()
    MONTH = auto()


@dataclass(frozen=True, eq=False)
class Figure:
    kind: Kind
    value: Decimal  # a date is its ordinal
    source: str
    start: int
    end: int
    above: str  # the text of earlier rows, which may hold its heading

    @property
    def text(self) -> str:
        return squeezed(self.source[self.start : self.end])

    @property
    def day(self) -> date:
        return date.fromordinal(int(self.value))

    @property
    def is_date(self) -> bool:
        return self.kind in (Kind.DATE, Kind.MONTH)

    @property
    def is_amount(self) -> bool:
        """Tables often leave out 円."""
        return self.kind in (Kind.MONEY, Kind.NUMBER)

    @property
    def is_use(self) -> bool:
        return self.kind is Kind.QUANTITY and self.text.endswith(
            ("ワット時", "kWh", "メートル", "m3")
        )

    @property
    def is_broken(self) -> bool:
        """Whether it may be only a piece of a number: 52 ,800円, 33. 25円 or 33円25."""
        return self.is_amount and bool(
            _DIGITS_BEFORE.search(self.source[max(0, self.start - 8) : self.start])
            or _DIGITS_AFTER.match(self.source, self.end)
        )

    @property
    def follows_minus(self) -> bool:
        """A sign, or a subtraction in a formula."""
        return self.before.endswith(("-", "\N{MINUS SIGN}", "マイナス"))

    @property
    def line(self) -> str:
        """The words before it on its own line."""
        return self.context.rpartition("\n")[2]

    @cached_property
    def before(self) -> str:
        """The words that lead up to it in its own cell."""
        return squeezed(self.source[max(0, self.start - _CONTEXT) : self.start])

    @cached_property
    def after(self) -> str:
        return squeezed(self.source[self.end : self.end + 60])

    @cached_property
    def context(self) -> str:
        """The lines that lead up to it, those of earlier rows too."""
        lines = f"{self.above}\n{self.source[: self.start]}"[-_CONTEXT:].split("\n")
        return "\n".join(map(squeezed, lines))

    @cached_property
    def words(self) -> str:
        """Its line, and the one before if that says too little."""
        *earlier, opening = self.source[: self.start].split("\n")
        line = opening[-120:] + self.source[self.start : self.end + 120].partition("\n")[0]
        return f"{earlier[-1][-60:]} {line}" if earlier and len(opening) < 3 else line

    @cached_property
    def has_tax(self) -> bool | None:
        found = _BASIS_AFTER.match(self.after)
        if not found and not re.search(r"円\(税.{1,2}\)$", self.before[-8:]):
            found = _BASIS_BEFORE.search(self.before[-8:])
        return found[1] == "込" if found else None

    @cached_property
    def surroundings(self) -> Counter[str]:
        lead, trail = masked(self.before[-80:])[-14:], masked(self.after)[:4]
        return bigrams(f"^{lead}") + bigrams(f"{lead[-3:]}@{trail}$")


def figures_in(text: str, above: str = "") -> Iterator[Figure]:
    for found in _FIGURE.finditer(text):
        if found[0] and (read := _read(found)):
            yield Figure(*read, text, found.start(), found.end(), above)


def _read(found: re.Match[str]) -> tuple[Kind, Decimal] | None:
    def part(name: str) -> Decimal:
        return Decimal(squeezed(found[name] or "0").replace(",", ""))

    if found["year"]:
        year = int(found["year"].replace("元", "1")) + _ERAS.get(found["era"], 0)
        try:
            day = date(year, int(found["month"]), int(found["day"] or 1))
        except ValueError:
            return None
        return Kind.DATE if found["day"] else Kind.MONTH, Decimal(day.toordinal())
    if found["money"]:
        yen = part("man") * 10000 + part("yen") + part("sen") / 100 + part("rin") / 1000
        return Kind.MONEY, -yen if found["minus"] else yen
    number, text = part("number"), found.string
    if found["percent"]:
        return Kind.PERCENT, number / 100
    if found["unit"]:
        is_per_unit = number == 1 and _PER.match(squeezed(text[found.end() : found.end() + 20]))
        return None if is_per_unit else (Kind.QUANTITY, number)
    # Any other small whole number is that of a clause or a page.
    is_assigned = re.search(r"[=αβγ] ?$", text[max(0, found.start() - 2) : found.start()])
    ends_line = text[found.end() : found.end() + 1] in ("", "\n")
    is_price = ends_line and _PRICE_LABEL.search(text, max(0, found.start() - 8), found.start())
    is_figure = number >= 1000 or "." in found[0] or is_assigned or is_price
    return (Kind.NUMBER, number) if is_figure else None


def masked(text: str) -> str:
    """With every price as #, so that the same sentence looks the same on both sides."""

    def mask(found: re.Match[str]) -> str:
        read = _read(found) if found[0] else None
        return "#" if read and read[0] is not Kind.QUANTITY else found[0]

    return squeezed(_FIGURE.sub(mask, text))


def bigrams(text: str) -> Counter[str]:
    return Counter(text[at : at + 2] for at in range(max(1, len(text) - 1)))


def likeness(one: Counter[str], other: Counter[str]) -> float:
    """From 0, with nothing in common, to 1."""
    return 2 * (one & other).total() / (one.total() + other.total())
