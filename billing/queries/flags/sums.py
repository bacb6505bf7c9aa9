"""What is implausible in a draft by itself, or beside the version that it corrects."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache

from django.conf import settings

from customers.queries.supplies import periods_of, supplied_days
from tabular.messages import Message, message
from tariffs.models import Provider
from tariffs.rating.charges import CATEGORIES, Category
from tariffs.rating.months import ONE_DAY, count_days
from tariffs.rating.periods import reading_date
from tariffs.rating.rounding import plain
from tariffs.rating.tax import lawful_rates
from tariffs.rating.values import Commodity

from ...lines import decode
from ...models.calculations import UNITS
from ..figures import Figures
from ..versions import Version
from .capacity import capacity_of

Flags = Iterator[tuple[Version, Message]]
_LACKS_HISTORY = '"lacks_history":'  # found without parsing the inputs
_MARGINS_APART = 10  # a cancellation fee may well be a few times the margin


def is_far(one: int, other: int) -> bool:
    low, high = (one, other) if one < other else (other, one)
    return bool(high - low > settings.OUTLIER_MARGIN and high > low * settings.OUTLIER_FACTOR)


def of_totals(drafts: Sequence[Version]) -> Flags:
    for draft in (each for each in drafts if each.figures.apart or each.figures.total < 0):
        figures, before = draft.figures, draft.replaces and draft.replaces.figures
        # A customer who exports more than they use is paid, and that is as it should be.
        is_credit = figures.total < 0 and (figures.taxable < 0 or not _buys_back(figures))
        if is_credit and not (before and before.total <= figures.total):
            yield draft, message("The total is below zero.")
        added = abs(figures.apart - (before.apart if before else 0))
        if added > _MARGINS_APART * settings.OUTLIER_MARGIN and is_far(
            added, min(added, figures.for_supply)
        ):
            yield (
                draft,
                message("One-off sums or buy-back come to {sum} yen.", sum=Decimal(figures.apart)),
            )


def _buys_back(figures: Figures) -> bool:
    return any(CATEGORIES[line.kind] == Category.BUY_BACK for line in decode(figures.lines))


def flags(drafts: Sequence[Version]) -> Flags:
    billing_from = dict(Provider.objects.values_list("pk", "billing_from"))
    for draft in drafts:
        figures, before = draft.figures, draft.replaces
        if (excess := _excess(draft)) > 0 and not (before and _excess(before) >= excess):
            flag = message(
                "It used {quantity} {unit}, but its size can carry no more than {limit}.",
                quantity=figures.quantity,
                unit=UNITS[figures.commodity],
                limit=plain(figures.quantity - excess),
            )
            yield draft, flag
        if _LACKS_HISTORY in figures.inputs and not before:
            yield (
                draft,
                message(
                    "The demand of the months before supply began is not known. Enter it under "
                    "Demand history; for a new site, enter 0 for the month before its first bill."
                ),
            )
        if before:
            if is_far(figures.for_supply, before.figures.for_supply):
                total = Decimal(before.figures.total)
                yield draft, message("Far from the {total} yen that it corrects.", total=total)
        elif draft.start_date < (first := billing_from[draft.provider_id] or date.min):
            yield draft, message("It has days before {day}, when billing here began.", day=first)
    yield from _unlawful_rates(drafts)


def _excess(bill: Version) -> Decimal:
    days = count_days(bill.start_date, bill.end_date)
    return bill.figures.quantity - capacity_of(bill.figures).daily_limit * days


def _unlawful_rates(drafts: Sequence[Version]) -> Flags:
    doubtful = [
        each
        for each in drafts
        if not _is_surely_lawful(
            each.figures.tax_rate, each.figures.commodity, each.start_date, each.end_date
        )
        and not (
            each.replaces
            and (each.replaces.figures.tax_rate, each.replaces.days)
            == (each.figures.tax_rate, each.days)
        )
    ]
    periods = periods_of({each.contract_id for each in doubtful}) if doubtful else {}
    for draft in doubtful:
        supplied = supplied_days(periods[draft.contract_id])
        since = max((day for day, _ in supplied if day <= draft.start_date), default=date.min)
        rate = draft.figures.tax_rate
        if rate not in _lawful(draft.figures.commodity, *draft.days, since):
            flag = message(
                "In {month} the law did not allow a tax rate of {percent}%.",
                percent=plain(rate * 100),
                month=f"{draft.month:%Y-%m}",
            )
            yield draft, flag


@lru_cache(maxsize=4096)
def _is_surely_lawful(rate: Decimal, commodity: str, start: date, end: date) -> bool:
    """Whenever supply began."""
    return all(rate in _lawful(commodity, start, end, since) for since in (date.min, start))


def _lawful(commodity: str, start: date, end: date, since: date) -> set[Decimal]:
    read_on, before = (reading_date(Commodity(commodity), day) for day in (end, start - ONE_DAY))
    return lawful_rates(read_on, before, since)
