from typing import Any

from foundation.background import dispatch

from .models import Webhook


def tell_webhooks(**kwargs: Any) -> None:
    if Webhook.objects.filter(is_active=True).exists():
        dispatch("integrations.tasks.send_webhooks")
