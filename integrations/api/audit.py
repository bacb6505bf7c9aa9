from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from audit.models import Action
from audit.queries import Selection, timeline

from ..models import Scope
from .base import Endpoint, Paged, documented, page_of
from .bill_shapes import CauseSerializer
from .fields import DayField, WithFrom


class EventQuery(Paged, WithFrom):
    terms = serializers.CharField(required=False, help_text="One terms document's timeline.")
    subject = serializers.CharField(required=False)
    actor = serializers.CharField(required=False)
    action = serializers.ChoiceField(Action.values, required=False)
    kind = serializers.CharField(required=False, help_text="Such as tariffs.revision.")
    from_ = DayField(required=False, source="first_day")
    to = DayField(required=False, source="last_day")
    search = serializers.CharField(required=False, max_length=200)


class EventSerializer(CauseSerializer):
    id = serializers.IntegerField()
    channel = serializers.CharField()
    request_id = serializers.CharField()
    kind = serializers.CharField()
    subject = serializers.CharField()
    parent = serializers.CharField()  # type: ignore[assignment]


class Events(Endpoint):
    scope = Scope.AUDIT

    @documented("list_audit_events", page_of(EventSerializer), parameters=[EventQuery])
    def get(self, request: Request) -> Response:
        """Who changed what, when and why, the oldest first."""
        asked = self.query(EventQuery)
        paging = {name: asked.pop(name) for name in ("after", "limit")}
        parent = f"terms:{asked.pop('terms')}" if "terms" in asked else ""
        events = timeline(Selection(parent, **asked))
        return self.page(events, paging, lambda page: EventSerializer(page, many=True).data)
