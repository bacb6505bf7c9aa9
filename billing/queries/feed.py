from collections.abc import Collection

from django.db.models import QuerySet, Sum

from ..models import FeedEntry


def entries_of(provider_id: int | None = None) -> QuerySet[FeedEntry]:
    entries = FeedEntry.objects.order_by("sequence")
    return entries.filter(provider=provider_id) if provider_id else entries


def waived_so_far(reading_ids: Collection[int]) -> dict[int, int]:
    """By reading: the part of its last issued total that the customer does not owe."""
    entries = FeedEntry.objects.filter(bill__reading__among=reading_ids, bill__version__gt=1)
    return dict(entries.values_list("bill__reading_id").annotate(Sum("waived")))
