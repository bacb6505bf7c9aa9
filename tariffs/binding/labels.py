"""Which of the tariff's figures a typed one is meant to be, where its labels say so."""

import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from itertools import takewhile

from legal.marks import plainly

from ..notices.placing import names_in
from ..rating.parameters import Parameter

_YEN = re.compile(r"[\d,.万]+[円銭厘](?:\d+[銭厘]){0,2}")
_TERM = re.compile(r"[一-鿿]*(?:料金(?!表)|単価|割引|値引|額)")
_SUBJECT = re.compile(r"(?<=は)[、,]|(?<=は)(?=次)")
_USE = r"([\d,]+)(?:キロワット時|kWh)"
_BOUNDARY = "(?:まで|以下|を?こえ|を?超)"
_NO_RATE = re.compile("[割値]引|買い?取|ポイント")
_TAX = re.compile(r"税([込抜別])")
_ONLY_TAX = re.compile(r"\(税.{1,2}\)\W*")
_IS_THE_PRICE = re.compile(r"(?:[|:は、,)]|につき|[当あ]た?り|まで|料金|単価|\dA|アンペア)$")
_TABLE = re.compile(r"料金表([A-Z])|^\|([A-Z])\|")
_LINES_ABOVE = 60


class Labels:
    def __init__(self, table: Mapping[str, Parameter], *, has_tax: bool, is_gas: bool) -> None:
        self.has_tax = has_tax
        unit = "立方メートル|m3" if is_gas else "キロワット時|kWh"
        self._is_a_limit = re.compile(f"(?:{unit}){_BOUNDARY}")
        self.values = {name: each.value for name, each in table.items() if name == each.path}
        self._limits = [name for name in self.values if table[name].is_limit_of_use]
        self.types = {
            name.removesuffix(".name"): each
            for name, each in self.values.items()
            if re.fullmatch(r"contract_types\.[^.]+\.name", name)
        }

    def paths(self, titles: str, before: str, after: str) -> list[str]:
        """Every figure that it may be. `before` and `after` are the clause's text around it."""
        *above, own = map(plainly, before.rsplit("\n", _LINES_ABOVE)[-_LINES_ABOVE:])
        *earlier, label = _YEN.split(own)
        if earlier and _ONLY_TAX.fullmatch(label):  # the same price, with and without tax
            label = _TAX.sub("", earlier[-1])
        if not _IS_THE_PRICE.search(label):
            return []
        label = _column(above, own) + label
        headings = [titles, *filter(None, map(_heading, above)), label]
        terms = [each for heading in headings for each in _TERM.findall(heading)]
        if not terms or re.search("[割値]引", titles + label):
            return []
        if terms[-1].endswith("基準単価"):
            found = self._base_unit_prices(label, "".join(headings))
        else:
            named = self._named(headings)
            tables = _TABLE.findall(own) or _TABLE.findall("\n".join(headings))
            table = "".join(tables[-1]) if tables else ""
            found = [
                path
                for each in sorted(named or self.types)
                for path in self._of_type(each, terms[-1], label, table)
                if path in self.values
            ]
            if not named and len({self.values[each] for each in found}) > 1:
                return []
        stated = _TAX.findall(plainly(after)[:4]) or _TAX.findall("".join(headings[-2:]))
        if stated and (stated[-1] == "込") != self.has_tax:
            found = [f"{each}_with_tax" for each in found]
        elif not stated:
            found += [f"{each}_with_tax" for each in found]
        return [each for each in found if isinstance(self.values.get(each), Decimal)]

    def limits(self, titles: str, before: str, after: str) -> list[str]:
        """Every limit of a tier, a block or a gas table that a count of kWh or m³ may be."""
        if not self._is_a_limit.match(plainly(after)):
            return []
        *above, own = map(plainly, before.rsplit("\n", _LINES_ABOVE)[-_LINES_ABOVE:])
        headings = [titles, *filter(None, map(_heading, above)), own]
        if _NO_RATE.search("".join((titles, *headings[-2:]))):
            return []
        named = self._named(headings)
        kinds = tuple(f"{each}." for each in named or self.types)
        return [each for each in self._limits if each.startswith(kinds)]

    def _named(self, headings: list[str]) -> set[str]:
        """The contract types of the last heading that names any."""
        return next(filter(None, (names_in(e, self.types) for e in headings[::-1])), set())

    def _base_unit_prices(self, label: str, headings: str) -> list[str]:
        if re.search("離島|市場", headings):  # these have adjustments of their own
            return []
        is_block = re.search("1契約|最初", label) and not re.search("こえ|超え", label)
        leaf = ".block_base_unit_price" if is_block else ".base_unit_price"
        return [each for each in self.values if each.endswith(leaf)]

    def _of_type(self, kind: str, term: str, label: str, table: str) -> Iterator[str]:
        if term == "基本料金" and not re.search("こえ|超え|最初", label):
            if len(sizes := re.findall(r"(\d+)(?:アンペア|A(?![A-Za-z]))", label)) == 1:
                yield f"{kind}.basic.by_ampere.{sizes[0]}"
            elif unit := re.search(
                r"(?<!\d)1(?:(キロボルトアンペア|kVA)|キロワット|kW)[に当あ]", label
            ):
                yield f"{kind}.basic.per_{'kva' if unit[1] else 'kw'}"
        if term == "電力量料金":
            yield from self._tier(kind, label)
        leaf = {"基本料金": "basic", "基準単位料金": "price"}.get(term)
        for path, name in self.values.items() if leaf and table else ():
            if path.startswith(f"{kind}.tables.") and path.endswith(".name") and name == table:
                yield f"{path.removesuffix('name')}{leaf}"

    def _tier(self, kind: str, label: str) -> Iterator[str]:
        """The tier with the very bounds that the label gives."""
        over, up_to = (
            Decimal(match[1].replace(",", "") or 0) if (match := re.search(each, label)) else None
            for each in (f"{_USE}(?:を?こえ|を?超)", f"{_USE}(?:まで|以下)")
        )
        number, last = 1, self.values.get(f"{kind}.block.quantity")
        while (over or up_to) and (path := f"{kind}.tiers.{number}.price") in self.values:
            bound = self.values.get(f"{kind}.tiers.{number}.up_to")
            if (over, up_to) == (last, bound):
                yield path
            number, last = number + 1, bound


def _heading(text: str) -> str:
    """A line that is no sentence, or what a sentence is about."""
    if text.startswith("|") or _YEN.search(text):
        return ""
    subject, *rest = _SUBJECT.split(text)
    return text if "。" not in text else subject if rest and len(subject) < 20 else ""


def _column(above: list[str], own: str) -> str:
    """The headings of a price's column, and the first cell if its row shares it with others."""
    if not own.startswith("|"):
        return ""
    rows = list(takewhile(lambda each: each.startswith("|"), reversed(above)))
    heads = takewhile(lambda each: not _YEN.search(each), reversed(rows))
    firsts = (each.split("|")[1] for each in rows if own.startswith("||"))
    cells = (cell for each in heads for cell in each.split("|")[own.count("|") :][:1])
    return "|".join([*cells, next(filter(None, firsts), "")])
