"""How much a supply can carry in a day. More than that was not used, whatever a reading says."""

from decimal import Decimal

from .contract_types import ContractType
from .sizes import Size

HIGHEST_DEMAND = 500  # kW; from here on, contract power is agreed and does not follow demand
_HOURS = 24
_BLOCK_KILOWATTS = 6  # a plan with a 最低料金 and no size is for supplies under 6 kVA
_LOW_VOLTAGE_KILOWATTS = 50
_ROUNDED_AWAY = Decimal("0.5")  # of a contract power that follows demand
_TIMES_THE_LAST_LIMIT, _LEAST_CUBIC_METRES, _MONTH = 10, 5_000, 30


def stated_daily_limit(table: ContractType, size: Size | None) -> Decimal | None:
    """None where the contract states no size, and its plan implies none."""
    if size:
        return (size.kilowatts + (_ROUNDED_AWAY if table.by_demand else 0)) * _HOURS
    return Decimal(_BLOCK_KILOWATTS * _HOURS) if table.block else None


def likely_daily_limit(table: ContractType, is_gas: bool) -> Decimal:
    """A guess from the kind of plan, for a contract with no size and no bill to go by."""
    if not is_gas:
        return Decimal(_LOW_VOLTAGE_KILOWATTS * _HOURS)
    last_limit = max(each.up_to or 0 for each in table.tables or table.tiers)
    return Decimal(max(last_limit * _TIMES_THE_LAST_LIMIT, _LEAST_CUBIC_METRES)) // _MONTH
