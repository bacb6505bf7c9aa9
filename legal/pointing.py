"""What a typed mark, or a word such as 前条, points at."""

from .citing import Context, Place, unit_of
from .items import Item
from .marks import readings_of, value_of
from .outline import Entry


def item_called(words: str, items: list[Item]) -> Item | None:
    marks = readings_of(words)
    if words[0] == "第" and marks:
        is_paragraph = marks[0].series.suffix == "項"
        items = [each for each in items if _may_be(each, is_paragraph)]
        return next((each for each in items if each.mark.numbers == marks[0].numbers), None)
    wanted = {(each.series.family, each.numbers) for each in marks}
    found = [e for e in items if (e.mark.series.family.rstrip("."), e.mark.numbers) in wanted]
    return found[0] if len(found) == 1 else None


def _may_be(item: Item, paragraph: bool) -> bool:
    """Whether it can be a 項, or else a 号."""
    series = item.mark.series
    if paragraph:
        return item.parent is None and series.first != "一"
    return item.parent is not None or bool(series.prefix) or series.first not in "1１"


def near_by(words: str, count: str | None, context: Context) -> Place | None:
    """What 前条, 次項, 同号 and 前2項 mean where they stand."""
    word, unit = words[0], words[-1]
    origin = context.last if word == "同" else context.source
    shift = {"同": 0, "次": 1, "前": -value_of(count or "1")}[word]
    if origin is None:
        return None
    if unit in "項号":
        steps = (each for each in origin.path if _may_be(each, unit == "項"))
        found = list(steps)
        item = next((e for e in found if e.parent), None) if len(found) > 1 else None
        if (item := item or next(iter(found), None)) is None:
            return None
        at = item.siblings.index(item) + shift
        return Place(origin.entry, item.siblings[at]) if 0 <= at < len(item.siblings) else None
    entry: Entry | None = origin.entry
    while entry and unit_of(entry) != unit:
        entry = entry.under
    if entry is None or not 0 <= entry.rank + shift < len(entry.peers):
        return None
    return Place(entry.peers[entry.rank + shift])
