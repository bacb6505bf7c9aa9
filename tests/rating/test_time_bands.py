"""Half-hourly values, time bands, days off and seasons."""

from datetime import date

import numpy as np
import pytest

from samples.benchmark import sam
from tariffs.rating.holds import Cause, Held
from tariffs.rating.metering import MISSING, highest_demand
from tariffs.rating.months import last_day

from .terms import (
    BY_AMPERE,
    Terms,
    amounts,
    example,
    quantities,
    revision,
    series,
    steady,
    supply,
)

JUNE = ("2023-06-01", "2023-06-30")
HAPI_E = example("kansai-time-of-use").revisions[0].contract_types["hapi-e"].to_document()
DAY_AND_NIGHT = {
    "bands": [
        {"name": "Night", "hours": ["23:00-07:00"], "price": "0"},
        {"name": "Day", "tiers": [{"up_to": "90", "price": "20"}, {"price": "30"}]},
    ]
}
SEASONAL = {
    "seasons": {"summer": {"from": "07-01", "to": "09-30"}},
    "tiers": [{"price": {"summer": "15", "other": "10"}}],
}


def bill(table, dates, half_hours, stated=None, size="6kW"):
    terms = Terms.of(revision(table))
    return terms.bill(*dates, stated, supply(size=size), half_hours=half_hours)


def energy(charge):
    return {line.label: line.quantity for line in charge.lines if line.kind == "energy"}


@pytest.mark.parametrize(
    ("day", "is_off"),
    [
        ("2023-05-01", True),  # the contract type's own date
        ("2026-01-05", False),
        ("2026-09-22", True),  # between two national holidays
        ("2026-05-06", True),  # in place of one that fell on a Sunday
        ("2021-07-22", True),  # moved for the Olympics
        ("2021-07-19", False),
        ("2023-06-03", True),
        ("2023-12-29", False),
    ],
)
def test_a_day_off_has_no_daytime(day, is_off):
    expected = [32, 16] if is_off else [14, 18, 16]
    assert quantities(bill(HAPI_E, (day, day), steady(day, day, 1000))) == expected


def test_a_band_is_summed_by_season_only_where_its_price_has_seasons():
    dates = ("2023-06-16", "2023-07-15")  # 11 working days of June and 10 of July
    assert energy(bill(HAPI_E, dates, steady(*dates, 250))) == {
        "電力量料金（デイタイム・その他季）": 39,  # 38.5
        "電力量料金（デイタイム・夏季）": 35,
        "電力量料金（リビングタイム）": 167,  # 166.5
        "電力量料金（ナイトタイム）": 120,
    }


@pytest.mark.parametrize(("slot", "band"), [(13, "Night"), (14, "Day"), (45, "Day"), (46, "Night")])
def test_a_band_runs_from_its_first_minute_to_its_last_across_midnight(slot, band):
    half_hours = steady(*JUNE, 0)
    half_hours[slot] = 1000
    (label,) = energy(bill(DAY_AND_NIGHT, JUNE, half_hours))
    assert band in label


def test_a_band_priced_at_zero_is_explained_as_zero_and_another_has_its_tiers():
    charge = bill(DAY_AND_NIGHT, JUNE, steady(*JUNE, 100))
    assert [line[2:5] for line in charge.lines] == [(48, 0, 0), (90, 20, 1800), (6, 30, 180)]
    assert str(charge.lines[0].working[-1]) == "0 yen × 48 = 0 yen"


@pytest.mark.parametrize(("rounding", "bands"), [("each", [1, 1]), ("remainder", [1])])
def test_the_months_use_is_the_sum_of_the_rounded_bands(rounding, bands):
    half_hours = steady(*JUNE, 0)
    half_hours[[0, 20]] = 500
    table = DAY_AND_NIGHT | {"band_rounding": rounding}
    terms = Terms.of(
        revision(table, adjustments={"levy": {"kind": "levy"}}), prices=series("2023-07", levy="3")
    )
    charge = terms.bill(*JUNE, None, half_hours=half_hours)
    assert (quantities(charge), amounts(charge, "levy")) == (bands, [3 * sum(bands)])


@pytest.mark.parametrize(("table", "stated"), [(HAPI_E, None), (HAPI_E, 144), (SEASONAL, None)])
def test_one_missing_half_hour_holds_the_bill(table, stated):
    half_hours = steady(*JUNE, 100)
    half_hours[48 + 4] = MISSING
    with pytest.raises(Held, match="the first on 2023-06-02 in slot 5") as held:
        bill(table, JUNE, half_hours, stated)
    assert held.value.cause == Cause.METERING


@pytest.mark.parametrize(
    ("half_hours", "reason"),
    [(None, "no half-hourly values"), (steady("2023-06-01", "2023-06-29", 1), "do not match")],
)
def test_time_bands_cannot_be_priced_from_a_monthly_reading(half_hours, reason):
    with pytest.raises(Held, match=reason):
        bill(HAPI_E, JUNE, half_hours, 144)


def test_without_time_bands_a_stated_quantity_outlasts_a_gap():
    half_hours = steady(*JUNE, 100)
    half_hours[0] = MISSING
    assert bill(BY_AMPERE, JUNE, half_hours, 150, "30A").quantity == 150


@pytest.mark.parametrize(("table", "size"), [(HAPI_E, "6kW"), (BY_AMPERE, "30A")])
def test_a_stated_quantity_must_agree_with_the_half_hours(table, size):
    half_hours = steady(*JUNE, 100)
    assert bill(table, JUNE, half_hours, 144, size) == bill(table, JUNE, half_hours, None, size)
    for stated in (143, 145):
        with pytest.raises(Held, match=f"states {stated} kWh, but .* add up to 144 kWh"):
            bill(table, JUNE, half_hours, stated, size)


def test_half_hours_split_the_seasons_by_use_and_a_monthly_reading_by_days():
    dates = ("2023-06-16", "2023-07-15")
    half_hours = steady(*dates, 100)
    half_hours[15 * 48 :] = 300
    assert quantities(bill(SEASONAL, dates, half_hours)) == [72, 216]
    assert quantities(bill(SEASONAL, dates, None, 289)) == [145, 144]


def test_demand_is_twice_the_busiest_half_hour():
    assert highest_demand(np.array([100, 30250, 0], np.int32)) == 61


def a_year_of_bills(table, size):
    """Each band's and month's use is whole kWh, so that our rounding of it changes nothing."""
    year = np.random.default_rng(7).binomial(3, 0.1, 365 * 48).astype(np.int32) * 1000
    charges, first = [], 0
    for month in (date(2018, number, 1) for number in range(1, 13)):  # it starts on a Monday
        half_hours = year[first : (first := first + last_day(month).day * 48)]
        charge = bill(table, (str(month), str(last_day(month))), half_hours, size=size)
        charges.append(float(sum(amounts(charge, "energy"))))
    return year, charges


def test_pysam_agrees_on_a_tiered_tariff():
    year, ours = a_year_of_bills(BY_AMPERE, "30A")
    prices = [(1, 1, 120, 19.88), (1, 2, 300, 26.48), (1, 3, sam.NO_LIMIT, 30.57)]
    assert ours == pytest.approx(sam.energy_charges(year, prices), abs=1e-6)


def test_pysam_agrees_on_a_time_of_use_tariff():
    # SAM knows weekends but no holidays.
    year, ours = a_year_of_bills(HAPI_E | {"days_off": ["saturday", "sunday"]}, "6kW")
    assert ours == pytest.approx(sam.energy_charges(year, *sam.TIME_OF_USE), abs=1e-6)
