"""The promises hold through whole lives. `LIVES=100-200 pytest ...` tries other seeds."""

import os

import pytest

from billing.models import Bill, FeedEntry
from tests.office import Office, finish_work

from .lives import inputs, promises, totals
from .lives.life import MONTHS, Life, fuel_row

SEEDS = range(*map(int, os.environ.get("LIVES", "0-4").split("-")))
EVENTS_A_MONTH = 7


@pytest.fixture
def lagging_office(db, command, tmp_path):
    """May's fuel price is missing, until a life happens to enter it."""
    office = Office(command, tmp_path).open("jcom-tokyo-home", months=("2023-03", "2023-10"))
    rows = (fuel_row(month, 110_000) for month in [*MONTHS, "2023-09"] if month != "2023-05")
    office.take("fuel-prices", *rows)
    return office


def live(life):
    office, entries = life.office, 0
    for _ in life.steps(EVENTS_A_MONTH):
        if FeedEntry.objects.count() == entries and life.random.random() < 0.3:
            life.story.append("(the workers are behind)")
            continue
        finish_work()
        books = promises.Books(office)
        promises.check_days(books, life)
        promises.check_issued_once(books, entries)
        promises.check_nothing_waits(books, life)
        promises.check_sums(books)
        promises.check_waivers(books)
        totals.check_counts_are_kept()
        if life.random.random() < 0.3:
            promises.check_nothing_is_stale(books, office)
        entries = FeedEntry.objects.count()

    # The operator catches up with whatever is left.
    for month in sorted({f"{e.month:%Y-%m}" for e in inputs.readings()} - set(life.months_run)):
        office.bill(month)
    finish_work()
    promises.check_nothing_is_stale(promises.Books(office), office)
    for _ in range(3):  # a month that is issued may give a later draft a new kind of flag
        office.release()
        for month in life.months_with(Bill.objects.drafts()):
            office.issue(month)
    books = promises.Books(office)
    assert books.current == books.standing
    promises.check_sums(books)
    totals.check_totals_tie(books, office)
    office.run("verify_bills")
    return promises.Ending(books, life)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.slow
def test_the_promises_hold_through_a_whole_life(lagging_office, seed):
    life = Life(lagging_office, seed)
    try:
        with promises.undone():
            ending = live(life)
        assert ending.charges == ending.afresh(lagging_office)
    finally:
        print(*life.story, sep="\n")  # shown if it fails
