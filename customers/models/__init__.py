from .contracts import Contract, Supply, contract_parent
from .customers import Customer, CustomerKind
from .entries import ContractValue, Entry, OneOff, PastDemand, TaxClass
from .grid import GridPeriod
from .readings import IntervalDay, MetersField, Reading

__all__ = [
    "Contract",
    "ContractValue",
    "Customer",
    "CustomerKind",
    "Entry",
    "GridPeriod",
    "IntervalDay",
    "MetersField",
    "OneOff",
    "PastDemand",
    "Reading",
    "Supply",
    "TaxClass",
    "contract_parent",
]
