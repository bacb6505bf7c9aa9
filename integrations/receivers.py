from typing import Any

from foundation.background import dispatch

from .models import Webhook
from .tasks import send_webhooks


def tell_webhooks(**kwargs: Any) -> None:
    if Webhook.objects.filter(is_active=True).exists():
        dispatch(send_webhooks)
