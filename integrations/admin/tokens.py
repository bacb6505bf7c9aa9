from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from foundation.admin import ReadOnlyAdmin, badge, posted
from foundation.forms import DateField
from foundation.language import as_validation_error
from tabular.messages import Refused
from tariffs.models import Provider

from ..models import Scope, Token
from ..operations.tokens import create_token, revoke


class TokenForm(forms.Form):
    name = forms.CharField(label=_("Name"), help_text=_("The system that will use it."))
    scopes = forms.MultipleChoiceField(
        label=_("It may"),
        choices=Scope.choices,
        initial=[Scope.READ],
        widget=forms.CheckboxSelectMultiple,
    )
    provider = forms.ModelChoiceField(
        Provider.objects.all(), label=_("Provider"), required=False, empty_label=_("all")
    )
    last_day = DateField(label=_("Last day"), required=False, help_text=_("Empty for no expiry."))

    def create(self) -> tuple[Token, str]:
        name, scopes, provider, last_day = (self.cleaned_data[each] for each in self.fields)
        return create_token(name, scopes, provider and provider.pk, last_day)


@admin.register(Token)
class TokenAdmin(ReadOnlyAdmin):
    change_list_template = "integrations/list.html"
    list_display = ("name", "beginning", "scopes", "provider", "expires_at", "status_badge")
    list_select_related = ("provider",)
    fields = (*list_display, "created_at", "revoked_at")
    actions = ("revoke",)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("integrations.add_token")

    def has_revoke_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("integrations.change_token")

    @admin.display(description=_("status"))
    def status_badge(self, token: Token) -> str:
        if token.revoked_at:
            return badge("bad", _("revoked"))
        if token.expires_at and token.expires_at <= timezone.now():
            return badge("warn", _("expired"))
        return badge("good", _("active"))

    @admin.action(description=_("Revoke the selected tokens"), permissions=["revoke"])
    def revoke(self, request: HttpRequest, tokens: QuerySet[Token]) -> None:
        for token in tokens:
            revoke(token)
        messages.success(request, _("The tokens no longer work."))

    def add_view(
        self, request: HttpRequest, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        if not self.has_add_permission(request):
            raise PermissionDenied
        form, title = TokenForm(posted(request)), _("Create a token")
        if form.is_valid():
            try:
                token, secret = form.create()
            except Refused as refusal:
                form.add_error(None, as_validation_error(refusal))
            else:
                return self.render(request, "integrations/token.html", token, secret=secret)
        return self.render(request, "yakkan/form.html", title, form=form)
