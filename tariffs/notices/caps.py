"""The cap on an average fuel price: its figures, and whether it is added, changed or removed."""

import re
from decimal import Decimal

from tabular.messages import message

from ..rating.adjustments.fuel import FuelLinked
from .figures import Figure
from .findings import Proposal, Reading, digits
from .layout import squeezed
from .placing import Places, names_in

_LEAST = 5000  # yen a kilolitre or a tonne: no base price or cap is lower
_AVERAGE = "(?<!基準)平均(?:燃料|原料)価格"
_UP_TO = r"(?:上回り|こえ|超え|以上|より高く)[^。\d]{0,14}"
# The words before a cap, and those after it.
_FORMS = (
    (rf"{_UP_TO}$", "以下"),
    (r"上限[^。\d]{0,8}(?:1\D{2,12})?$", ""),
    ("", r"\)?を?(?:上限|限度)|\(上限"),
    (rf"{_AVERAGE}[はを][、,]?$", "と(?:いた|し|す|みな)"),
    ("", f"を{_AVERAGE}と|として扱"),
)
_SYMBOLS = re.compile(rf"{_UP_TO}?([A-Z])円以下|上限(?:価格|値)?\(?([A-Z])(?![A-Za-z])")
_FLOOR = re.compile(r"(?:下回る(?:場合|とき)|下限)[^。\d]{0,14}$")
_ABOLISHED = re.compile(r"\)?[をは]?[、,]?(?:廃止|撤廃)")
_NO_CAP = re.compile("廃止|撤廃|設け(?:ない|ず|ません)|(?:あり|定め|設定し)ません|なし")
_OMITTED = re.compile("略|(?:現行|従来)(?:どおり|通り|のとおり)|同[左右上]|変更なし")


def _is_price(figure: Figure) -> bool:
    return figure.is_amount and figure.value >= _LEAST


def cap_figures(figures: list[Figure], texts: list[str]) -> list[Figure]:
    """Every mention of a cap on one side. A formula may name it by a letter from a table."""
    text = squeezed("".join(texts))
    letters = {"".join(each) for each in _SYMBOLS.findall(text)}
    forms = [*_FORMS, *((rf"{letter}[)=:円]*$", "") for letter in letters)]
    prices = [each for each in figures if _is_price(each) and not _ABOLISHED.match(each.after)]
    values = {
        each.value
        for each in prices
        if re.search("燃料|原料", each.context + each.after)
        and ("上限" in each.before[-14:] or not _FLOOR.search(each.before[-40:]))
        and any(
            re.search(lead, each.before[-40:]) and re.match(trail, each.after)
            for lead, trail in forms
        )
    }
    return [each for each in prices if each.value in values]


def fuel_linked(places: Places) -> dict[str, FuelLinked]:
    entries = places.revision.adjustments.items()
    return {key: each for key, each in entries if isinstance(each, FuelLinked)}


def base_prices(figures: list[Figure], caps: list[Figure]) -> set[Decimal]:
    return {
        each.value
        for each in figures
        if _is_price(each)
        and each not in caps
        and re.search("(?:燃料|原料|基準)価格", each.before[-20:])
    }


def read_cap(
    old: list[Figure],
    new: list[Figure],
    bases: set[Decimal],
    rows: dict[str, str],
    places: Places,
    reading: Reading,
) -> None:
    """`old` and `new` are the caps of each side; `bases` are the base prices of the old.

    `rows` has the new text of each row by its old text.
    """
    before, after = ({each.value: each for each in reversed(side)} for side in (old, new))
    gone = [each for value, each in before.items() if value not in after]
    come = [each for value, each in after.items() if value not in before]
    if not gone and not come:
        return
    was, now = next(iter(gone), None), next(iter(come), None)
    keys = [
        key
        for key, each in fuel_linked(places).items()
        if each.cap == (was.value if was else None) and (not bases or each.base_price in bases)
    ]
    if not keys:
        reason = message("The revision in force has no adjustment with this base price and cap.")
    elif (
        keys[1:]
        or gone[1:]
        or come[1:]
        or (now and not was and _is_partial(now, keys, places))
        or any(places.is_of_islands(each, keys[0]) for each in gone + come)
    ):
        reason = message("It is not clear which adjustment or contract types this cap is for.")
    elif now and now.is_broken:
        reason = message("The new figure may be misprinted or broken in two.")
    elif was and not now and _may_remain(was.source, rows[was.source]):
        reason = message("The new side may only omit or reword this cap.")
    else:
        values = [digits(each.value) if each else None for each in (was, now)]
        words = [each.words if each else "" for each in (was, now)]
        path = f"adjustments.{keys[0]}.cap"
        reading.changes.append(Proposal(path, values[0], values[1], words[0], words[1]))
        return
    for each in gone:
        reading.leave(each, None, reason)
    for each in come:
        reading.leave(None, each, reason)


def _may_remain(old: str, new: str) -> bool:
    """Whether the new text leaves more out than the old, or still speaks of a cap."""
    if len(_OMITTED.findall(new)) > len(_OMITTED.findall(old)):
        return True
    sentences = re.split("[。\n]", new)
    mentions = [each for each in sentences if re.search("上限|限度", each)]
    return bool(mentions) and not any(map(_NO_CAP.search, mentions))


def _is_partial(cap: Figure, keys: list[str], places: Places) -> bool:
    """Whether the cap's own clause names only some of the adjustment's contract types."""
    clause = re.split("\n.{0,6}基準単価\n", cap.source)[0]
    named = names_in(clause, places.type_names)
    return bool(named) and named != set(fuel_linked(places)[keys[0]].only or places.type_names)
