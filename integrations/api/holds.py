from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from billing.models import Outcome
from foundation.language import say

from .base import Endpoint, Paged, documented, matching, page_of
from .fields import MonthField, WithFrom


class HoldQuery(Paged):
    month = MonthField(required=False)
    contract = serializers.CharField(required=False)


class HoldSerializer(WithFrom):
    reading = serializers.IntegerField(source="reading_id")
    contract = serializers.CharField(source="reading.contract.number")
    month = MonthField()
    from_ = serializers.DateField(source="reading.start_date")
    to = serializers.DateField(source="reading.end_date")
    cause = serializers.CharField(source="hold_cause")
    reason = serializers.SerializerMethodField()

    def get_reason(self, hold: Outcome) -> str:
        return say(hold.reason)


class Holds(Endpoint):
    @documented("list_holds", page_of(HoldSerializer), parameters=[HoldQuery])
    def get(self, request: Request) -> Response:
        """Readings that cannot be priced, and why."""
        asked = self.query(HoldQuery)
        holds = self.own(Outcome.objects.held(), "reading__contract__provider")
        holds = matching(holds, asked, month="month", contract="reading__contract__number")
        return self.page(
            holds.select_related("reading__contract"),
            asked,
            lambda page: HoldSerializer(page, many=True).data,
            "reading_id",
        )
