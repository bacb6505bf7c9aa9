"""A day of half-hourly values as `IntervalDay` stores it."""

import struct
from collections.abc import Collection, Sequence

from tabular.messages import Refused, message
from tabular.numbers import read_decimal
from tariffs.rating.metering import MISSING, kilowatt_hours
from tariffs.rating.timetable import SLOTS_A_DAY

EMPTY_DAY = (MISSING,) * SLOTS_A_DAY
MOST_WATT_HOURS = 2_000_000_000
_DAY = struct.Struct(f"<{SLOTS_A_DAY}i")


def pack(watt_hours: Sequence[int]) -> bytes:
    return _DAY.pack(*watt_hours)


def unpack(stored: bytes | memoryview) -> tuple[int, ...]:
    return _DAY.unpack(stored)


def start_of(slot: int) -> str:
    """Slots count from 0."""
    return f"{slot // 2}:{slot % 2 * 30:02}"


def span_of(slot: int) -> str:
    return f"{start_of(slot)}–{start_of(slot + 1)}"


def read_watt_hours(value: object, units: Collection[str]) -> int:
    """From a figure in kWh."""
    figure = read_decimal(value, units)
    if figure < 0:
        raise Refused(message("{value} is negative.", value=figure))
    watt_hours = figure.scaleb(3)
    if watt_hours > MOST_WATT_HOURS or watt_hours != int(watt_hours):
        raise Refused(
            message(
                "{value} is too long: a half hour has at most three decimals and {limit} kWh.",
                value=figure,
                limit=kilowatt_hours(MOST_WATT_HOURS).to_integral_value(),
            )
        )
    return int(watt_hours)
