"""NREL's System Advisor Model, which knows nothing of us: a yardstick, and a second opinion."""

from collections.abc import Sequence
from typing import Any

from PySAM import Utilityrate5

from tariffs.rating.metering import HalfHours

Schedule = Sequence[Sequence[int]]  # each month's period in each hour
Prices = Sequence[tuple[int, int, float, float]]  # period, tier, limit and price
NO_LIMIT = 1e38
FLAT = [[1] * 24] * 12


def _hours(daytime: int) -> list[int]:
    return [4] * 7 + [3] * 3 + [daytime] * 7 + [3] * 6 + [4]


# The sample time-of-use plan, but for its holidays, which SAM cannot express.
TIME_OF_USE = (
    [(n, 1, NO_LIMIT, price) for n, price in enumerate((28.96, 26.33, 22.89, 15.20), 1)],
    [_hours(1 if month in (7, 8, 9) else 2) for month in range(1, 13)],
    [_hours(3)] * 12,
)


def model(
    year: HalfHours, prices: Prices, weekdays: Schedule = FLAT, weekends: Schedule = FLAT
) -> Any:
    """SAM's year starts on a Monday."""
    sam = Utilityrate5.new()
    sam.assign(
        {
            "Lifetime": {
                "analysis_period": 1,
                "inflation_rate": 0,
                "system_use_lifetime_output": 0,
            },
            "SystemOutput": {"gen": [0] * len(year), "degradation": [0]},
            "Load": {"load": (year / 500).tolist()},  # mean kW in each half hour
            "ElectricityRates": {
                "en_electricity_rates": 1,
                "ur_metering_option": 0,
                "ur_dc_enable": 0,
                "ur_ec_sched_weekday": weekdays,
                "ur_ec_sched_weekend": weekends,
                "ur_ec_tou_mat": [
                    [period, tier, limit, 0, price, 0] for period, tier, limit, price in prices
                ],
            },
        }
    )
    return sam


def energy_charges(*tariff: Any) -> Sequence[float]:
    """Each month's."""
    sam = model(*tariff)
    sam.execute()
    charges: Sequence[float] = sam.Outputs.charge_w_sys_ec_ym[1]
    return charges[:12]
