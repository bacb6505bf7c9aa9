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
from .terms import Area, Offer, Provider, Terms

__all__ = [
    "Adjustment",
    "AppliedChange",
    "Area",
    "Clause",
    "ContractType",
    "FuelPrice",
    "HouseStyle",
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
