from .prices import FuelPrice, MonthlyPrice, SpotPrice, TradeStatistic
from .rate_tables import RATE_ROWS, AmpereCharge, Band, ContractType, EnergyPrice, GasTable, Season
from .revisions import (
    Adjustment,
    AppliedChange,
    Clause,
    Measure,
    Revision,
    RevisionQuerySet,
    Status,
)
from .terms import Area, Offer, Provider, Terms

__all__ = [
    "RATE_ROWS",
    "Adjustment",
    "AmpereCharge",
    "AppliedChange",
    "Area",
    "Band",
    "Clause",
    "ContractType",
    "EnergyPrice",
    "FuelPrice",
    "GasTable",
    "Measure",
    "MonthlyPrice",
    "Offer",
    "Provider",
    "Revision",
    "RevisionQuerySet",
    "Season",
    "SpotPrice",
    "Status",
    "Terms",
    "TradeStatistic",
]
