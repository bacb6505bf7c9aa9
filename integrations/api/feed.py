from collections.abc import Iterator
from typing import Any

from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from billing.exports.records import records
from billing.exports.rows import rows_of
from billing.models import Bill, EntryType, FeedEntry, Settlement
from billing.queries.feed import entries_of

from .base import Endpoint, Paged, documented, page_of
from .bill_shapes import BillSerializer


class EntrySerializer(serializers.Serializer[Any]):
    sequence = serializers.IntegerField()
    type = serializers.ChoiceField(EntryType.values)
    amount = serializers.IntegerField(
        help_text="Yen to invoice: the total, or its change, less what is waived."
    )
    waived = serializers.IntegerField(
        help_text="Negative where a correction takes back an undercharge that had been waived."
    )
    waiver_reason = serializers.CharField(allow_null=True)
    settlement = serializers.ChoiceField(
        Settlement.values, allow_null=True, help_text="How a correction is to be settled."
    )
    bill = BillSerializer()


class Feed(Endpoint):
    @documented("read_feed", page_of(EntrySerializer), parameters=[Paged])
    def get(self, request: Request) -> Response:
        """Issued versions of bills, in commit order. Poll with the last `next_after`."""
        entries = entries_of(self.token.provider_id)
        return self.page(entries, self.query(Paged), _show, "sequence")


def _show(entries: list[FeedEntry]) -> Iterator[dict[str, Any]]:
    rows = rows_of(Bill.objects.filter(pk__among=[each.bill_id for each in entries]))
    bills = {each.id: each for each in rows}
    for entry, bill in zip(entries, records([bills[e.bill_id] for e in entries]), strict=True):
        yield {
            "sequence": entry.sequence,
            "type": entry.type,
            "amount": entry.amount,
            "waived": entry.waived,
            "waiver_reason": entry.waiver_reason if entry.waived > 0 else None,
            "settlement": entry.settlement or None,
            "bill": bill,
        }
