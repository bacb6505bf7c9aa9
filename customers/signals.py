"""What this app announces. It knows nothing of bills; `billing` listens.

A change is announced inside the transaction that makes it, under `Lock.INPUTS`.
"""

from django.dispatch import Signal

from foundation.rehearsal import ChangeSignal

readings_added = ChangeSignal()  # readings: a queryset of them
readings_changed = ChangeSignal()  # reading_ids: these, or something that their bills depend on
one_offs_changed = ChangeSignal()  # months: pairs of a contract's key and a billing month
# since: by contract, the first day from which it may be supplied or read otherwise than before.
days_changed = ChangeSignal()

# contract_ids. A receiver returns those among them for which a bill has been issued.
asking_which_are_issued = Signal()
