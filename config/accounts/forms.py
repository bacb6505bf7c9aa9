import unicodedata
from typing import Any

from django import forms
from django.contrib.admin.forms import AdminAuthenticationForm
from django.contrib.auth.signals import user_login_failed
from django.core.validators import RegexValidator
from django.utils.translation import gettext_lazy as _

from . import second_factor

WRONG_CODE = _("That code is wrong or has been used. Wait for the next one, and try again.")


class CodeField(forms.CharField):
    default_validators = [RegexValidator(r"\A[0-9]{6}\Z", _("A code has six digits."))]

    def __init__(self, **options: Any) -> None:
        attributes = {"autocomplete": "one-time-code", "inputmode": "numeric"}
        super().__init__(
            label=_("Verification code"), widget=forms.TextInput(attributes), **options
        )

    def to_python(self, value: Any) -> str:
        """Apps show "123 456", and a Japanese keyboard types "１２３４５６"."""
        return "".join(unicodedata.normalize("NFKC", value or "").split())


class CodeForm(forms.Form):
    code = CodeField()


class LoginForm(AdminAuthenticationForm):
    """Takes the password and the code together, so that no session is ever half logged in."""

    code = CodeField(required=False, help_text=_("Only if you use two-step verification."))

    def confirm_login_allowed(self, user: Any) -> None:
        super().confirm_login_allowed(user)
        if not (device := second_factor.device_of(user)):
            return
        code = self.cleaned_data.get("code")
        user.otp_device = second_factor.verify(device, code) if code else None
        if user.otp_device is None:
            credentials = {"username": user.get_username()}
            user_login_failed.send(__name__, credentials=credentials, request=self.request)
            missing = _("Enter your password with the code from your authenticator app.")
            raise forms.ValidationError(WRONG_CODE if code else missing)
