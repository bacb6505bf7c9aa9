from . import acceptances, bills, corrections, estimates, exceptions, feed, moves, runs, schedules

__all__ = [
    "acceptances",
    "bills",
    "corrections",
    "estimates",
    "exceptions",
    "feed",
    "moves",
    "runs",
    "schedules",
]
