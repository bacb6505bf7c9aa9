"""Every supplied day is on one bill, to that day's customer, or in the list of exceptions."""

from datetime import date

import pytest
from django.core.management import CommandError

from billing.models import Acceptance, Bill
from billing.operations.accepting import take_back
from billing.operations.runs import start_issuing_these
from tabular.messages import Refused
from tests.billing.lives.life import set_billing_from
from tests.office import JULY, JUNE, JUNE_TOTAL, contract, feed, paid, reading

POINT = contract()["supply_point"]


def test_a_reading_that_comes_after_its_month_was_issued_is_priced_unasked(office):
    office.take("contracts", contract("A"), contract("B"))
    office.take("readings", reading("A"))
    office.bill_and_issue()
    office.take("readings", reading("B"))
    assert office.standing()["B"] == (1, "draft", JUNE_TOTAL)


def test_a_reading_of_a_month_that_was_never_run_is_listed(office):
    office.customers("A")
    assert office.listed() == [("unbilled", "A", "2023-05-10", "2023-06-09")]
    office.bill()
    assert office.listed() == []


def test_a_run_for_one_provider_does_not_ask_for_anothers_readings(office):
    office.take("contracts", contract("A"), contract("B", provider="jcom-chiba"))
    office.run("run_billing", JUNE, "--provider", "jcom-tokyo")
    office.take("readings", reading("A"), reading("B"))
    assert list(office.standing()) == ["A"]
    assert office.listed("2023-06-30", "--provider", "jcom-tokyo") == []
    assert office.listed() == [("unbilled", "B", "2023-05-10", "2023-06-09")]


def test_days_on_two_contracts_are_not_issued_twice(office):
    office.take("contracts", contract("A"), contract("B", supply_point=POINT, start="2023-05-10"))
    assert "B" in office.run.stderr
    office.take("readings", reading("A"), reading("B"))
    office.bill_and_issue()
    assert feed() == []
    assert {each[:2] for each in office.listed()} >= {("overlap", "A"), ("overlap", "B")}

    office.take("contracts", contract("A", end="2023-05-09"))
    office.void("A")
    office.issue()
    assert paid() == {"C-B": JUNE_TOTAL}
    assert office.listed() == []


def test_two_contracts_that_rightly_share_a_point_are_accepted_and_that_can_be_undone(office):
    office.take("contracts", contract("A"), contract("B", supply_point=POINT))
    office.take("readings", reading("A"), reading("B"))
    office.bill()
    office.accept("overlap")
    assert (office.listed(), set(office.standing())) == ([], {"A", "B"})
    take_back(Acceptance.objects.get())
    office.settle()
    assert office.standing() == {}


def test_days_between_readings_are_a_gap_and_the_prorated_draft_is_flagged(office):
    office.customers("A")
    office.take("readings", reading(of=JULY, start="2023-06-25", quantity=130))
    office.bill_and_issue(JUNE, JULY)
    assert office.listed() == [
        ("flagged", "A", "2023-06-25", "2023-07-09"),
        ("gap", "A", "2023-06-10", "2023-06-24"),
    ]
    assert paid() == {"C-A": JUNE_TOTAL}


def test_the_first_days_of_a_gap_can_be_accepted_and_the_rest_stay_listed(office):
    office.customers("A", months=("2023-04", JUNE))
    office.bill_and_issue("2023-04", JUNE)
    office.accept("gap", last_day=date(2023, 4, 30))
    assert office.listed() == [("gap", "A", "2023-05-01", "2023-05-09")]


def test_a_reading_is_overdue_some_days_after_its_reading_day(office):
    office.customers("A")
    office.bill()
    assert office.listed("2023-07-14") == []
    assert office.listed("2023-07-15") == [("overdue", "A", "2023-06-10", "2023-07-15")]
    office.take("contracts", contract(end="2023-06-09"))
    assert office.listed("2030-01-01") == []


def test_a_contract_that_was_never_read_is_missed_from_the_day_that_billing_began(office):
    office.take("contracts", contract())
    assert office.listed() == []
    office.amend(
        "name: 株式会社ジェイコム東京}", "name: 株式会社ジェイコム東京, billing_from: 2023-05-10}"
    )
    assert office.listed() == [("overdue", "A", "2023-05-10", "2023-06-30")]


def test_a_hand_over_leaves_the_earlier_bill_with_the_earlier_customer(office):
    office.customers("A")
    office.bill()
    office.take("contracts", contract(customer="NEW", name="見本 後任", start="2023-07-01"))
    office.issue()
    assert paid() == {"C-A": JUNE_TOTAL}

    office.take("readings", reading(of=JULY, quantity=300))
    office.bill_and_issue(JULY)
    assert [(b["customer"], b["to"], b["quantity"], b["flagged"]) for b in office.bills(JULY)] == [
        ("C-A", "2023-06-30", "210", True),
        ("NEW", "2023-07-09", "90", True),
    ]
    office.release()
    office.issue(JULY)
    first, second = (bill["number"] for bill in office.bills(JULY))
    assert second == f"{first}B"
    assert "3 issued bills recomputed, 0 differ" in office.run("verify_bills")


def test_a_bill_that_went_to_the_wrong_customer_is_refunded_and_billed_anew(office):
    office.customers("A")
    office.bill_and_issue()
    office.take("contracts", contract(customer="NEW", name="見本 後任"))
    assert "addressed wrongly" in office.run.stderr
    office.issue()
    assert paid() == {"C-A": JUNE_TOTAL}
    office.release()
    office.issue()
    assert paid() == {"NEW": JUNE_TOTAL}


def test_an_end_within_an_issued_period_refunds_nothing(office):
    office.customers("A")
    office.bill_and_issue()
    office.take("contracts", contract(end="2023-06-08"))
    office.issue()
    assert paid() == {"C-A": JUNE_TOTAL}
    assert office.listed() == [("held", "A", "2023-05-10", "2023-06-09")]


def test_voiding_a_reading_of_supplied_days_is_reviewed_before_it_refunds(office):
    office.customers("A")
    office.bill_and_issue()
    office.void()
    office.issue()
    assert paid() == {"C-A": JUNE_TOTAL}
    assert "refunds 31 days" in office.flags()["A"]


def test_an_old_file_does_not_undo_a_correction_unless_that_is_asked_for(office):
    office.take("contracts", contract())
    first = office.table([reading()])
    office.run("import_data", "readings", first)
    office.take("readings", reading(quantity=250))
    office.bill()
    with pytest.raises(CommandError, match=f"as {first.name}.*--again"):
        office.run("import_data", "readings", first)
    assert office.bills()[0]["quantity"] == "250"
    office.run("import_data", "readings", first, "--again")
    office.settle()
    assert office.bills()[0]["quantity"] == "260"


@pytest.mark.parametrize(
    ("rule", "lost_on_the_last_day", "gained_on_the_last_day"),
    [("last_day", 0, 310), ("first_day", 310, 0), ("any_day", 310, 310), ("days", 300, 10)],
)
def test_a_tariff_says_how_an_option_held_for_some_days_counts(
    office, rule, lost_on_the_last_day, gained_on_the_last_day
):
    office.amend(
        "price: 21.36}",
        "price: 21.36}\n      paper: {kind: per_bill, price: 310, option: paper}\n"
        f"    proration: {{options: {rule}}}",
    )
    office.take(
        "contracts",
        *(contract("LOST", options="paper"), contract("LOST", options="", start="2023-06-09")),
        *(contract("GOT", options=""), contract("GOT", options="paper", start="2023-06-09")),
    )
    office.take("readings", reading("LOST"), reading("GOT"))
    office.bill_and_issue()
    assert paid() == {
        "C-LOST": JUNE_TOTAL + lost_on_the_last_day,
        "C-GOT": JUNE_TOTAL + gained_on_the_last_day,
    }
    assert "0 differ" in office.run("verify_bills")


@pytest.mark.parametrize(("rule", "exempt"), [("last_day", 0), ("any_day", 291), ("days", 281)])
def test_and_a_levy_exemption(office, rule, exempt):
    office.amend("price: 21.36}", f"price: 21.36}}\n    proration: {{levy_exemption: {rule}}}")
    office.take(
        "contracts", contract(levy_exemption=80), contract(levy_exemption=0, start="2023-06-09")
    )
    office.take("readings", reading())
    office.bill_and_issue()
    assert paid() == {"C-A": JUNE_TOTAL - exempt}  # of 364 yen


def test_a_row_that_comes_twice_in_a_file_counts_once_and_says_so(office):
    office.take("contracts", contract())
    office.take("readings", reading(), reading())
    assert "Row 3 repeats an earlier row" in office.run.stderr


@pytest.mark.parametrize(
    ("kind", "changed"),
    [
        ("readings", reading(quantity=100)),
        ("contracts", contract(end="2023-06-08", customer="NEW", name="見本 後任")),
    ],
)
def test_an_accepted_hold_is_listed_again_once_its_inputs_change(office, kind, changed):
    office.customers("A")
    office.bill_and_issue()
    office.take("contracts", contract(end="2023-06-08"))
    office.accept("held")
    assert office.listed() == []
    office.take(kind, changed)
    assert [each[0] for each in office.listed()] == ["held"]


def test_an_accepted_hold_outlasts_a_change_to_other_days_of_its_contract(office):
    office.take("contracts", contract(start="2023-05-20"))
    office.take("readings", reading())
    office.bill()
    office.accept("held")
    office.take("contracts", contract(start="2023-05-20", end="2024-03-31"))
    office.amend("price: 21.36", "price: 23.00")
    assert office.listed() == []


def test_an_empty_house_is_missed_again_once_it_has_a_newcomer(office):
    office.customers("A", months=("2023-04", JUNE))
    office.bill_and_issue("2023-04", JUNE)
    office.accept("gap")
    office.take("contracts", contract(customer="NEW", name="見本 後任", start="2023-04-15"))
    assert ("gap", "A", "2023-04-15", "2023-05-09") in office.listed()


def test_a_newcomer_does_not_inherit_an_exemption(office):
    office.take("contracts", contract(levy_exemption=80))
    office.take("contracts", contract(customer="NEW", name="見本 後任", start="2023-05-10"))
    office.take("readings", reading())
    office.bill_and_issue()
    assert paid() == {"NEW": JUNE_TOTAL}


def test_a_draft_cannot_be_issued_without_the_cancellation_that_frees_its_days(office):
    office.customers("A")
    office.bill_and_issue()
    office.void()
    office.take("readings", reading(quantity=261))
    with pytest.raises(Refused, match="billed twice"):
        start_issuing_these(Bill.objects.filter(version=1), "replacement")
    start_issuing_these(Bill.objects.all(), "replacement")
    office.settle()
    assert paid() == {"C-A": 10_737}


def test_a_later_first_day_of_billing_hides_no_gap_between_issued_bills(office):
    office.customers("A", months=("2023-04", JUNE))
    office.bill_and_issue("2023-04", JUNE)
    set_billing_from(date(2023, 6, 10))
    office.settle()
    assert office.listed() == [("gap", "A", "2023-04-10", "2023-05-09")]


def test_a_later_first_day_of_billing_hides_no_overlap_between_issued_bills(office):
    office.customers("A", "B")
    office.bill_and_issue()
    set_billing_from(date(2023, 6, 10))
    office.take("contracts", contract("B", supply_point=POINT))
    office.settle()
    overlaps = {each[1:3] for each in office.listed() if each[0] == "overlap"}
    assert overlaps == {("A", "2023-05-10"), ("B", "2023-05-10")}


def test_days_before_billing_began_are_not_billed_on_two_contracts(office):
    set_billing_from(date(2023, 6, 10))
    office.take("contracts", contract("A"), contract("B", supply_point=POINT, end="2023-06-09"))
    office.take("readings", reading("A"))
    assert office.listed() == []
    office.take("readings", reading("B"))
    office.bill()
    assert office.bills() == []
    assert ("overlap", "B", "2023-05-10", "2023-06-09") in office.listed()


def test_days_after_a_bill_from_before_billing_began_are_missed_once_it_is_issued(office):
    set_billing_from(date(2023, 6, 10))
    office.customers("A", months=("2023-04", JULY))
    office.bill_and_issue("2023-04", JULY)
    office.release()
    assert office.listed() == []
    office.issue("2023-04")
    assert office.listed() == [("gap", "A", "2023-04-10", "2023-06-09")]


def test_a_reading_that_begins_before_billing_did_is_reviewed(office):
    set_billing_from(date(2023, 6, 9))
    office.customers("A")
    office.bill_and_issue()
    assert "days before 2023-06-09" in office.flags()["A"]
