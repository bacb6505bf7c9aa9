from datetime import date

import pytest
from django.core.management import CommandError
from django.db import DatabaseError, connection, transaction

from billing.models import Bill, BillingException, FeedEntry, Run
from billing.operations import runs
from billing.operations.reviewing import release
from customers.models import Reading
from customers.operations.readings import void_reading
from foundation import guards
from tabular.messages import Refused
from tariffs.models import Revision
from tariffs.operations.workflow import withdraw
from tests.office import JULY, JUNE, JUNE_TOTAL, contract, feed, reading
from tests.replaying import replayed

LOWER_LNG, LOWER_TOTAL = 107_760, 10_557  # −1.89 yen a kWh in place of −1.35


@pytest.fixture
@replayed
def issued(office):
    office.customers("A", "B", months=(JUNE, JULY))
    office.bill_and_issue(JUNE, JULY)
    return office


def news():
    """The feed after the four bills of `issued`."""
    return feed()[4:]


def test_a_draft_is_replaced_freely(office):
    office.customers("A")
    office.bill()
    office.lng_for_june(LOWER_LNG)
    assert office.standing() == {"A": (1, "draft", LOWER_TOTAL)}
    assert office.bills()[0]["number"] is None


def test_a_mended_fuel_price_corrects_its_month_and_says_why(issued):
    july = issued.standing(JULY)
    issued.lng_for_june(LOWER_LNG)

    assert issued.standing() == dict.fromkeys("AB", (2, "draft", LOWER_TOTAL))
    assert issued.standing(JULY) == july
    corrects = issued.bills()[0]["corrects"]
    assert (corrects["version"], corrects["difference"]) == (1, -140)
    [cause] = corrects["causes"]
    assert {"field": "lng", "old": "117,760", "new": "107,760"} in cause["changes"]
    assert "import_data" in cause["actor"]
    assert news() == []

    issued.issue()
    issued.issue()
    assert news() == [("correction", -140, 0)] * 2
    assert Bill.objects.values("number").distinct().count() == 4


def test_a_change_that_alters_no_line_makes_no_version(issued):
    issued.lng_for_june(117_761)
    issued.take("contracts", contract(name="見本 改姓"))
    issued.amend("name: 電源調達調整", "name: 電源調達の調整")
    assert Bill.objects.count() == 4
    assert issued.bills()[0]["customer_name"] == "見本 A"


def test_a_change_that_is_undone_takes_its_draft_away(issued):
    issued.lng_for_june(LOWER_LNG)
    issued.lng_for_june(117_760)
    assert issued.standing() == dict.fromkeys("AB", (1, "issued", JUNE_TOTAL))


def test_a_corrected_reading_recalculates_that_bill_alone(issued):
    issued.take("readings", reading("B", 300))
    assert [str(bill) for bill in Bill.objects.drafts()] == ["B 2023-06 v2"]
    assert sum(Run.objects.first().chunks.values_list("size", flat=True)) == 1
    [cause] = issued.bills()[1]["corrects"]["causes"]
    assert cause["changes"] == [{"field": "quantity", "old": "260", "new": "300"}]


def test_a_superseded_revision_corrects_every_month_that_it_priced(issued):
    issued.amend("price: 21.36", "price: 21.26")
    assert [bill.difference for bill in Bill.objects.drafts()] == [-26] * 4
    [cause] = issued.bills()[0]["corrects"]["causes"]
    assert [(each["old"], each["new"]) for each in cause["changes"]] == [("21.36", "21.26")]


def test_a_replaced_future_revision_never_bills(office):
    office.amend("price: 21.36", "price: 20.36")
    office.customers("A")
    office.bill()
    assert office.standing()["A"][2] == JUNE_TOTAL - 260
    assert Revision.objects.filter(effective_date="2023-04-01").count() == 2


def test_a_voided_reading_cancels_its_bill(issued):
    void_reading(Reading.objects.get(contract__number="A", month="2023-06-01"), "二重検針")
    issued.settle()
    assert issued.standing()["A"] == (2, "draft", 0)
    assert issued.release() == 1  # its days were supplied
    issued.issue()
    assert issued.standing()["A"] == (2, "cancelled", 0)
    assert news() == [("cancellation", -JUNE_TOTAL, 0)]


def test_a_voided_reading_takes_its_draft_with_it(office):
    office.customers("A")
    office.bill()
    void_reading(Reading.objects.get(), "二重検針")
    office.settle()
    assert office.bills() == []


def test_a_back_dated_move_out_cancels_in_full_and_can_be_undone(issued):
    issued.take("contracts", contract(end="2023-04-30"))
    issued.issue()
    cancelled = issued.bills()[0]
    assert (cancelled["status"], cancelled["total"], cancelled["lines"]) == ("cancelled", 0, [])
    assert (cancelled["from"], cancelled["to"]) == ("2023-05-10", "2023-06-09")

    issued.take("contracts", contract(end="2030-01-01"))
    issued.issue()
    assert news() == [("cancellation", -JUNE_TOTAL, 0), ("correction", JUNE_TOTAL, 0)]


def test_an_issued_bill_that_can_no_longer_be_priced_stands_and_is_held(issued):
    issued.amend("30: 858, ", "")
    assert issued.standing() == dict.fromkeys("AB", (1, "issued", JUNE_TOTAL))
    assert BillingException.objects.filter(kind="held").count() == 4


def test_a_reading_moved_to_another_month_keeps_its_number(issued):
    number = issued.bills()[0]["number"]
    issued.take("readings", reading(month=JULY))
    issued.issue(JULY)
    assert list(issued.standing()) == ["B"]
    assert [bill["version"] for bill in issued.bills(JULY) if bill["number"] == number] == [2]


def test_a_draft_whose_input_changed_is_never_issued_as_it_was(office):
    office.customers("A")
    office.bill()
    run = runs.start_issuing(date(2023, 6, 1))
    office.lng_for_june(LOWER_LNG)

    run.refresh_from_db()
    assert (run.result["bills"], run.result["changed"]) == (0, 1)
    assert office.standing() == {"A": (1, "draft", LOWER_TOTAL)}


def test_two_people_issuing_one_correction_make_one(issued):
    issued.take("readings", reading("B", 300))
    for _ in range(2):
        runs.start_issuing_these(Bill.objects.corrections(), "difference")
    issued.settle()
    assert [entry.settlement for entry in FeedEntry.objects.filter(type="correction")] == [
        "difference"
    ]


def test_undercharges_can_be_waived_and_a_waived_sum_is_never_refunded(issued):
    issued.take("readings", reading("A", 261), reading("B", 259))
    issued.issue(JUNE, "--waive", "当社の誤り")
    assert news() == [("correction", 0, 40), ("correction", -42, 0)]

    issued.take("readings", reading("A", 259))
    issued.issue()
    assert news()[-1] == ("correction", -42, -40)


def test_waiving_needs_a_reason(issued):
    with pytest.raises(CommandError, match="Give a reason"):
        issued.issue(JUNE, "--waive", " ")


def test_an_unlawful_tax_rate_waits_for_release(office):
    office.amend("rate: 0.10", "rate: 0.08")
    office.customers("A")
    office.bill_and_issue()
    [bill] = office.bills()
    assert (bill["status"], bill["flagged"], bill["tax_rate"]) == ("draft", True, "0.08")

    assert release(Bill.objects.all(), "経過措置を確認") == 1
    office.bill_and_issue()
    assert office.standing() == {"A": (1, "issued", JUNE_TOTAL)}


def test_a_bill_far_from_earlier_months_waits_and_a_release_covers_that_charge_only(office):
    office.customers("A", "B")
    office.bill_and_issue()
    office.take("readings", reading("A", 2600, JULY), reading("B", 520, JULY))
    office.bill_and_issue(JULY)
    assert [bill["status"] for bill in office.bills(JULY)] == ["draft", "issued"]

    release(Bill.objects.all(), "現地で確認")
    office.take("readings", reading("A", 26_000, JULY))
    office.issue(JULY)
    assert office.bills(JULY)[0]["flagged"]


def test_a_revision_that_an_issued_bill_uses_cannot_be_withdrawn(issued):
    used, unused = Revision.objects.all()
    with pytest.raises(Refused, match="issued bill 2023"):
        withdraw(used, "誤り")
    withdraw(unused, "誤り")
    assert Revision.objects.published().get() == used


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE billing_bill SET total = 1",
        "UPDATE billing_calculation SET tax = 1",
        "DELETE FROM billing_bill",
        "UPDATE billing_feedentry SET amount = 1",
        "DELETE FROM billing_feedentry",
        "DELETE FROM billing_storedsheet",
    ],
)
def test_the_database_refuses_to_change_what_is_issued(issued, statement):
    with (
        pytest.raises(DatabaseError, match=r"cannot change|append-only"),
        transaction.atomic(),
        connection.cursor() as cursor,
    ):
        cursor.execute(statement)


def test_issued_bills_verify_whatever_has_changed_since(issued):
    issued.lng_for_june(LOWER_LNG)
    issued.amend("price: 21.36", "price: 11.36")
    issued.take("contracts", contract(size="60A"), contract("B", end="2023-04-30"))
    issued.issue()
    assert "6 issued bills recomputed, 0 differ" in issued.run("verify_bills")
    assert "2 issued bills" in issued.run("verify_bills", JULY)


@pytest.mark.parametrize(
    ("table", "column", "differing"),
    [("bill", "total", 1), ("calculation", "total", 2), ("calculation", "tax", 2)],
)
def test_verifying_finds_a_bill_that_was_tampered_with(issued, table, column, differing):
    bill = Bill.objects.first()
    key = bill.pk if table == "bill" else bill.calculation_id
    with connection.cursor() as cursor:
        connection.check_constraints()
        guards.lift("billing", connection)
        cursor.execute(f"UPDATE billing_{table} SET {column} = {column} + 1 WHERE id = {key}")
    with pytest.raises(CommandError, match=f"4 issued bills recomputed, {differing} differ"):
        issued.run("verify_bills")
