from .contracts import Contract, Customer, Supply, contract_parent
from .entries import ContractValue, Entry, OneOff, PastDemand, TaxClass
from .readings import IntervalDay, MetersField, Reading

__all__ = [
    "Contract",
    "ContractValue",
    "Customer",
    "Entry",
    "IntervalDay",
    "MetersField",
    "OneOff",
    "PastDemand",
    "Reading",
    "Supply",
    "TaxClass",
    "contract_parent",
]
