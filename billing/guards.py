"""What the database refuses, whoever asks."""

from foundation.guards import ALWAYS, Guard, append_only, register

from .models import Bill, Calculation, FeedEntry, StoredSheet, Waiver

REFUSAL = "An issued bill cannot change."
_IS_ISSUED = "EXISTS (SELECT 1 FROM billing_feedentry WHERE bill_id = OLD.id)"


def register_all() -> None:
    register(
        Guard(Bill, "UPDATE", ALWAYS, REFUSAL),  # a draft is replaced, never changed
        Guard(Bill, "DELETE", _IS_ISSUED, REFUSAL),
        Guard(Bill, "TRUNCATE", ALWAYS, REFUSAL),
        *append_only(FeedEntry, "The feed is append-only."),
        *append_only(StoredSheet, "A price sheet cannot change."),
        *append_only(Calculation, "A calculation cannot change."),
        *append_only(Waiver, "A waiver cannot change."),
    )
