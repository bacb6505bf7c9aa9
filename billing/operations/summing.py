"""Keeping the totals in step with the feed."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from foundation import locks
from foundation.bulk import delete_rows

from ..models import IssuedSum
from ..queries.postings import Amounts, Entry, Place, added, entries_by_sequence, postings
from ..queries.totals import entries_unsummed


def add_to_sums(posted: Mapping[Place, Amounts], day: date, first_sequence: int) -> None:
    """Call it under `Lock.FEED`, which lets one writer at a time add to a row."""
    months = {place.month for place in posted}
    stored = {
        Place._make(getattr(each, name) for name in Place._fields): each
        for each in IssuedSum.objects.filter(issued_on=day, month__in=months)
    }
    replaced, new = [], []
    for place, amounts in posted.items():
        sums, first = amounts, first_sequence
        if before := stored.get(place):
            sums, first = added((before.figures, amounts)), min(first, before.first_sequence)
            replaced.append(before.pk)
        row = IssuedSum(**place._asdict(), issued_on=day, first_sequence=first)
        row.figures = {name: f"{figure:f}" for name, figure in sums.items() if figure}
        row.total = int(sums["total"])
        new.append(row)
    delete_rows(IssuedSum.objects.filter(pk__among=replaced))
    IssuedSum.objects.bulk_create(new)


def sum_earlier_entries() -> None:
    """Those of a release that kept no sums. Newest first, so it can go on after an interruption."""
    while entries_unsummed():
        with transaction.atomic():
            locks.hold(locks.Lock.FEED)
            last = entries_unsummed()
            first = max(1, last - settings.CHUNK_SIZE + 1)
            by_day: dict[date, list[Entry]] = defaultdict(list)
            for issued_at, entry in entries_by_sequence(first, last):
                by_day[timezone.localdate(issued_at)].append(entry)
            for day, entries in by_day.items():
                add_to_sums(postings(entries), day, first)
