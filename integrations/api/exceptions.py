from django.utils import timezone
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from billing.models import ExceptionKind
from billing.queries import exceptions

from .base import Endpoint, Paged, documented, matching, page_of
from .fields import DayField, MonthField, WithFrom


class ExceptionQuery(Paged):
    until = DayField(required=False, help_text="When readings should have come. Today, if absent.")
    kind = serializers.ChoiceField(ExceptionKind.values, required=False)
    provider = serializers.CharField(required=False)
    contract = serializers.CharField(required=False)


class ExceptionSerializer(WithFrom):
    kind = serializers.ChoiceField(ExceptionKind.values)
    contract = serializers.CharField()
    provider = serializers.CharField()
    month = MonthField(allow_null=True, help_text="Where it is about a reading.")
    from_ = serializers.DateField()
    to = serializers.DateField(help_text="`until`, where supply goes on.")
    message = serializers.CharField()


class Exceptions(Endpoint):
    @documented("list_exceptions", page_of(ExceptionSerializer), parameters=[ExceptionQuery])
    def get(self, request: Request) -> Response:
        """What is not billed as it should be."""
        asked = self.query(ExceptionQuery)
        until = asked.get("until", timezone.localdate())
        listed = exceptions.listed(until, self.token.provider_id, asked.get("kind"))
        listed = matching(listed, asked, provider="provider__code", contract="contract__number")
        return self.page(
            listed.prefetch_related("contract", "provider"),
            asked,
            lambda page: (exceptions.record(each, until) for each in page),
        )
