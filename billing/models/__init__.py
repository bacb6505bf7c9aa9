from .bills import Bill, BillStatus, Correction, Draft, Waiver
from .calculations import Calculation, PricedMonth, StoredSheet
from .exceptions import Acceptance, BillingException, ExceptionKind
from .feed import EntryType, FeedEntry
from .impacts import Estimate, Impact, Move, MovedContract, Standing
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
    "Estimate",
    "ExceptionKind",
    "FeedEntry",
    "Impact",
    "Kind",
    "Move",
    "MovedContract",
    "PricedMonth",
    "Run",
    "Schedule",
    "Settlement",
    "Standing",
    "State",
    "StoredSheet",
    "Waiver",
]
