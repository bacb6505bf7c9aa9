"""What every endpoint shares: the token, its provider, paging and the documented errors."""

from collections.abc import Callable, Iterable
from contextlib import ExitStack
from dataclasses import replace
from typing import Any, TypeVar

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.utils.cache import add_never_cache_headers
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param
from rest_framework.views import APIView

from foundation.actors import Channel, acting_as, current_actor
from tariffs.models import Terms

from ..models import Scope, Token
from .errors import ErrorSerializer
from .fields import LARGEST_KEY, Strict

LARGEST_PAGE = 1_000
Handler = TypeVar("Handler", bound=Callable[..., Response])
Shape = type[serializers.Serializer[Any]]


class Paged(Strict):
    after = serializers.IntegerField(
        default=0, min_value=0, max_value=LARGEST_KEY, help_text="The last page's `next_after`."
    )
    limit = serializers.IntegerField(
        default=100, min_value=1, help_text=f"A page never has more than {LARGEST_PAGE}."
    )

    def validate_limit(self, limit: int) -> int:
        return min(limit, LARGEST_PAGE)


class Endpoint(APIView):
    scope = Scope.READ
    token: Token

    def scopes_for(self, method: str) -> tuple[str, ...]:
        """Any one of them is enough."""
        return (self.scope,)

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        with ExitStack() as self._until_answered:
            response = super().dispatch(request, *args, **kwargs)
        add_never_cache_headers(response)
        return response

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        assert isinstance(request.auth, Token)
        self.token = request.auth
        actor = replace(current_actor(), name=self.token.name, channel=Channel.API, user_id=None)
        self._until_answered.enter_context(acting_as(actor))

    def query(self, shape: Shape) -> Any:
        return _checked(shape(data=self.request.query_params.dict()))

    def body(self, shape: Shape) -> Any:
        return _checked(shape(data=self.request.data))

    def own(self, rows: Any, provider_field: str = "provider") -> Any:
        """The rows that the token may reach."""
        provider = self.token.provider_id
        return rows.filter(**{provider_field: provider}) if provider else rows

    def own_terms(self) -> QuerySet[Terms]:
        terms: QuerySet[Terms] = self.own(Terms.objects.all(), "offers__provider")
        return terms

    def page(
        self,
        rows: QuerySet[Any],
        asked: dict[str, Any],
        show: Callable[[list[Any]], Iterable[Any]],
        key: str = "id",
    ) -> Response:
        """By key and not by offset, so that the last page is as quick as the first."""
        after, limit = asked["after"], asked["limit"]
        found = list(rows.filter(**{f"{key}__gt": after}).order_by(key)[: limit + 1])
        shown = found[:limit]
        last = getattr(shown[-1], key) if shown else after
        following = replace_query_param(self.request.build_absolute_uri(), "after", last)
        more = following if len(found) > limit else None
        return Response({"results": list(show(shown)), "next_after": last, "next": more})


def _checked(serializer: serializers.Serializer[Any]) -> Any:
    serializer.is_valid(raise_exception=True)
    return serializer.validated_data


def matching(rows: Any, asked: dict[str, Any], **lookups: str) -> Any:
    """Each keyword names a parameter, and gives the lookup that it filters by."""
    return rows.filter(**{lookups[name]: asked[name] for name in lookups.keys() & asked.keys()})


def page_of(item: Shape) -> Any:
    fields = {
        "results": item(many=True),
        "next_after": serializers.IntegerField(),
        "next": serializers.CharField(allow_null=True, help_text="The next page, if there is one."),
    }
    return inline_serializer(f"{item.__name__.removesuffix('Serializer')}Page", fields)


def list_of(item: Shape) -> Any:
    name = f"{item.__name__.removesuffix('Serializer')}List"
    return inline_serializer(name, {"results": item(many=True)})


def documented(
    name: str, answer: Any, *errors: int, status: int = 200, **more: Any
) -> Callable[[Handler], Handler]:
    refusals = dict.fromkeys((400, 401, 403, 429, *errors), ErrorSerializer)
    return extend_schema(operation_id=name, responses={status: answer, **refusals}, **more)
