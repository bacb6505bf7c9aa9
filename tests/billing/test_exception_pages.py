"""The work list, as staff use it."""

from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from audit.models import Event
from billing.models import Acceptance, Bill, BillingException
from customers.models import Reading
from foundation.admin import admin_url
from tests.desk.visitor import Visitor
from tests.office import JULY, JUNE, contract, reading
from tests.replaying import replayed


@pytest.fixture
def operator(db, staff):
    return Visitor(staff("billing operator"))


@pytest.fixture
@replayed
def gap(office):
    office.take("contracts", contract(end="2023-07-09"))
    office.take("readings", reading(), reading(of=JULY, start="2023-06-12"))
    office.bill_and_issue(JUNE, JULY)
    return office


def work_list(operator, **filters):
    return operator.open(BillingException, "changelist", **filters)


def test_a_gap_leads_to_a_reading_of_just_its_days(gap, operator):
    form = work_list(operator, kind="gap").follow("Add the reading")
    assert (form.values["start_date"], form.values["end_date"]) == (["2023-06-10"], ["2023-06-11"])
    form.save(quantity="10")
    assert not BillingException.objects.filter(kind="gap").exists()


def test_a_missing_price_leads_to_the_form_for_that_price(office, staff):
    office.customers("A", months=("2023-05",))
    office.bill("2023-05")
    form = work_list(Visitor(staff("billing operator", "editor")), kind="held")
    form = form.follow("Enter the price")
    assert (form.values["first_month"], form.values["last_month"]) == (["2022-12"], ["2023-02"])


def test_an_exception_is_accepted_with_a_reason_and_can_be_taken_back(gap, operator):
    form = work_list(operator, kind="gap").follow("Accept…")
    assert "reason" in form.send(reason="").errors
    assert "is not one of" in form.send(reason="空き家", last_day="2023-06-12").text
    form.save(reason="空き家")
    gap.settle()
    assert gap.listed() == []
    assert Event.objects.get(kind="billing.acceptance").reason == "空き家"

    operator.open(Acceptance, "changelist").follow("Take back…").save()
    assert ("gap", "A", "2023-06-10", "2023-06-11") in gap.listed()


def test_accepting_an_overdue_reading_does_not_silence_the_next(office, operator):
    office.customers("A")
    office.bill()
    work_list(operator, kind="overdue").follow("Accept…").save(reason="空き家")
    assert Acceptance.objects.get().end_date == date(2023, 7, 9)
    assert office.listed("2023-08-31") == [("overdue", "A", "2023-07-10", "2023-08-31")]


def test_a_viewer_sees_the_list_and_accepts_nothing(gap, staff):
    viewer, row = Visitor(staff("viewer")), BillingException.objects.get(kind="gap")
    assert "no reading covers them" in viewer.open(row).text
    assert viewer.client.post(admin_url(row, "change"), {"reason": "x"}).status_code == 403


def test_the_download_follows_the_filter_and_keeps_text_as_text(gap, operator):
    gap.take("contracts", contract("=B"))
    gap.take("readings", reading("=B", of="2023-04"))
    answer = operator.client.get(admin_url(BillingException, "export"), {"kind": "unbilled"})
    _, row = b"".join(answer.streaming_content).decode().splitlines()
    assert row.startswith("unbilled,'=B,jcom-tokyo,2023-04,2023-03-10,2023-04-09,")


def test_the_list_makes_no_query_for_each_row(office, operator):
    def count_queries(numbers):
        office.customers(*numbers)
        with CaptureQueriesContext(connection) as queries:
            work_list(operator)
        return len(queries)

    assert count_queries("AB") >= count_queries("CDEFGHIJ")


def test_a_month_shows_the_days_that_it_should_have_billed(gap, operator):
    assert "no reading covers them" in work_list(operator, month=JULY).text
    assert "no reading covers them" not in work_list(operator, month="2023-04").text


def test_a_flagged_draft_cannot_be_accepted_unseen(gap, operator):
    flagged = BillingException.objects.get(kind="flagged")
    assert operator.open(flagged).url == admin_url(Bill, "change", flagged.bill_id)
    chosen = {"action": "accept_selected", "_selected_action": flagged.pk, "newest": flagged.pk}
    operator.client.post(admin_url(BillingException, "changelist"), chosen | {"reason": "x"})
    assert gap.flags()


def test_the_readings_form_keeps_each_meter(office, operator):
    office.take("contracts", contract())
    office.take("readings", reading(quantity="", meter="M1", previous=0, current=200))
    second = {"meters-1-meter": "M2", "meters-1-installed": "0", "meters-1-current": "60"}
    operator.open(Reading.objects.get()).save(second, change_reason="増設")
    assert Reading.objects.get().quantity == 260
