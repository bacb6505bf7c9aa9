from .prices import FuelPrice, MonthlyPrice, SpotPrice, TradeStatistic
from .rate_tables import RATE_ROWS, AmpereCharge, Band, ContractType, EnergyPrice, GasTable, Season
from .revisions import Adjustment, Clause, Measure, Revision, Status
from .terms import Area, Offer, Provider, Terms

__all__ = [
    "RATE_ROWS",
    "Adjustment",
    "AmpereCharge",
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
    "Season",
    "SpotPrice",
    "Status",
    "Terms",
    "TradeStatistic",
]
