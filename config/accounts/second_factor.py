"""The second factor: a TOTP code from an authenticator app, one app a user."""

from collections.abc import Callable
from typing import Any

import django_otp
from django.conf import settings
from django.contrib import auth
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_noop
from django_otp.oath import TOTP
from django_otp.plugins.otp_totp.models import TOTPDevice

from .trail import record_switch

_LABEL = gettext_noop("two-step verification")


def device_of(user: Any) -> Any:
    return TOTPDevice.objects.filter(user=user, confirmed=True).first()


def verify(device: Any, code: str) -> Any:
    """The device if the code is right and has not been used; otherwise None."""
    return django_otp.verify_token(device.user, device.persistent_id, code)


@transaction.atomic
def enrol(device: Any, code: str) -> bool:
    """Save a new device, if the code shows that the user's app holds its key."""
    totp = TOTP(device.bin_key)
    if not totp.verify(int(code), device.tolerance):
        return False
    device.last_t = totp.t()
    device.save()
    record_switch(device.user, _LABEL, on=True)
    return True


@transaction.atomic
def remove(user: Any) -> bool:
    removed, _ = TOTPDevice.objects.filter(user=user).delete()
    if removed:
        record_switch(user, _LABEL, on=False)
    return bool(removed)


def second_factor_middleware(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    """Stands before every view, so that no page has to remember to ask."""

    def middleware(request: HttpRequest) -> HttpResponse:
        user: Any = request.user
        if user.is_authenticated and not user.is_verified():
            if device_of(user):  # the session began before enrolment, and has shown no code
                auth.logout(request)
            elif settings.REQUIRE_SECOND_FACTOR and not _is_open_before_enrolment(request):
                return redirect("admin:second_factor")
        return get_response(request)

    return middleware


def _is_open_before_enrolment(request: HttpRequest) -> bool:
    pages = ("admin:second_factor", "admin:login", "admin:logout", "set_language")
    return request.path in map(reverse, pages)
