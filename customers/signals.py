"""What this app announces. It knows nothing of bills; `billing` listens."""

from django.dispatch import Signal

# reading_ids: stored readings whose `version` has just been raised. It is sent inside the
# transaction that makes the change, under `Lock.INPUTS`.
readings_changed = Signal()

# contract_ids. A receiver returns those among them for which a bill has been issued.
asking_which_are_issued = Signal()
