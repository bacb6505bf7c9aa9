from . import bills, corrections, feed, holds, runs, schedules

__all__ = ["bills", "corrections", "feed", "holds", "runs", "schedules"]
