from collections.abc import Iterator

from django.http import Http404
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from billing.exports.records import Record, records
from billing.exports.rows import BillRow, rows_of
from billing.models import Bill, BillStatus

from .base import Endpoint, Paged, documented, list_of, matching, page_of
from .bill_shapes import BillSerializer
from .fields import MonthField


class BillQuery(Paged):
    month = MonthField(required=False)
    contract = serializers.CharField(required=False)
    customer = serializers.CharField(required=False)
    provider = serializers.CharField(required=False)
    terms = serializers.CharField(required=False)
    status = serializers.ChoiceField(
        BillStatus.values,
        required=False,
        help_text="`issued` and `cancelled` look past a correction that is still a draft.",
    )


class Bills(Endpoint):
    @documented("list_bills", page_of(BillSerializer), parameters=[BillQuery])
    def get(self, request: Request) -> Response:
        """The latest version of each bill. To stay in step with changes, poll the feed instead."""
        asked = self.query(BillQuery)
        bills = matching(
            self.own(Bill.objects.all()),
            asked,
            month="month",
            contract="contract__number",
            provider="provider__code",
            terms="terms__code",
        )
        if "status" in asked:
            bills = bills.with_status(asked["status"])
        if "customer" in asked:
            bills = bills.addressed_to(asked["customer"])
        latest = bills.current(drafts_count=asked.get("status") in (None, BillStatus.DRAFT))
        return self.page(latest.only("serial"), asked, _records_of, "serial")


def _records_of(bills: list[Bill]) -> Iterator[Record]:
    chosen = Bill.objects.filter(pk__among=[each.pk for each in bills])
    return records(rows_of(chosen.order_by("serial")))


class _Numbered(Endpoint):
    def versions(self, number: str) -> list[BillRow]:
        found = rows_of(self.own(Bill.objects.numbered(number)).order_by("version"))
        if not found or not found[0].issued_at:
            raise Http404
        return found


class OneBill(_Numbered):
    @documented("get_bill", BillSerializer, 404)
    def get(self, request: Request, number: str) -> Response:
        """The latest version under a number, which may be a correction that is still a draft."""
        return Response(next(records(self.versions(number)[-1:])))


class Versions(_Numbered):
    @documented("list_bill_versions", list_of(BillSerializer), 404)
    def get(self, request: Request, number: str) -> Response:
        """Every version under a number, the first one first."""
        return Response({"results": list(records(self.versions(number)))})
