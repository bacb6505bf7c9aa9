"""A year's monthly energy charges from NREL's System Advisor Model, which knows nothing of us."""

from PySAM import Utilityrate5

NO_LIMIT = 1e38
FLAT = [[1] * 24] * 12


def model(watt_hours, prices, weekdays=FLAT, weekends=FLAT):
    """`prices` has rows of period, tier, limit and price. SAM's year starts on a Monday."""
    sam = Utilityrate5.new()
    sam.assign(
        {
            "Lifetime": {
                "analysis_period": 1,
                "inflation_rate": 0,
                "system_use_lifetime_output": 0,
            },
            "SystemOutput": {"gen": [0] * len(watt_hours), "degradation": [0]},
            "Load": {"load": (watt_hours / 500).tolist()},  # mean kW in each half hour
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


def energy_charges(*tariff):
    sam = model(*tariff)
    sam.execute()
    return sam.Outputs.charge_w_sys_ec_ym[1]
