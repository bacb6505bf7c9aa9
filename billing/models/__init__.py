from .bills import Bill, BillStatus, Correction, Outcome, StoredSheet
from .feed import EntryType, FeedEntry
from .runs import Chunk, Kind, Run, Schedule, Settlement, State

__all__ = [
    "Bill",
    "BillStatus",
    "Chunk",
    "Correction",
    "EntryType",
    "FeedEntry",
    "Kind",
    "Outcome",
    "Run",
    "Schedule",
    "Settlement",
    "State",
    "StoredSheet",
]
