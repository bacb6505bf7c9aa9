from django.db.models import QuerySet

from ..models import FeedEntry


def entries_of(provider_id: int | None = None) -> QuerySet[FeedEntry]:
    entries = FeedEntry.objects.order_by("sequence")
    return entries.filter(provider=provider_id) if provider_id else entries
