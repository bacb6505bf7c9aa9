"""Published tariffs and their unit prices. A draft never leaves the admin."""

from datetime import date
from typing import Any

from django.db.models import Prefetch, QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from tariffs.documents.clauses import clauses_of
from tariffs.documents.history import Version, versions_of
from tariffs.models import Offer, Revision, Terms
from tariffs.queries.revisions import content, in_force
from tariffs.queries.unit_prices import unit_prices
from tariffs.rating.months import add_months, month_of

from .base import Endpoint, Paged, documented, list_of, matching, page_of
from .fields import DayField, MomentField, MonthField, Strict, WithFrom, decimal_text

MOST_MONTHS = 60


class ProviderSerializer(serializers.Serializer[Any]):
    code = serializers.CharField(source="provider.code")
    name = serializers.CharField(source="provider.name")
    registration_number = serializers.CharField(source="provider.registration_number")


class RevisionSummarySerializer(serializers.Serializer[Any]):
    effective = serializers.DateField(source="effective_date")
    reason = serializers.CharField()
    assumed = serializers.CharField(help_text="Which figures are assumed, if any.")
    published_at = serializers.DateTimeField()


class ClauseSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    number = serializers.CharField()
    title = serializers.CharField()
    text = serializers.CharField(help_text="As printed, with its figures filled in.")


class RevisionSerializer(RevisionSummarySerializer):
    status = serializers.CharField(help_text="Today's: with `known_at` it may be `superseded`.")
    tariff = serializers.SerializerMethodField(help_text="In the keys of a tariff file.")
    clauses = serializers.SerializerMethodField()

    def get_tariff(self, revision: Revision) -> dict[str, Any]:
        return content(revision).to_document()

    @extend_schema_field(ClauseSerializer(many=True))
    def get_clauses(self, revision: Revision) -> Any:
        return ClauseSerializer(clauses_of(content(revision)), many=True).data


class TariffSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    name = serializers.CharField()
    commodity = serializers.CharField()
    area = serializers.CharField(source="area.code")
    providers = ProviderSerializer(many=True, source="offers")
    revisions = RevisionSummarySerializer(many=True)


class TariffQuery(Paged):
    commodity = serializers.CharField(required=False)
    area = serializers.CharField(required=False)
    provider = serializers.CharField(required=False)


class _WithRevisions(Endpoint):
    def tariffs(self) -> QuerySet[Terms]:
        published = Revision.objects.published()
        return (
            self.own_terms()
            .filter(pk__in=published.values("terms"))
            .select_related("area")
            .prefetch_related(
                Prefetch("offers", self.own(Offer.objects.select_related("provider"))),
                Prefetch("revisions", published),
            )
        )


class Tariffs(_WithRevisions):
    @documented("list_tariffs", page_of(TariffSerializer), parameters=[TariffQuery])
    def get(self, request: Request) -> Response:
        """Terms documents, each with its published revisions, the latest first."""
        asked = self.query(TariffQuery)
        terms = matching(self.tariffs(), asked, commodity="commodity", area="area__code")
        if "provider" in asked:
            offers = self.own(Offer.objects.filter(provider__code=asked["provider"]))
            terms = terms.filter(pk__in=offers.values("terms"))
        return self.page(terms, asked, lambda page: TariffSerializer(page, many=True).data)


class OneTariff(_WithRevisions):
    @documented("get_tariff", TariffSerializer, 404)
    def get(self, request: Request, code: str) -> Response:
        """One terms document."""
        return Response(TariffSerializer(get_object_or_404(self.tariffs(), code=code)).data)


class InForceQuery(Strict):
    on = DayField(required=False, help_text="Today, if absent.")
    known_at = MomentField(
        required=False, help_text="Answer as it would have been answered at this moment."
    )


class RevisionInForce(Endpoint):
    @documented("get_revision", RevisionSerializer, 404, parameters=[InForceQuery])
    def get(self, request: Request, code: str) -> Response:
        """The revision in force on a day, with its figures and the text of its clauses."""
        asked, terms = self.query(InForceQuery), get_object_or_404(self.own_terms(), code=code)
        revision = in_force(terms, asked.get("on", timezone.localdate()), asked.get("known_at"))
        if revision is None:
            raise Http404
        return Response(RevisionSerializer(revision).data)


class ClauseVersionSerializer(serializers.Serializer[Any]):
    effective = serializers.DateField(source="revision.effective_date")
    status = serializers.CharField(source="revision.status", help_text="Of its revision, today.")
    removed = serializers.SerializerMethodField()
    number = serializers.CharField(source="clause.number", default="")
    title = serializers.CharField(source="clause.title", default="")
    text = serializers.CharField(source="clause.text", default="", help_text="As printed.")
    reason = serializers.CharField(source="revision.reason")
    author = serializers.SerializerMethodField(help_text="Whoever changed it or its figures.")
    approver = serializers.CharField(source="revision.approver")
    published_at = serializers.DateTimeField(source="revision.published_at")

    def get_removed(self, version: Version) -> bool:
        return version.clause is None

    def get_author(self, version: Version) -> str:
        return ", ".join(version.authors)


class ClauseVersions(Endpoint):
    @documented("list_clause_versions", list_of(ClauseVersionSerializer), 404)
    def get(self, request: Request, code: str, key: str) -> Response:
        """Each published version of a clause that prints differently, the oldest first."""
        self.query(Strict)
        if not (versions := versions_of(get_object_or_404(self.own_terms(), code=code), key)):
            raise Http404
        return Response({"results": ClauseVersionSerializer(versions, many=True).data})


class UnitPriceQuery(Strict, WithFrom):
    from_ = MonthField(required=False, help_text="This month, if absent.")
    to = MonthField(required=False, help_text="The same month, if absent.")
    terms = serializers.CharField(required=False)

    def validate(self, asked: dict[str, Any]) -> dict[str, Any]:
        first: date = asked.setdefault("from", month_of(timezone.localdate()))
        if not first <= asked.setdefault("to", first) < add_months(first, MOST_MONTHS):
            text = gettext("Ask for 1 to %(limit)s months.") % {"limit": MOST_MONTHS}
            raise serializers.ValidationError({"to": text})
        return asked


class UnitPriceSerializer(serializers.Serializer[Any]):
    terms = serializers.CharField()
    month = MonthField()
    adjustment = serializers.CharField()
    kind = serializers.CharField()
    name = serializers.CharField()
    revision = serializers.DateField()
    missing = serializers.CharField(required=False, help_text="In place of the figures below.")
    average = serializers.IntegerField(required=False, allow_null=True, help_text="Before a cap.")
    market_mean = decimal_text(required=False)
    unit_price = decimal_text(required=False)
    block_price = decimal_text(required=False, allow_null=True)


class UnitPrices(Endpoint):
    @documented("list_unit_prices", list_of(UnitPriceSerializer), parameters=[UnitPriceQuery])
    def get(self, request: Request) -> Response:
        """Each adjustment's unit price by billing month, as the `unit_prices` command gives it."""
        asked = self.query(UnitPriceQuery)
        wanted = set(matching(self.own_terms(), asked, terms="code"))
        prices = unit_prices(asked["from"], asked["to"], *wanted if len(wanted) == 1 else ())
        return Response({"results": [each.to_json() for each in prices if each.terms in wanted]})
