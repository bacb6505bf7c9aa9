"""The options and the levy exemption of a period in which the contract gained or lost one."""

from collections import Counter
from collections.abc import Sequence

from .months import count_days
from .rounding import FULL, Ratio
from .supply import PartlyHeld, Stretch

OptionShares = tuple[tuple[str, Ratio], ...]  # those that apply for only a share of the days


def options_held(rows: Sequence[Stretch], rule: PartlyHeld) -> tuple[tuple[str, ...], OptionShares]:
    counted = _counted(rows, rule)
    held: Counter[str] = Counter()
    for start, end, supply in counted:
        held.update(dict.fromkeys(supply.options, count_days(start, end)))
    days = count_days(counted[0].start, counted[-1].end)
    codes = tuple(sorted(held))
    shares = [(code, Ratio(held[code], days)) for code in codes if held[code] < days]
    return codes, tuple(shares) if rule == "days" else ()


def exemption_held(rows: Sequence[Stretch], rule: PartlyHeld) -> tuple[int, Ratio]:
    """The highest percentage, and the share of it that applies."""
    counted = _counted(rows, rule)
    percents = {row.supply.levy_exemption for row in counted}
    highest = max(percents)
    if rule != "days" or len(percents) == 1:
        return highest, FULL
    days = count_days(counted[0].start, counted[-1].end)
    weighted = sum(count_days(*row[:2]) * row.supply.levy_exemption for row in counted)
    if weighted % highest:
        return highest, Ratio(weighted, days * highest)
    return highest, Ratio(weighted // highest, days)


def _counted(rows: Sequence[Stretch], rule: PartlyHeld) -> Sequence[Stretch]:
    return {"first_day": rows[:1], "last_day": rows[-1:]}.get(rule, rows)
