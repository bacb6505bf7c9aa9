"""Telling webhooks that the feed has moved, in the manner of Standard Webhooks.

Nothing is queued: a webhook is due whenever the feed is ahead of what it has acknowledged.
"""

import hashlib
import json
import random
from datetime import datetime, timedelta
from http import HTTPStatus

import standardwebhooks
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from audit import trail
from audit.models import Action
from billing.models import FeedEntry
from billing.queries.feed import entries_of
from foundation.bulk import newest_key
from foundation.language import say
from tabular.messages import Refused, message

from .. import outbound
from ..models import Delivery, Webhook, new_webhook_secret

# The first is longer than an attempt can take, since it also keeps other workers away meanwhile.
WAITS = tuple(timedelta(seconds=each) for each in (30, 60, 300, 900, 1800, 3600))
SECRETS_OVERLAP = timedelta(hours=24)
_JITTER = 0.1


def start_delivering(webhook: Webhook) -> None:
    """For a new or edited webhook: a new one starts at the feed's end, and either is due now."""
    afresh = {"attempts": 0, "not_before": timezone.now(), "error": None}
    Delivery.objects.update_or_create(afresh, {"announced": newest_key(FeedEntry)}, webhook=webhook)


@transaction.atomic
def rotate_secret(webhook: Webhook) -> None:
    delivery = Delivery.objects.select_for_update().get(webhook=webhook)
    delivery.former_secret, delivery.former_until = (
        delivery.secret,
        timezone.now() + SECRETS_OVERLAP,
    )
    delivery.secret = new_webhook_secret()
    delivery.save()
    trail.record(Action.CHANGED, webhook, reason=say(message("The signing secret was replaced.")))


def send_due(now: datetime) -> None:
    due = Delivery.objects.filter(webhook__is_active=True, not_before__lte=now)
    for delivery in due.select_related("webhook"):
        entries = entries_of(delivery.webhook.provider_id).filter(sequence__gt=delivery.announced)
        while (last := entries.last()) and _take_turn(delivery, now) and _send(delivery, last):
            entries = entries.filter(sequence__gt=last.sequence)
            delivery.refresh_from_db()


def _take_turn(delivery: Delivery, now: datetime) -> bool:
    """Book the retry first, so that it comes even if this process dies."""
    wait = WAITS[min(delivery.attempts, len(WAITS) - 1)] * random.uniform(1, 1 + _JITTER)
    untaken = _as_last_seen(delivery)
    delivery.attempts += 1
    delivery.not_before = max(now, timezone.now()) + wait
    return bool(untaken.update(attempts=delivery.attempts, not_before=delivery.not_before))


def _as_last_seen(delivery: Delivery) -> QuerySet[Delivery]:
    """Empty once another worker has had a turn, as it may while this one is frozen."""
    return Delivery.objects.filter(
        pk=delivery.pk, not_before=delivery.not_before, attempts=delivery.attempts
    )


def _send(delivery: Delivery, entry: FeedEntry) -> bool:
    state = _as_last_seen(delivery)
    try:
        answer = _post(delivery, entry)
    except Refused as refusal:
        state.update(error=refusal.causes[0].to_json())
        return False
    now = timezone.now()
    if 200 <= answer.status < 300:
        return bool(state.update(announced=entry.sequence, attempts=0, not_before=now, error=None))
    error = message("It answered {status}.", status=answer.status).to_json()
    retry_at = max(delivery.not_before, now + timedelta(seconds=answer.retry_after))
    if state.update(error=error, not_before=retry_at) and answer.status == HTTPStatus.GONE:
        _switch_off(delivery.webhook)
    return False


def _post(delivery: Delivery, entry: FeedEntry) -> outbound.Answer:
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
        "webhook-signature": " ".join(
            standardwebhooks.Webhook(each).sign(name, now, body)
            for each in delivery.secrets_at(now)
        ),
    }
    return outbound.post(delivery.webhook.url, body.encode(), headers)


@transaction.atomic
def _switch_off(webhook: Webhook) -> None:
    webhook.refresh_from_db()
    webhook.is_active = False
    trail.save(webhook, "410 Gone")
