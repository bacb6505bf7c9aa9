from http import HTTPStatus
from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import reverse
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from billing.models import Kind, Run, State
from billing.operations.runs import start_billing
from billing.queries.runs import errors_of, progress_of

from ..models import Scope
from .base import Endpoint, Paged, documented, matching, page_of
from .fields import MonthField, Strict

_KINDS = (Kind.BILLING, Kind.RECALCULATION, Kind.ISSUING)


class RunSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    kind = serializers.CharField(help_text="billing, recalculation or issuing.")
    month = MonthField(allow_null=True)
    provider = serializers.CharField(source="provider.code", allow_null=True)
    state = serializers.ChoiceField(State.values)
    started_at = serializers.DateTimeField()
    finished_at = serializers.DateTimeField(allow_null=True)
    result = serializers.DictField(child=serializers.IntegerField(), help_text="Counts, once done.")


class RunProgressSerializer(RunSerializer):
    done = serializers.IntegerField()
    total = serializers.IntegerField(help_text="0 until the work has been counted.")
    failures = serializers.ListField(child=serializers.CharField())


class RunQuery(Paged):
    month = MonthField(required=False)
    state = serializers.ChoiceField(State.values, required=False)


class NewRunSerializer(Strict):
    month = MonthField()


class _OfRuns(Endpoint):
    def scopes_for(self, method: str) -> tuple[str, ...]:
        return (Scope.RUNS,) if method == "POST" else (Scope.READ, Scope.RUNS)

    def runs(self) -> QuerySet[Run]:
        runs: QuerySet[Run] = self.own(Run.objects.filter(kind__in=_KINDS))
        return runs.select_related("provider")


class Runs(_OfRuns):
    @documented("list_runs", page_of(RunSerializer), parameters=[RunQuery])
    def get(self, request: Request) -> Response:
        """Runs, the oldest first. A provider's token sees those limited to that provider."""
        asked = self.query(RunQuery)
        runs = matching(self.runs(), asked, month="month", state="state")
        return self.page(runs, asked, lambda page: RunSerializer(page, many=True).data)

    @documented("start_run", RunProgressSerializer, 413, 415, status=202, request=NewRunSerializer)
    def post(self, request: Request) -> Response:
        """Price a month's readings as drafts. It is safe to repeat, and it issues nothing."""
        run = start_billing(self.body(NewRunSerializer)["month"], self.token.provider_id)
        location = request.build_absolute_uri(reverse("api:run", args=[run.pk]))
        return Response(_with_progress(run), HTTPStatus.ACCEPTED, headers={"Location": location})


class OneRun(_OfRuns):
    @documented("get_run", RunProgressSerializer, 404)
    def get(self, request: Request, id: int) -> Response:
        """Poll this until `state` is no longer `running`."""
        return Response(_with_progress(get_object_or_404(self.runs(), pk=id)))


def _with_progress(run: Run) -> dict[str, Any]:
    done, total, _ = progress_of(run)
    return {**RunSerializer(run).data, "done": done, "total": total, "failures": errors_of(run)}
