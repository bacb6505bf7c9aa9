"""The kinds of table that can be imported. Each names its columns and hands its rows on."""

from .contracts import CONTRACTS
from .entries import CHARGES, CONTRACT_VALUES, DEMAND_HISTORY
from .grid_usage import GRID_USAGE
from .intervals import INTERVALS
from .parties import CUSTOMERS, PROVIDERS
from .prices import FUEL_PRICES, MONTHLY_PRICES, TRADE_STATISTICS
from .readings import READINGS
from .spot_prices import SPOT_PRICES

KINDS = {
    kind.name: kind
    for kind in (
        READINGS,
        CONTRACTS,
        CUSTOMERS,
        INTERVALS,
        GRID_USAGE,
        CHARGES,
        CONTRACT_VALUES,
        DEMAND_HISTORY,
        FUEL_PRICES,
        MONTHLY_PRICES,
        TRADE_STATISTICS,
        SPOT_PRICES,
        PROVIDERS,
    )
}
