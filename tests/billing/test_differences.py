"""Every yen that the feed asks for is asked for once on paper, whatever was printed before."""

import itertools
import re
from datetime import UTC, date, datetime
from unittest.mock import patch

import pytest

from billing.models import Bill
from billing.queries.bill_texts import texts_of
from tests.changes.conftest import rows_in, words_on
from tests.desk.visitor import Visitor
from tests.office import JULY, JUNE, JUNE_TOTAL, charge, contract, paid, reading
from tests.replaying import replayed

DIFFERENCE = ("--settlement", "difference")
MORE = 409  # for 10 kWh


@pytest.fixture
@replayed
def june(office):
    office.customers("A")
    office.bill_and_issue(JUNE)
    return office


def correct(office, quantity, *options):
    office.take("readings", reading("A", quantity))
    office.issue(JUNE, *options)


def reissue(office, *options):
    office.run("reissue_bills", Bill.objects.earliest("pk").number, "--reason", "宛名")
    office.issue(JUNE, *options)


def bill_july(office):
    office.take("readings", reading("A", of=JULY))
    office.bill_and_issue(JULY)


def leave(office):
    office.take("contracts", contract("A", end="2023-06-09"))


def statements():
    return list(texts_of(list(Bill.objects.standing().order_by("month").for_pages())))


def asked():
    return sum(each.payable for each in statements())


def settlements():
    corrections = Bill.objects.issued().filter(version__gt=1).order_by("entry__sequence")
    return list(corrections.values_list("entry__settlement", flat=True))


def test_a_difference_is_asked_for_on_the_next_bill_and_on_no_other(office, tmp_path, staff):
    march, april = "2023-03", "2023-04"
    office.customers("A", months=(march, april, JUNE))
    office.bill_and_issue(march)
    office.take("readings", reading("A", 270, of=march))
    office.issue(march, *DIFFERENCE)
    first, difference = (each.entry.amount for each in Bill.objects.issued().order_by("version"))
    office.bill_and_issue(april, JUNE)

    def printed(month):
        office.run("print_statements", month, "--output", folder := tmp_path / month)
        [row] = rows_in(folder / "statements.csv")
        return words_on(folder / row["file"], row)

    next_bill = Bill.objects.get(month="2023-04-01")
    payable, words = next_bill.total + difference, printed(april)
    assert difference > 0
    assert f"{payable:,}円" in words
    assert f"+{difference}2023年3月分の精算額" in words
    assert f"{payable:,}今回のお支払い額" in words
    assert "精算額" not in printed(JUNE)
    assert re.search(f"{first:,}円.*あらためてのお支払いは不要です", printed(march))
    page = Visitor(staff("billing operator")).open(next_bill)
    assert f"Its statement asks for {payable:,}" in page.text


STEPS = {
    "difference": lambda office, kwh: correct(office, kwh, *DIFFERENCE),
    "replacement": correct,
    "reissue": lambda office, _: reissue(office),
    "next bill": lambda office, _: bill_july(office),
}


@pytest.mark.parametrize("then", list(itertools.permutations(STEPS, 2)), ids=", ".join)
def test_whatever_follows_a_difference_the_statements_add_up_to_the_feed(june, then):
    correct(june, 270, *DIFFERENCE)
    for name, kwh in zip(then, (280, 250), strict=True):
        STEPS[name](june, kwh)
    bill_july(june)
    if then == ("next bill", "difference"):  # which waits for August
        assert asked() == paid()["C-A"] - Bill.objects.get(version=3).entry.amount
    else:
        assert asked() == paid()["C-A"]


def test_versions_that_settle_nothing_now_still_ask_for_the_bill_by_its_first_date(office):
    office.customers("A")
    with patch("django.utils.timezone.now", return_value=datetime(2023, 6, 12, tzinfo=UTC)):
        office.bill_and_issue(JUNE)
    correct(office, 270, *DIFFERENCE, "--waive", "当社の誤り")
    reissue(office, *DIFFERENCE)
    correct(office, 280, *DIFFERENCE)
    [last] = statements()
    assert (last.bill.version, last.payable, last.due) == (4, JUNE_TOTAL, date(2023, 7, 10))


@pytest.mark.parametrize(
    ("quantity", "words"), [(270, "差額の409円のみをお支払い"), (250, "円をお返しします")]
)
def test_a_replacement_says_what_is_left_for_someone_who_has_paid(june, quantity, words):
    correct(june, quantity)
    assert words in statements()[0].correction


@pytest.mark.parametrize(
    ("rows", "has_july", "settlement"),
    [
        ([{}], False, "difference"),
        ([{"end": "2023-07-09"}], False, "difference"),
        ([{}, {"start": "2023-06-10", "size": "40A"}], False, "difference"),
        ([{"end": "2023-06-09"}], False, "replacement"),
        ([{}, {"start": "2023-06-10", "customer": "NEW"}], False, "replacement"),
        ([{"end": "2023-07-09"}], True, "replacement"),
    ],
    ids=["stays", "will leave", "resized", "left", "next tenant", "last bill issued"],
)
def test_a_difference_needs_a_next_bill(office, rows, has_july, settlement):
    office.take("contracts", *(contract("A", **each) for each in rows))
    office.take("readings", reading("A"), *[reading("A", of=JULY)] * has_july)
    office.bill_and_issue(JUNE, JULY)
    correct(office, 270, *DIFFERENCE)
    assert settlements() == [settlement]
    assert ("1 invoices are replaced" in office.run.stderr) == (settlement == "replacement")


def test_a_leaver_whose_only_bill_is_a_fee_has_no_next_bill(office):
    office.take("contracts", contract("A", end="2023-03-09"))
    office.take("charges", charge(1100))
    office.bill_and_issue(JUNE)
    office.take("charges", charge(2200))
    office.issue(JUNE, *DIFFERENCE)
    assert settlements() == ["replacement"]


def test_a_move_out_that_comes_late_drafts_a_replacement_once(june):
    correct(june, 270, *DIFFERENCE)
    leave(june)
    june.take("contracts", contract("A", end="2023-06-09", reading_day=11))
    assert june.standing() == {"A": (3, "draft", JUNE_TOTAL + MORE)}

    june.issue(JUNE, *DIFFERENCE)
    assert settlements() == ["difference", "replacement"]
    assert asked() == paid()["C-A"] == JUNE_TOTAL + MORE
    assert f"差額の{MORE}円のみ" in statements()[0].correction
    assert not Bill.objects.drafts().exists()


def test_a_correction_after_the_move_out_settles_both(june):
    correct(june, 270, *DIFFERENCE)
    leave(june)
    correct(june, 280, *DIFFERENCE)
    assert statements()[0].correction_rows[-1][:3] == ("精算する額", "", f"+{2 * MORE}")


def test_accepting_the_last_days_as_unread_drafts_a_replacement(june):
    june.take("contracts", contract("A", end="2023-06-15"))
    correct(june, 270, *DIFFERENCE)
    june.accept("overdue")
    june.issue(JUNE)
    assert settlements() == ["difference", "replacement"]


def test_a_correction_that_takes_in_the_last_days_drafts_a_replacement(june):
    june.take("contracts", contract("A", end="2023-07-10"))
    bill_july(june)
    correct(june, 270, *DIFFERENCE)
    june.take("readings", reading("A", of=JULY, end="2023-07-10", month=JULY))
    june.release()
    june.issue(JULY)
    june.issue(JUNE)
    assert asked() == paid()["C-A"]
    assert Bill.objects.filter(month="2023-06-01").issued().count() == 3


def test_a_refund_by_cancellation_is_not_lost_either(june):
    bill_july(june)
    june.void(start="2023-06-10")
    june.release()
    june.issue(JULY, *DIFFERENCE)
    assert asked() > paid()["C-A"]
    leave(june)
    june.issue(JULY)
    assert asked() == paid()["C-A"] == JUNE_TOTAL
    assert "0 differ" in june.run("verify_bills")
