from .bills import Bill, BillStatus, Correction, Draft, Waiver
from .calculations import Calculation, PricedMonth, StoredSheet
from .exceptions import Acceptance, BillingException, ExceptionKind
from .feed import EntryType, FeedEntry
from .impacts import Estimate, Impact, Move, MovedContract, Standing
from .reconciliations import Difference, Reconciliation
from .runs import Chunk, Kind, Run, Schedule, Settlement, State
from .sums import BillingMonth, CountedBucket, DayCount, IssuedSum, Posting

__all__ = [
    "Acceptance",
    "Bill",
    "BillStatus",
    "BillingException",
    "BillingMonth",
    "Calculation",
    "Chunk",
    "Correction",
    "CountedBucket",
    "DayCount",
    "Difference",
    "Draft",
    "EntryType",
    "Estimate",
    "ExceptionKind",
    "FeedEntry",
    "Impact",
    "IssuedSum",
    "Kind",
    "Move",
    "MovedContract",
    "Posting",
    "PricedMonth",
    "Reconciliation",
    "Run",
    "Schedule",
    "Settlement",
    "Standing",
    "State",
    "StoredSheet",
    "Waiver",
]
