"""Whole time-of-use bills from half hours in memory, beside PySAM on the same loads."""

import time
from datetime import date
from random import Random

import numpy as np

from foundation.garbage import collected_afterwards
from tariffs.queries.rate_book import RateBook
from tariffs.queries.revisions import terms_by_code
from tariffs.rating.metering import HalfHours
from tariffs.rating.months import last_day, months_from
from tariffs.rating.pricing import price
from tariffs.rating.readings import Reading, prepare
from tariffs.rating.sizes import read_size
from tariffs.rating.supply import Supply
from tariffs.rating.timetable import SLOTS_A_DAY

from ..population import day_of_watt_hours
from .retailer import MONTH

HOUSEHOLDS = 300
_YEAR = list(months_from(date(2018, 1, 1), date(2018, 12, 1)))  # it starts on a Monday


def bills_a_second() -> tuple[float, float]:
    """Ours and PySAM's. Only its `execute` is timed, and not handing it the loads."""
    from . import sam  # a development dependency

    random, terms = Random(1), terms_by_code("kansai-time-of-use").pk
    sheets = RateBook().sheets_for(terms, MONTH)
    supplies = [Supply(date(2010, 1, 1), None, terms, "hapi-e", read_size("6kW"))]
    years = [_year_of_use(random) for _ in range(HOUSEHOLDS)]
    starts = [(month - _YEAR[0]).days * SLOTS_A_DAY for month in _YEAR[1:]]
    readings = [
        Reading(month, last_day(month), MONTH, None, half_hours=half_hours)
        for year in years
        for month, half_hours in zip(_YEAR, np.split(year, starts), strict=True)
    ]
    with collected_afterwards():  # as in a run
        began = time.perf_counter()
        for reading in readings:
            price(prepare(reading, supplies, lambda *_: sheets))
        ours = time.perf_counter() - began
    theirs = 0.0
    for year in years:
        model, began = sam.model(year, *sam.TIME_OF_USE), time.perf_counter()
        model.execute()
        theirs += time.perf_counter() - began
    return len(readings) / ours, len(readings) / theirs


def _year_of_use(random: Random) -> HalfHours:
    use = random.randint(200, 1200)
    return np.array([day_of_watt_hours(use, random) for _ in range(365)], np.int32).ravel()
