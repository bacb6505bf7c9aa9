"""Changes of hands, and changes that come between pricing a draft and issuing it."""

from datetime import date
from unittest.mock import patch

import pytest
from django.core.management import CommandError

from billing.models import Bill
from billing.operations.chunks import work_on_next
from billing.operations.runs import start_issuing
from billing.queries import flags
from billing.queries.corrections import corrections_of
from customers.models import Contract, Customer, Reading
from customers.operations.readings import save_reading
from tabular.messages import Refused
from tariffs.models import Provider, Revision
from tariffs.operations.workflow import withdraw
from tests.desk.visitor import Visitor
from tests.office import JULY, JUNE, JUNE_TOTAL, contract, feed, reading


def begin_issuing(provider_id=None):
    start_issuing(date(2023, 6, 1), provider_id)
    work_on_next()  # which only plans it


def test_a_correction_goes_to_the_customer_who_was_billed(office):
    office.customers("A")
    office.bill_and_issue()
    office.take("contracts", contract(customer="NEW", name="見本 後任", start="2023-06-10"))
    office.take("readings", reading(quantity=250))
    office.issue()

    assert [bill.names.customer_name for bill in Bill.objects.addressed_to("C-A")] == ["見本 A"] * 2
    assert not Bill.objects.addressed_to("NEW").exists()
    assert [len(corrections_of(each)) for each in Customer.objects.all()] == [1, 0]


def test_a_contract_with_issued_bills_stays_with_its_provider(office, staff):
    office.customers("A")
    office.bill_and_issue()
    with pytest.raises(CommandError, match="provider cannot change"):
        office.take("contracts", contract(provider="jcom-chiba"))
    page = Visitor(staff("billing operator")).open(Contract.objects.get())
    refused = page.send(provider=Provider.objects.get(code="jcom-chiba").pk, change_reason="移管")
    assert "provider cannot change" in refused.errors["provider"]
    assert Contract.objects.get().provider.code == "jcom-tokyo"


def test_a_draft_that_moves_to_another_provider_is_not_issued_by_the_first(office):
    office.customers("A")
    office.bill()
    begin_issuing(Provider.objects.get(code="jcom-tokyo").pk)
    office.take("contracts", contract(provider="jcom-chiba", size="60A"))
    assert feed() == []
    assert office.standing() == {"A": (1, "draft", JUNE_TOTAL + 858)}


def test_a_cancellation_whose_cause_is_mended_meanwhile_is_not_issued(office):
    office.customers("A")
    office.bill_and_issue()
    office.take("contracts", contract(end="2023-04-30"))
    assert office.standing() == {"A": (2, "draft", 0)}
    begin_issuing()
    office.take("contracts", contract(end="2023-07-05"))
    assert feed() == [("bill", JUNE_TOTAL, 0)]


def test_a_bill_priced_before_the_month_before_it_is_still_flagged(office):
    office.take("contracts", contract())
    office.take("readings", reading(), reading(quantity=2_000, of=JULY))
    office.bill(JULY)
    office.bill_and_issue(JUNE)
    office.issue(JULY)
    assert [(bill["status"], bill["flagged"]) for bill in office.bills(JULY)] == [("draft", True)]


def test_a_flag_goes_once_the_earlier_month_is_mended(office):
    office.take("contracts", contract())
    office.take("readings", reading(quantity=2_000), reading(of=JULY))
    office.bill_and_issue(JUNE)
    assert "1 flagged" in office.bill(JULY)
    office.take("readings", reading())
    office.release()
    office.issue(JUNE)
    assert "issued 1 bills" in office.issue(JULY)


def test_a_correction_of_the_sum_alone_leaves_other_months_drafts_alone(office):
    office.customers("A", months=(JUNE, JULY))
    office.bill_and_issue(JUNE)
    office.bill(JULY)
    with patch.object(flags, "review", wraps=flags.review) as review:
        office.take("readings", reading(quantity=250))
    reviewed = {(each.month, each.version) for call in review.mock_calls for each in call.args[0]}
    assert reviewed == {(date(2023, 6, 1), 2)}


def test_a_correction_that_gives_up_days_has_the_draft_that_takes_them_reviewed(office):
    office.customers("A", months=(JUNE, JULY))
    office.bill_and_issue(JULY)
    office.bill(JUNE)
    june, july = Reading.objects.order_by("start_date")
    june.end_date, july.start_date = date(2023, 6, 12), date(2023, 6, 13)
    save_reading(july)
    save_reading(june)
    office.settle()
    assert office.standing(JULY)["A"][:2] == (2, "draft")
    assert office.flags() == {}

    # Now July's correction waits for release, so its issued bill keeps those days.
    office.take("readings", reading(quantity=2_000, of=JULY, start="2023-06-13"))
    [flag] = (each for each in office.exceptions() if each["month"] == JUNE)
    assert "still on the issued bill" in flag["message"]


def test_a_bill_that_returns_after_its_cancellation_is_not_waived(office):
    office.customers("A")
    office.bill_and_issue()
    for end in ("2023-04-30", "2030-01-01"):
        office.take("contracts", contract(end=end))
        office.issue(JUNE, "--waive", "当社の誤り")
    assert feed()[-1] == ("correction", JUNE_TOTAL, 0)


def test_the_correction_of_a_revision_that_issued_bills_use_cannot_be_withdrawn(office):
    office.customers("A")
    office.bill_and_issue()
    office.amend("price: 21.36", "price: 21.40")
    with pytest.raises(Refused, match="Correct it instead"):
        withdraw(Revision.objects.published().first(), "誤り")
