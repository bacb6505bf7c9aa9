"""Too many failed logins lock a name out for a while. django-axes keeps the count."""

import logging
from http import HTTPStatus
from typing import Any

from axes.backends import AxesStandaloneBackend
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

logger = logging.getLogger(__name__)


class LockoutBackend(AxesStandaloneBackend):
    def authenticate(self, request: HttpRequest | None, **credentials: Any) -> None:
        if request is not None:  # a script has no request, and is nobody to lock out
            super().authenticate(request, **credentials)


def locked_out(request: HttpRequest, response: HttpResponse, credentials: Any) -> HttpResponse:
    logger.warning("A login was refused after too many failures.")
    seconds = int(settings.AXES_COOLOFF_TIME.total_seconds())
    context = {"minutes": seconds // 60}
    refusal = render(request, "accounts/locked.html", context, status=HTTPStatus.TOO_MANY_REQUESTS)
    refusal["Retry-After"] = seconds
    return refusal
