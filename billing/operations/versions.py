"""Storing drafts, with their calculations and price sheets, a chunk at a time."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from operator import attrgetter

from foundation.bulk import delete_rows, insert_rows, reserve_keys
from tariffs.rating.sheets import PriceSheet

from ..models import Bill, Calculation, Draft, StoredSheet
from ..queries.figures import Figures
from ..queries.versions import Version

_OWN = (
    *("id", "serial", "version", "number", "reading_id", "contract_id", "provider_id"),
    *("customer_id", "terms_id", "month", "start_date", "end_date", "is_shared"),
    *("is_cancellation", "calculation_id", "causes", "run_id", "last_event_id"),
)
_own = attrgetter(*_OWN, "figures.total")
_DRAFT = ("contract_id", "month", "total_waived", "is_reissue", "flags", "released_by")
_draft = attrgetter("id", *_DRAFT)
_IDENTITY = ("digest", "inputs", "total", "tax")
_identity = attrgetter(*_IDENTITY)


def replace_drafts(outdated: Collection[int], drafts: Sequence[Version]) -> None:
    """`outdated` are keys of versions. Each of `drafts` is given its own."""
    if outdated:
        delete_rows(Draft.objects.filter(pk__among=outdated))
        delete_rows(Bill.objects.filter(pk__among=outdated))
    if not drafts:
        return
    calculations = _store_calculations({each.figures for each in drafts})
    for draft, key in zip(drafts, reserve_keys(Bill, len(drafts)), strict=True):
        draft.id, draft.calculation_id = key, calculations[draft.figures]
    rows = ((*_own(each), each.corrects and each.corrects.figures.total) for each in drafts)
    insert_rows(Bill, (*_OWN, "total", "previous_total"), rows)
    insert_rows(Draft, ("bill_id", *_DRAFT, "is_correction", "amount"), _draft_rows(drafts))


def _draft_rows(drafts: Iterable[Version]) -> Iterator[tuple[object, ...]]:
    for each in drafts:
        amount = each.figures.total - each.total_waived
        if before := each.corrects:
            amount -= before.figures.total - before.total_waived
        yield *_draft(each), before is not None, amount


def _store_calculations(wanted: Collection[Figures]) -> dict[Figures, int]:
    """The key of each. A digest only finds candidates, whose content is then compared."""
    stored = Calculation.objects.filter(digest__among=[each.digest for each in wanted])
    known = {row[1:]: row[0] for row in stored.values_list("pk", *_IDENTITY)}
    keys = {each: known.get(_identity(each), 0) for each in wanted}
    if new := [each for each, key in keys.items() if not key]:
        keys.update(zip(new, reserve_keys(Calculation, len(new)), strict=True))
        insert_rows(Calculation, ("id", *Figures._fields), ((keys[each], *each) for each in new))
    return keys


def store_sheets(sheets: Iterable[PriceSheet]) -> None:
    by_digest = {sheet.digest: sheet for sheet in sheets}
    stored = StoredSheet.objects.filter(pk__in=by_digest).values_list("pk", flat=True)
    # In one order, so that two workers that add the same sheets cannot deadlock.
    new = [by_digest[digest] for digest in sorted(by_digest.keys() - set(stored))]
    StoredSheet.objects.bulk_create(
        [StoredSheet(each.digest, each.revision_id, each.month, each.document) for each in new],
        ignore_conflicts=True,
    )
