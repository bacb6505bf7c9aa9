"""Which readings must be priced again.

An outcome records the reading's version and a stamp of its tariff side. It is stale when the
version has risen, or when the stamp is no longer one of those that the rate book gives its month.
"""

from collections.abc import Sequence
from datetime import date
from functools import reduce
from operator import xor

from django.conf import settings
from django.db.models import Count, F, Q, QuerySet

from customers.models import Reading
from tariffs.queries.rate_book import RateBook
from tariffs.rating.supply import Supply

NO_TARIFF = 0  # the reading is void, so no tariff can change its outcome
NEVER_FRESH = -1


class Stamps:
    def __init__(self, book: RateBook, month: date) -> None:
        self._by_terms = book.stamps(month)
        self._all_terms = reduce(xor, self._by_terms.values(), 1)
        self.fresh = [*self._by_terms.values(), self._all_terms, NO_TARIFF]

    def of(self, terms: set[int]) -> int:
        return self._by_terms[next(iter(terms))] if len(terms) == 1 else self._all_terms


def terms_during(supplies: Sequence[Supply], start: date, end: date) -> tuple[int, set[int]]:
    """The terms on the period's last day, and all those that it touches."""
    last = supplies[0].terms
    touched = {last}
    for supply in supplies[1:]:
        if supply.start <= start:
            touched.clear()
        if supply.start <= end:
            last = supply.terms
            touched.add(last)
    return last, touched


def is_stale(stamps: Stamps, *, or_new: bool) -> Q:
    stale = Q(outcome__isnull=False) & (
        Q(outcome__reading_version__lt=F("version")) | ~Q(outcome__tariff_stamp__in=stamps.fresh)
    )
    return stale | Q(outcome__isnull=True) if or_new else stale


def in_bucket(bucket: int, field: str = "id") -> Q:
    first = bucket * settings.CHUNK_SIZE
    return Q(**{f"{field}__range": (first, first + settings.CHUNK_SIZE - 1)})


def count_by_bucket(rows: QuerySet, field: str = "id") -> dict[int, int]:  # type: ignore[type-arg]
    buckets = (
        rows.order_by().values(bucket=F(field) / settings.CHUNK_SIZE).annotate(count=Count("*"))
    )
    return dict(buckets.values_list("bucket", "count"))


def readings_of(month: date, provider_id: int | None = None) -> QuerySet[Reading]:
    readings = Reading.objects.filter(month=month)
    return readings.filter(contract__provider_id=provider_id) if provider_id else readings
