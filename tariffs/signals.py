"""What this app announces. It knows nothing of contracts or bills; the apps above listen.

`counting_contracts` only asks. The others are sent inside the transaction that makes the change;
all but `submitted`, under `Lock.INPUTS`.
"""

from datetime import date

from django.dispatch import Signal

from foundation.rehearsal import ChangeSignal

tariffs_changed = ChangeSignal()  # first_month, last_month
spot_prices_changed = ChangeSignal()  # first, last: days
billing_from_changed = ChangeSignal()  # provider_id
counting_contracts = Signal()  # terms_id, keys, day; a receiver answers with counts by key
submitted = Signal()  # revision
withdrawing = Signal()  # revision; a receiver may raise Refused


def announce_change(first_month: date = date.min, last_month: date = date.max) -> None:
    """Something on the tariff side may now price these billing months differently."""
    tariffs_changed.send(sender=None, first_month=first_month, last_month=last_month)
