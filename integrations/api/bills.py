from django.http import Http404
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from billing.exports.records import records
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
            contract="reading__contract__number",
            provider="provider_code",
            terms="terms_code",
            status="status",
        )
        if "customer" in asked:
            bills = bills.addressed_to(asked["customer"])
        latest = bills.current(drafts_count=asked.get("status") in (None, BillStatus.DRAFT))
        return self.page(latest, asked, records, "reading_id")


class _Numbered(Endpoint):
    def versions(self, number: str) -> list[Bill]:
        found = list(self.own(Bill.objects.numbered(number)).order_by("version"))
        if not found or found[0].is_draft:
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
