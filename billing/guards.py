"""What the database refuses, whoever asks."""

from foundation.guards import ALWAYS, Guard, append_only, register

from .models import Bill, FeedEntry, StoredSheet

REFUSAL = "An issued bill cannot change."


def register_all() -> None:
    register(
        Guard(Bill, "UPDATE", "OLD.status <> 'draft'", REFUSAL),
        Guard(Bill, "DELETE", "OLD.status <> 'draft'", REFUSAL),
        Guard(Bill, "TRUNCATE", ALWAYS, REFUSAL),
        *append_only(FeedEntry, "The feed is append-only."),
        *append_only(StoredSheet, "A price sheet cannot change."),
    )
