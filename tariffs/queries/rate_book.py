"""The published tariffs and prices, as the price sheets of each month."""

import hashlib
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from ..models import Revision, Terms
from ..rating.months import add_months
from ..rating.needs import Figures, Prices
from ..rating.periods import MONTH_LEEWAY
from ..rating.pricing import CALCULATION_VERSION
from ..rating.rounding import plain
from ..rating.rules import Changeover
from ..rating.sheets import PriceSheet
from ..rating.timetable import known_holidays
from ..rating.values import Commodity
from .prices import find_prices
from .revisions import content


class _Month(NamedTuple):
    revisions: dict[int, list[Revision]]  # by terms, the latest first
    prices: Prices


class RateBook:
    """One consistent view, read lazily and kept: make a new one for each piece of work."""

    def __init__(self) -> None:
        self.terms = {terms.pk: terms for terms in Terms.objects.all()}
        self._published: dict[int, list[Revision]] = defaultdict(list)
        for revision in Revision.objects.published().only("terms", "published_at"):
            self._published[revision.terms_id].append(revision)
        self._months: dict[date, _Month] = {}
        self._sheets: dict[tuple[int, date], tuple[PriceSheet, ...]] = {}

    def sheets_for(self, terms: int, month: date) -> tuple[PriceSheet, ...]:
        """The sheets that may price a bill of the month, the latest effective date first."""
        if (sheets := self._sheets.get((terms, month))) is None:
            commodity = Commodity(self.terms[terms].commodity)
            sheets = self._sheets[terms, month] = tuple(
                _sheet(revision, revision.published_at, commodity, month, prices)
                for revision, prices in self._inputs(terms, month)
            )
        return sheets

    def stamps(self, month: date) -> dict[int, int]:
        """For each terms, a number that changes with anything that its bills of the month use."""
        return {terms: self._stamp(terms, month) for terms in self.terms}

    def _stamp(self, terms: int, month: date) -> int:
        inputs = list(self._inputs(terms, month))
        priced = [(revision.pk, prices) for revision, prices in inputs]
        has_holidays = any(content(revision).follows_holidays for revision, _ in inputs)
        text = repr((CALCULATION_VERSION, priced, has_holidays and _holidays_around(month)))
        return int.from_bytes(hashlib.sha256(text.encode()).digest()[:8], signed=True)

    def _inputs(self, terms: int, month: date) -> Iterator[tuple[Revision, "_FrozenPrices"]]:
        if month not in self._months:
            revisions = {pk: list(_reaching(each, month)) for pk, each in self._published.items()}
            needs = (
                need
                for candidates in revisions.values()
                for revision in candidates
                for need in content(revision).needs(month)
            )
            self._months[month] = _Month(revisions, find_prices(needs))
        revisions, prices = self._months[month]
        for revision in revisions.get(terms, ()):
            keys = sorted({need.key for need in content(revision).needs(month)} & prices.keys())
            yield revision, tuple((key, _freeze(prices[key])) for key in keys)


_FrozenPrices = tuple[tuple[str, tuple[tuple[str, Decimal], ...]], ...]


def _freeze(figures: Figures) -> tuple[tuple[str, Decimal], ...]:
    return tuple((name, plain(figure)) for name, figure in sorted(figures.items()))


def _holidays_around(month: date) -> list[date]:
    """They come with the installed software, so an upgrade can change them."""
    years = range(month.year - 2, month.year + 2)  # as far as any period of the month reaches
    return sorted(day for year in years for day in known_holidays(year))


def _reaching(published: list[Revision], month: date) -> Iterator[Revision]:
    no_period_reaches = add_months(month, MONTH_LEEWAY + 1)
    for revision in published:
        tariff = content(revision)
        if tariff.changeover.by != "billing_month":
            if tariff.effective < no_period_reaches:
                yield revision
        elif tariff.first_month <= month:
            yield revision
            return  # it prices whatever the later ones do not


@lru_cache(maxsize=1024)
def _sheet(
    revision: Revision,
    published_at: object,
    commodity: Commodity,
    month: date,
    prices: _FrozenPrices,
) -> PriceSheet:
    """Kept for the life of the process, so that what is worked out from a sheet is kept too."""
    thawed = {key: dict(figures) for key, figures in prices}
    return PriceSheet.build(content(revision), revision.pk, commodity, month, thawed)


def trial_sheet(revision: Revision, month: date) -> PriceSheet:
    """The sheet of any valid revision, published or not, as if it priced the whole month."""
    whole_month = Changeover.model_construct(first_month=month)
    trial = content(revision).model_copy(update={"changeover": whole_month})
    commodity = Commodity(revision.terms.commodity)
    return PriceSheet.build(trial, revision.pk, commodity, month, find_prices(trial.needs(month)))
