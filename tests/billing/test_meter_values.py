"""Meter values are kept, and each meter goes on from where it ended."""

import pytest

from tests.office import JULY, JUNE, contract, paid, reading

POINT = contract()["supply_point"]


def metered(previous, current, of=JUNE, **more):
    return reading(quantity="", of=of, previous=previous, current=current, **more)


def test_a_meter_that_does_not_follow_on_is_not_billed_until_it_is_mended(office):
    office.take("contracts", contract())
    office.take("readings", metered(1000, 1260), metered(1000, 1500, JULY))
    office.bill_and_issue(JUNE, JULY)
    assert (office.listed(), office.bills(JULY)) == (
        [("meter", "A", "2023-06-10", "2023-07-09")],
        [],
    )
    office.take("readings", metered(1260, 1500, JULY))
    assert (office.listed(), office.bills(JULY)[0]["quantity"]) == ([], "240")


def test_a_break_in_a_meter_is_found_whichever_reading_comes_first(office):
    office.take("contracts", contract())
    office.take("readings", metered(1000, 1500, JULY))
    office.bill(JULY)
    office.take("readings", metered(1000, 1260))
    assert office.bills(JULY) == []
    office.accept("meter")
    assert office.bills(JULY)[0]["quantity"] == "500"


def test_the_meter_is_followed_from_one_contract_to_the_next_at_its_point(office):
    after = contract("B", supply_point=POINT, start="2023-06-10")
    office.take("contracts", contract(end="2023-06-09"), after)
    office.take("readings", metered(1000, 1260), metered(1200, 1500, JULY, contract="B"))
    assert ("meter", "B", "2023-06-10", "2023-07-09") in office.listed()


@pytest.mark.parametrize(
    "july",
    [
        [metered(1260, 140, JULY, removed=1360, installed=0)],
        [
            metered(1260, "", JULY, removed=1360, meter="M1"),
            metered("", 140, JULY, installed=0, meter="M2"),
        ],
        [
            metered(1260, 1460, JULY, meter="M1"),
            metered("", 4, JULY, meter="M2", installed=0, multiplier=10),
        ],
    ],
    ids=["an exchange on one row", "an exchange on two", "a second meter"],
)
def test_meters_add_up(office, july):
    office.take("contracts", contract())
    office.take("readings", metered(1000, 1260, meter="M1"), *july)
    office.bill_and_issue(JUNE, JULY)
    assert (office.listed(), office.bills(JULY)[0]["quantity"]) == ([], "240")


def test_a_second_meter_that_is_forgotten_is_missed(office):
    office.take("contracts", contract())
    june = metered(0, 200, meter="M1"), metered(0, 60, meter="M2")
    office.take("readings", *june, metered(200, 400, JULY, meter="M1"))
    assert "M2" in next(e["message"] for e in office.exceptions() if e["kind"] == "meter")


M1, M2, M3 = ({"meter": each} for each in ("M1", "M2", "M3"))


@pytest.mark.parametrize(
    "rows",
    [
        [
            *(metered(0, 200, **M1), metered(0, 60, **M2)),
            metered(200, "", JULY, removed=300, **M1),
            metered("", 100, JULY, installed=0, **M3),
        ],
        [metered(1000, 1260, **M1), metered("", 140, JULY, installed=0, **M2)],
        [metered(1000, 1260, **M1), metered(1000, 1500, JULY, meter="M01")],
        [metered("", 260, installed=0, **M1), metered("", 500, JULY, installed=0, **M1)],
        [metered(1000, "", removed=1100, **M1), metered(160, 400, JULY, **M2)],
    ],
    ids=["forgotten", "no old row", "another number", "installed twice", "no new row"],
)
def test_a_meter_that_comes_or_goes_unannounced_is_an_exception(office, rows):
    office.take("contracts", contract())
    office.take("readings", *rows)
    assert ("meter", "A", "2023-06-10", "2023-07-09") in office.listed()


def test_an_exchange_that_is_sent_again_on_one_row_counts_once(office):
    office.take("contracts", contract())
    office.take(
        "readings", metered(1260, "", removed=1360, **M1), metered("", 140, installed=0, **M2)
    )
    office.take("readings", metered(1260, 140, removed=1360, installed=0, **M1))
    office.bill()
    assert office.bills()[0]["quantity"] == "240"


def test_a_correction_without_the_multipliers_column_keeps_it(office):
    office.take("contracts", contract())
    office.take("readings", metered(100, 126, multiplier=10))
    office.take("readings", metered(100, 127))
    office.bill()
    assert office.bills()[0]["quantity"] == "270"


@pytest.mark.parametrize("order", [1, -1])
def test_a_voided_reading_is_entered_anew_with_all_its_meters(office, order):
    office.take("contracts", contract())
    office.take("readings", metered(0, 200, **M1), metered(0, 600, **M2))
    office.void()
    office.take("readings", *[metered(0, 200, **M1), metered(0, 60, **M2)][::order])
    office.bill()
    assert office.bills()[0]["quantity"] == "260"


def test_accepting_one_meters_break_hides_no_others(office):
    office.take("contracts", contract())
    july = metered(201, 400, JULY, **M1), metered(260, 500, JULY, **M2)
    office.take("readings", metered(0, 200, **M1), metered(0, 260, **M2), *july)
    office.accept("meter")
    office.take("readings", metered(0, 500, JULY, **M2))
    assert ("meter", "A", "2023-06-10", "2023-07-09") in office.listed()


def test_a_late_reading_that_overruns_the_next_tenants_issued_bill_is_reviewed(office):
    after = contract("B", supply_point=POINT, start="2023-06-10")
    office.take("contracts", contract(end="2023-06-09"), after)
    office.take("readings", metered(1260, 1500, JULY, contract="B"))
    office.bill_and_issue(JUNE, JULY)
    office.take("readings", metered(1000, 1400))
    office.issue()
    assert list(paid()) == ["C-B"]


@pytest.mark.parametrize("order", [1, -1])
def test_a_reading_with_a_break_and_an_overlap_is_held_alike_whichever_came_first(office, order):
    office.take("contracts", contract())
    files = [
        ("readings", metered(1000, 1260), metered(1000, 1500, JULY)),
        ("contracts", contract("B", supply_point=POINT, start="2023-06-10")),
    ]
    for file in files[::order]:
        office.take(*file)
    office.take("readings", reading("B", of=JULY))
    office.bill(JULY)
    assert office.bills(JULY) == []
    assert ("held", "A", "2023-06-10", "2023-07-09") in office.listed()
