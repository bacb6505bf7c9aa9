"""What the fictional customers buy, and the months for which the catalogue has real prices."""

from datetime import date
from typing import NamedTuple


class Plan(NamedTuple):
    terms: str
    contract_type: str
    providers: tuple[str, ...]
    months: tuple[date, ...]
    weight: int  # contracts in the demo; the benchmark scales them
    usual_use: int
    sizes: tuple[str, ...] = ("",)
    is_gas: bool = False
    by_half_hours: bool = False
    by_demand: bool = False
    has_supply_point: bool = True
    values: tuple[tuple[str, str], ...] = ()  # each contract's own


def _months(*months: str) -> tuple[date, ...]:
    return tuple(date.fromisoformat(f"{month}-01") for month in months)


# No fuel price for the bill of 2023-05 has been found, so nobody is read in that month.
_AROUND_2023 = _months("2023-03", "2023-04", "2023-06", "2023-07")
_AROUND_2022 = (*_months("2021-11"), *_AROUND_2023)
_AROUND_2017 = _months("2017-10", "2018-02", "2018-06")
_AROUND_2019 = _months("2019-09", "2019-10", "2019-12")
_SUMMER = _months("2023-06", "2023-07")
_WINTER = _months("2023-12", "2024-01", "2024-02")

_TOKYO = ("jcom-tokyo", "jcom-saitama", "jcom-shonan", "jcom-chiba", "tsuchiura-cable")
_KANSAI, _CHUGOKU = ("jcom-west",), ("cablenet-shimonoseki",)
_POWER, _GAS = ("sample-power",), ("sample-gas",)
_AMPERES = ("10A", "15A", "20A", *["30A"] * 6, *["40A"] * 5, *["50A"] * 3, *["60A"] * 2)
_KVA = ("6kVA", "8kVA", "10kVA", "12kVA")
_KW = ("3kW", "5kW", "10kW", "17kW")
_AGREED = (("basic", "1750"), ("energy", "19.20"))

PLANS = (
    Plan("jcom-tokyo-home", "b", _TOKYO, _AROUND_2023, 90, 280, _AMPERES),
    Plan("jcom-tokyo-home", "c", _TOKYO, _AROUND_2023, 10, 600, _KVA),
    Plan("jcom-tokyo-common", "b", _TOKYO, _AROUND_2023, 12, 150, _AMPERES),
    Plan("jcom-kansai-home", "a", _KANSAI, _AROUND_2023, 45, 270),
    Plan("jcom-kansai-home", "green-a", _KANSAI, _AROUND_2023, 10, 270),
    Plan("jcom-kansai-home", "b", _KANSAI, _AROUND_2023, 8, 600, _KVA),
    Plan("jcom-kansai-common", "a", _KANSAI, _AROUND_2023, 10, 150),
    Plan("jcom-chugoku-home", "a", _CHUGOKU, _AROUND_2022, 30, 290),
    Plan("jcom-chugoku-home", "all-electric", _CHUGOKU, _AROUND_2022, 10, 650, _KVA),
    Plan("jcom-chugoku-common", "a", _CHUGOKU, _AROUND_2022, 8, 150),
    Plan("enex-kansai", "a", ("enex-life",), _AROUND_2017, 25, 270),
    Plan("eco-boiler", "standard", _GAS, _AROUND_2019, 12, 3500, is_gas=True),
    Plan("household-gas", "general", _GAS, _WINTER, 20, 35, is_gas=True),
    Plan("household-gas", "heating", _GAS, _WINTER, 10, 90, is_gas=True),
    Plan("kansai-low-voltage-power", "power", _POWER, _SUMMER, 10, 700, _KW),
    Plan("kansai-time-of-use", "hapi-e", ("kepco",), _SUMMER, 6, 600, _KW, by_half_hours=True),
    Plan("kyushu-high-voltage", "business", _POWER, _SUMMER, 4, 30_000, by_demand=True),
    Plan("market-linked-home", "market", _POWER, _SUMMER, 3, 350, by_half_hours=True),
    Plan(
        "negotiated-high-voltage",
        "agreed",
        _POWER,
        _SUMMER,
        2,
        150_000,
        ("600kW",),
        by_demand=True,
        values=_AGREED,
    ),
    Plan("lp-gas", "standard", ("sample-lp",), _SUMMER, 5, 12, is_gas=True, has_supply_point=False),
)
