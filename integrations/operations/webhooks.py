"""Telling webhooks that the feed has moved, in the manner of Standard Webhooks.

Nothing is queued: a webhook is due whenever the feed is ahead of what it has acknowledged.
"""

import hashlib
import json
from datetime import datetime, timedelta
from http import HTTPStatus

import standardwebhooks
from django.db import transaction
from django.utils import timezone

from audit import trail
from billing.models import FeedEntry
from billing.queries.feed import entries_of
from foundation.bulk import newest_key
from tabular.messages import Message, Refused, message

from .. import outbound
from ..models import Delivery, Webhook

# The first is longer than an attempt can take, since it also keeps other workers away meanwhile.
WAITS = tuple(timedelta(seconds=each) for each in (30, 60, 300, 900, 1800, 3600))


def start_delivering(webhook: Webhook) -> None:
    """For a new or edited webhook: a new one starts at the feed's end, and either is due now."""
    afresh = {"attempts": 0, "not_before": timezone.now(), "error": None}
    Delivery.objects.update_or_create(afresh, {"announced": newest_key(FeedEntry)}, webhook=webhook)


def send_due(now: datetime) -> None:
    due = Delivery.objects.filter(webhook__is_active=True, not_before__lte=now)
    for delivery in due.select_related("webhook"):
        entries = entries_of(delivery.webhook.provider_id).filter(sequence__gt=delivery.announced)
        while (last := entries.last()) and _take_turn(delivery, now) and _send(delivery, last):
            entries = entries.filter(sequence__gt=last.sequence)
            delivery.refresh_from_db()


def _take_turn(delivery: Delivery, now: datetime) -> bool:
    """Book the retry first, so that it comes even if this process dies."""
    wait = WAITS[min(delivery.attempts, len(WAITS) - 1)]
    untaken = Delivery.objects.filter(
        pk=delivery.pk, not_before=delivery.not_before, attempts=delivery.attempts
    )
    retry_at = max(now, timezone.now()) + wait
    return bool(untaken.update(attempts=delivery.attempts + 1, not_before=retry_at))


def _send(delivery: Delivery, entry: FeedEntry) -> bool:
    state = Delivery.objects.filter(pk=delivery.pk)
    if error := _post(delivery, entry):
        state.update(error=error.to_json())
        return False
    state.update(announced=entry.sequence, attempts=0, not_before=timezone.now(), error=None)
    return True


def _post(delivery: Delivery, entry: FeedEntry) -> Message | None:
    moved_at = entry.issued_at.isoformat()
    data = {"sequence": entry.sequence}
    body = json.dumps({"type": "feed.moved", "timestamp": moved_at, "data": data})
    # A retry has the same id.
    name = "msg_" + hashlib.sha256(f"{delivery.pk} {body}".encode()).hexdigest()[:32]
    now = timezone.now()
    headers = {
        "Content-Type": "application/json",
        "webhook-id": name,
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": standardwebhooks.Webhook(delivery.secret).sign(name, now, body),
    }
    try:
        status = outbound.post(delivery.webhook.url, body.encode(), headers)
    except Refused as refusal:
        return refusal.causes[0]
    if status == HTTPStatus.GONE:
        _switch_off(delivery.webhook)
    return None if 200 <= status < 300 else message("It answered {status}.", status=status)


@transaction.atomic
def _switch_off(webhook: Webhook) -> None:
    webhook.refresh_from_db()
    webhook.is_active = False
    trail.save(webhook, "410 Gone")
