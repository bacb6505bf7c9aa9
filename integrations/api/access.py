"""Who may call, and how often."""

from typing import Any, Protocol, cast

from django.conf import settings
from django.contrib.auth.models import AnonymousUser
from django.core.cache import cache
from django.utils import timezone
from django.utils.translation import gettext
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.permissions import BasePermission
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from ..models import Token, digest_of


class BearerToken(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[AnonymousUser, Token] | None:
        scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            return None
        tokens = Token.objects.valid(timezone.now())
        if (token := tokens.filter(digest=digest_of(secret.strip())).first()) is None:
            raise AuthenticationFailed(gettext("The token is unknown, expired or revoked."))
        return AnonymousUser(), token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class BearerScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = BearerToken
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


class HasScope(BasePermission):
    def has_permission(self, request: Request, view: Any) -> bool:
        scopes = view.scopes_for(request.method)
        self.message = gettext("The token lacks the scope “%(scope)s”.") % {"scope": scopes[0]}
        return isinstance(request.auth, Token) and any(map(request.auth.allows, scopes))


class IsStaffOrToken(BasePermission):
    def has_permission(self, request: Request, view: Any) -> bool:
        return isinstance(request.auth, Token) or bool(request.user.is_staff)


class _Limiter(Protocol):
    def admit(self, key: str, limit: int, seconds: int) -> float:
        """Count a call and give 0, or give the seconds until one more is allowed. It is atomic."""


class TokenThrottle(BaseThrottle):
    """DRF's own reads its count and then writes it, so that requests slip by side by side."""

    _wait = 0.0

    def allow_request(self, request: Request, view: Any) -> bool:
        if isinstance(request.auth, Token):
            key = f"requests-{request.auth.pk}"
            self._wait = cast("_Limiter", cache).admit(key, settings.API_RATE, 60)
        return not self._wait

    def wait(self) -> float:
        return self._wait
