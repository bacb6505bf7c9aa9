from django.db import transaction

from audit import trail
from foundation import locks

from ..models import Provider
from ..signals import billing_from_changed


@transaction.atomic
def save_provider(provider: Provider, reason: str = "") -> None:
    locks.hold(locks.Lock.INPUTS)
    stored = Provider.objects.filter(pk=provider.pk).first()
    trail.save(provider, reason)
    if stored and stored.billing_from != provider.billing_from:
        billing_from_changed.send(sender=None, provider_id=provider.pk)
