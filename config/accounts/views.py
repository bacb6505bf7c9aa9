"""The page on which staff turn their own second factor on and off."""

from base64 import b32encode
from textwrap import wrap
from typing import Any

import django_otp
from django.conf import settings
from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _
from django_otp.plugins.otp_totp.models import TOTPDevice, default_key

from foundation.admin import posted

from . import second_factor
from .forms import WRONG_CODE, CodeForm

_OFFERED_KEY = "offered_totp_key"


def second_factor_page(request: HttpRequest) -> HttpResponse:
    form = CodeForm(posted(request))
    if device := second_factor.device_of(request.user):
        return _turn_off(request, form, device)
    return _turn_on(request, form)


def _turn_on(request: HttpRequest, form: CodeForm) -> HttpResponse:
    key = request.session.setdefault(_OFFERED_KEY, default_key())
    device = TOTPDevice(user=request.user, name="authenticator", key=key)
    if form.is_valid():
        if second_factor.enrol(device, form.cleaned_data["code"]):
            del request.session[_OFFERED_KEY]
            request.session.cycle_key()
            django_otp.login(request, device)
            messages.success(request, _("Two-step verification is on."))
            return redirect("admin:index")
        form.add_error("code", WRONG_CODE)
    import segno  # every command loads this module

    picture = segno.make(device.config_url).svg_inline(scale=5, light="#fff")
    spelled = " ".join(wrap(b32encode(device.bin_key).decode(), 4))
    return _page(request, form, qr_code=mark_safe(picture), key=spelled)


def _turn_off(request: HttpRequest, form: CodeForm, device: Any) -> HttpResponse:
    if form.is_valid():
        if second_factor.verify(device, form.cleaned_data["code"]):
            second_factor.remove(request.user)
            messages.success(request, _("Two-step verification is off."))
            return redirect("admin:second_factor")
        form.add_error("code", WRONG_CODE)
    return _page(request, form, enrolled=True)


def _page(request: HttpRequest, form: CodeForm, **context: Any) -> HttpResponse:
    context |= {
        "title": _("Two-step verification"),
        "form": form,
        "required": settings.REQUIRE_SECOND_FACTOR,
    }
    shared = admin.site.each_context(request)
    return TemplateResponse(request, "accounts/second_factor.html", shared | context)
