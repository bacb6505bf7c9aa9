from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from billing.models import BillingException, ExceptionKind
from foundation.language import say

from .base import Endpoint, Paged, documented, matching, page_of
from .fields import MonthField, WithFrom


class HoldQuery(Paged):
    month = MonthField(required=False)
    contract = serializers.CharField(required=False)


class HoldSerializer(WithFrom):
    reading = serializers.IntegerField(source="reading_id", allow_null=True)
    contract = serializers.CharField(source="contract.number")
    month = MonthField()
    from_ = serializers.DateField(source="start_date")
    to = serializers.DateField(source="end_date")
    cause = serializers.CharField()
    reason = serializers.SerializerMethodField()

    def get_reason(self, hold: BillingException) -> str:
        return say(hold.message)


class Holds(Endpoint):
    @documented("list_holds", page_of(HoldSerializer), parameters=[HoldQuery])
    def get(self, request: Request) -> Response:
        """Readings that cannot be priced, and why."""
        asked = self.query(HoldQuery)
        holds = self.own(BillingException.objects.of_kind(ExceptionKind.HELD))
        holds = matching(holds, asked, month="month", contract="contract__number")
        return self.page(
            holds.prefetch_related("contract"),
            asked,
            lambda page: HoldSerializer(page, many=True).data,
            "reading_id",
        )
