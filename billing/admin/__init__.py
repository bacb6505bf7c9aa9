from . import (
    acceptances,
    bills,
    corrections,
    estimates,
    exceptions,
    feed,
    month,
    moves,
    reconciliations,
    runs,
    schedules,
    totals,
)

__all__ = [
    "acceptances",
    "bills",
    "corrections",
    "estimates",
    "exceptions",
    "feed",
    "month",
    "moves",
    "reconciliations",
    "runs",
    "schedules",
    "totals",
]
