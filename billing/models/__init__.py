from .bills import Bill, BillStatus, Correction, Draft, Waiver
from .calculations import Calculation, PricedMonth, StoredSheet
from .exceptions import Acceptance, BillingException, ExceptionKind
from .feed import EntryType, FeedEntry
from .runs import Chunk, Kind, Run, Schedule, Settlement, State

__all__ = [
    "Acceptance",
    "Bill",
    "BillStatus",
    "BillingException",
    "Calculation",
    "Chunk",
    "Correction",
    "Draft",
    "EntryType",
    "ExceptionKind",
    "FeedEntry",
    "Kind",
    "PricedMonth",
    "Run",
    "Schedule",
    "Settlement",
    "State",
    "StoredSheet",
    "Waiver",
]
