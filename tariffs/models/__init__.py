from .prices import FuelPrice, MonthlyPrice, SpotPrice, TradeStatistic
from .revisions import (
    Adjustment,
    AppliedChange,
    Clause,
    ContractType,
    Measure,
    Revision,
    RevisionQuerySet,
    Status,
)
from .styles import HouseStyle
from .terms import Area, Closure, Limit, Offer, Provider, Terms

__all__ = [
    "Adjustment",
    "AppliedChange",
    "Area",
    "Clause",
    "Closure",
    "ContractType",
    "FuelPrice",
    "HouseStyle",
    "Limit",
    "Measure",
    "MonthlyPrice",
    "Offer",
    "Provider",
    "Revision",
    "RevisionQuerySet",
    "SpotPrice",
    "Status",
    "Terms",
    "TradeStatistic",
]
