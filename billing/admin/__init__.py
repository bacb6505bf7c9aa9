from . import acceptances, bills, corrections, exceptions, feed, runs, schedules

__all__ = ["acceptances", "bills", "corrections", "exceptions", "feed", "runs", "schedules"]
