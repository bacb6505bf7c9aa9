"""Every error has one shape."""

from collections.abc import Iterator
from http import HTTPStatus
from typing import Any

from django.http import Http404, HttpRequest, JsonResponse
from django.utils.translation import gettext
from django.views.decorators.csrf import csrf_exempt
from rest_framework import exceptions, serializers, views
from rest_framework.response import Response
from rest_framework.settings import api_settings

from foundation.language import causes_of
from tabular.messages import Refused

CODES = {
    400: "invalid",
    401: "not_authenticated",
    403: "forbidden",
    404: "not_found",
    405: "method_not_allowed",
    406: "not_acceptable",
    409: "conflict",
    413: "too_large",
    415: "unsupported_media_type",
    429: "throttled",
    500: "server_error",
}
Detail = dict[str, str | None]


class Conflict(exceptions.APIException):
    status_code = HTTPStatus.CONFLICT


class TooLarge(exceptions.APIException):
    status_code = HTTPStatus.REQUEST_ENTITY_TOO_LARGE


class ErrorDetailSerializer(serializers.Serializer[Any]):
    field = serializers.CharField(allow_null=True, help_text="A path, such as readings.3.quantity.")
    message = serializers.CharField()


class ErrorBodySerializer(serializers.Serializer[Any]):
    code = serializers.ChoiceField(list(CODES.values()))
    message = serializers.CharField()
    details = ErrorDetailSerializer(many=True)


class ErrorSerializer(serializers.Serializer[Any]):
    error = ErrorBodySerializer()


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, Refused):
        error = exceptions.ValidationError(causes_of(error))
    if isinstance(error, Http404):
        error = exceptions.NotFound()
    if (response := views.exception_handler(error, context)) is None:
        return None
    if isinstance(error, exceptions.ValidationError):
        details = list(_flatten(error.detail, ()))
        response.data = _body(400, ": ".join(filter(None, details[0].values())), details)
    else:
        response.data = _body(response.status_code, str(response.data["detail"]), [])
    return response


def _flatten(detail: Any, path: tuple[str, ...]) -> Iterator[Detail]:
    if isinstance(detail, str):
        yield {"field": ".".join(path) or None, "message": str(detail)}
        return
    for key, each in detail.items() if isinstance(detail, dict) else enumerate(detail):
        is_about_parent = key == api_settings.NON_FIELD_ERRORS_KEY or (
            isinstance(detail, list) and isinstance(each, str)
        )
        yield from _flatten(each, path if is_about_parent else (*path, str(key)))


def _body(status: int, message: str, details: list[Detail]) -> dict[str, Any]:
    return {"error": {"code": CODES[status], "message": message, "details": details}}


@csrf_exempt
def no_such_route(request: HttpRequest) -> JsonResponse:
    return JsonResponse(_body(404, str(exceptions.NotFound.default_detail), []), status=404)


def server_error() -> JsonResponse:
    text = gettext("The server failed. Its log has the id in the X-Request-ID header.")
    return JsonResponse(_body(500, text, []), status=500)
