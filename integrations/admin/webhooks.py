from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from audit.editing import AuditedAdmin, EditForm
from foundation.language import as_validation_error, say
from tabular.messages import Message, Refused

from .. import outbound
from ..models import Webhook
from ..operations.webhooks import rotate_secret, start_delivering


class WebhookForm(EditForm):
    def clean_url(self) -> str:
        url: str = self.cleaned_data["url"]
        try:
            if "url" in self.changed_data:  # so that one whose host is gone can be switched off
                outbound.resolve(url)
        except Refused as refusal:
            raise as_validation_error(refusal) from None
        return url


@admin.register(Webhook)
class WebhookAdmin(AuditedAdmin):
    form = WebhookForm
    change_list_template = "integrations/list.html"
    list_display = ("name", "url", "provider", "is_active", "delivery_status")
    list_select_related = ("provider", "delivery")
    actions = ("rotate",)

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> tuple[str, ...]:
        if obj is None:
            return ()
        return (
            ("delivery_status", "secret")
            if self.has_change_permission(request)
            else ("delivery_status",)
        )

    @admin.display(description=_("signing secret"))
    def secret(self, webhook: Webhook) -> str:
        return webhook.delivery.secret

    @admin.display(description=_("delivery"))
    def delivery_status(self, webhook: Webhook) -> str:
        delivery = webhook.delivery
        if delivery.error is None:
            return gettext("Told up to entry %(sequence)s.") % {"sequence": delivery.announced}
        return gettext("%(error)s Attempts: %(attempts)s. The next is at %(time)s.") % {
            "error": say(Message.from_json(delivery.error)),
            "attempts": delivery.attempts,
            "time": f"{timezone.localtime(delivery.not_before):%H:%M}",
        }

    @admin.action(description=_("Replace the signing secret"), permissions=["change"])
    def rotate(self, request: HttpRequest, webhooks: QuerySet[Webhook]) -> None:
        for webhook in webhooks:
            rotate_secret(webhook)
        messages.success(
            request, _("Each webhook's page shows its new secret. The old one works for 24 hours.")
        )

    def get_actions(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        actions = super().get_actions(request, *args, **kwargs)
        actions.pop("delete_selected", None)  # it would pass the trail by
        return actions

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        start_delivering(obj)
