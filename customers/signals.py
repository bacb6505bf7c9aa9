"""What this app announces. It knows nothing of bills; `billing` listens."""

from django.dispatch import Signal

# reading_ids: stored readings whose `version` has just been raised. It is sent inside the
# transaction that makes the change, under `Lock.INPUTS`.
readings_changed = Signal()
