"""The API's description of itself, for a token or for staff who are logged in."""

from django.contrib.auth.views import redirect_to_login
from django.http import HttpResponseBase
from django.shortcuts import render
from django.urls import reverse
from drf_spectacular.views import SpectacularJSONAPIView
from rest_framework.authentication import SessionAuthentication
from rest_framework.exceptions import NotAuthenticated
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from .access import BearerToken, IsStaffOrToken

_LINKED = (
    *("docs", "schema", "feed", "bills", "holds", "exceptions", "tariffs", "unit-prices"),
    *("quotes", "readings", "runs", "audit-events"),
)


class _Reference(APIView):
    authentication_classes = (BearerToken, SessionAuthentication)
    permission_classes = (IsStaffOrToken,)
    schema = None


class Root(_Reference):
    def get(self, request: Request) -> Response:
        return Response(
            {name: request.build_absolute_uri(reverse(f"api:{name}")) for name in _LINKED}
        )


class Schema(_Reference, SpectacularJSONAPIView):
    renderer_classes = [JSONRenderer]


class Page(_Reference):
    def get(self, request: Request) -> HttpResponseBase:
        return render(request, "integrations/reference.html")

    def handle_exception(self, exc: Exception) -> Response:
        if isinstance(exc, NotAuthenticated):
            return redirect_to_login(self.request.path)  # type: ignore[return-value]
        return super().handle_exception(exc)
