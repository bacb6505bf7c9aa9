"""An issued bill says what is true, and every document gives the same sum and tax."""

import csv
import io

import pytest
from django.core.management import CommandError

from billing.models import Bill, FeedEntry
from foundation.admin import admin_url
from tests.desk.visitor import Page, Visitor
from tests.office import JULY, JUNE, JUNE_TOTAL, contract, feed, paid, reading

WAIVE = ("--waive", "当社の誤り")


def exported(office, layout, *options):
    text = office.run("export_bills", JUNE, "--format", layout, *options)
    return list(csv.DictReader(io.StringIO(text.removeprefix("\ufeff"))))


@pytest.fixture
def issued(office):
    office.customers("A")
    office.bill_and_issue()
    return office


@pytest.fixture
def waived(issued):
    issued.take("readings", reading(quantity=400))
    issued.issue(JUNE, *WAIVE)
    return issued


def test_tax_is_rounded_once_where_prices_exclude_it_and_the_levy_does_not(office):
    office.amend("prices: included", "prices: excluded")
    office.take("contracts", *(contract(f"K{kwh}") for kwh in range(250, 270)))
    office.take("readings", *(reading(f"K{kwh}", kwh) for kwh in range(250, 270)))
    office.bill()
    bills = office.bills()
    assert len(bills) == 20
    assert [bill["tax"] for bill in bills] == [bill["total"] * 10 // 110 for bill in bills]


def test_a_waiver_gives_one_sum_and_one_tax_everywhere(waived, staff):
    waived.take("readings", reading(quantity=401))
    waived.issue()
    [bill], [row], invoice = (
        waived.bills(),
        exported(waived, "csv"),
        exported(waived, "moneyforward"),
    )
    assert paid() == {"C-A": 10_741}
    assert (bill["total"], bill["owed"], bill["owed_tax"]) == (16_875, 10_741, 976)
    assert (row["owed"], row["owed_tax"]) == ("10741", "976")
    assert (invoice[0]["合計金額"], invoice[0]["消費税"]) == ("10741", "976")
    statement = Visitor(staff("viewer")).open(Bill.objects.latest("version"), "statement")
    assert "10,741" in statement.texts("//p[@class='amount']")[0]
    assert "976" in statement.text


@pytest.mark.parametrize("path", [(401,), (300, 401), (100, 500, 401), (260, 401)])
def test_what_is_owed_does_not_depend_on_the_path(waived, path):
    for quantity in path:
        waived.take("readings", reading(quantity=quantity), again=True)
        waived.issue()
    assert paid() == {"C-A": 10_741}


def test_a_waiver_outlives_a_reading_that_is_voided_and_entered_again(waived):
    waived.void()
    waived.release()
    waived.issue()
    assert paid() == {}
    waived.take("readings", reading(quantity=400), again=True)
    waived.issue()
    assert paid() == {"C-A": JUNE_TOTAL}


@pytest.mark.parametrize(
    "change", [{"end": "2023-06-10"}, {"month": JULY}], ids=["period", "month"]
)
def test_a_bill_gets_a_new_version_even_when_its_yen_do_not_change(bare_office, change):
    bare_office.load(
        "format: 1\nterms: flat\nname: 見本\ncommodity: electricity\narea: tokyo\n"
        "providers: [{code: jcom-tokyo, name: 見本}]\n"
        "revisions: [{effective: 2020-01-01, tax: {rate: 0.1, prices: included}, "
        "contract_types: {b: {name: 見本, tiers: [{price: 30}]}}}]"
    )
    bare_office.take("contracts", contract(terms="flat", size=""))
    bare_office.take("readings", reading())
    bare_office.bill_and_issue()
    bare_office.take("readings", reading(**change))
    for month in (JUNE, JULY):
        bare_office.issue(month)
    assert feed() == [("bill", 7_800, 0), ("correction", 0, 0)]


def test_an_issued_bill_stays_in_its_month_until_its_correction_is_issued(issued):
    issued.take("readings", reading(month=JULY))
    assert [bill["version"] for bill in issued.bills(JUNE, "--issued")] == [1]
    assert issued.bills(JULY, "--issued") == []
    issued.issue(JULY)
    assert issued.bills(JUNE, "--issued") == []
    assert [bill["version"] for bill in issued.bills(JULY, "--issued")] == [2]


def test_a_new_name_and_registration_number_reach_a_bill_when_it_is_reissued(issued):
    issued.take("contracts", contract(name="見本 改姓"))
    issued.amend("ジェイコム東京}", "ジェイコム東京, registration_number: T7000012050002}")
    [before] = issued.bills()
    assert (before["customer_name"], before["registration_number"]) == ("見本 A", None)

    issued.run("reissue_bills", before["number"], "--reason", "改姓")
    issued.bill_and_issue()

    [bill] = issued.bills()
    assert (bill["customer_name"], bill["registration_number"]) == ("見本 改姓", "T7000012050002")
    assert feed()[1:] == [("correction", 0, 0)]
    assert bill["corrects"]["causes"][0]["reason"] == "改姓"


def test_one_unknown_number_refuses_the_whole_reissue(issued):
    with pytest.raises(CommandError, match="no issued bill “202306-9”"):
        issued.run("reissue_bills", issued.bills()[0]["number"], "202306-9", "--reason", "改姓")
    assert not Bill.objects.drafts().exists()


def test_a_flagged_draft_does_not_become_an_invoice(office):
    office.take("contracts", contract("A"), contract("B"))
    office.take("readings", reading("A"), reading("B", 26_000))
    office.bill()
    invoices = [row for row in exported(office, "moneyforward") if row["行形式"] == "請求書"]
    assert [row["取引先名称"] for row in invoices] == ["見本 A"]
    assert "1 flagged drafts are left out" in office.run.stderr


def test_money_forward_names_exactly_the_totals_that_will_not_survive(office):
    office.take("contracts", *(contract(f"K{kwh}") for kwh in range(200, 240)))
    office.take("readings", *(reading(f"K{kwh}", kwh) for kwh in range(200, 240)))
    office.bill()
    invoices = [row for row in exported(office, "moneyforward") if row["行形式"] == "請求書"]
    changing = {
        row["メモ"].split()[1].removesuffix("（未確定）")
        for row in invoices
        if int(row["小計"]) * 110 // 100 != int(row["合計金額"])
    }
    assert changing
    assert {line.split()[0] for line in office.run.stderr.splitlines()} == changing


def test_a_statement_of_corrections_with_a_refund_is_a_qualified_return_invoice(office, staff):
    office.amend("ジェイコム東京}", "ジェイコム東京, registration_number: T7000012050002}")
    office.customers("A")
    office.bill_and_issue()
    office.take("readings", reading(quantity=250))
    office.issue()
    refund, client = FeedEntry.objects.last(), Visitor(staff("viewer")).client
    url = admin_url(Bill, "customer_statement", refund.bill.customer_id)
    text = Page(client, client.get(url)).text
    for said in (
        "適格返還請求書",
        "T7000012050002",
        "電気料金",
        "10%",
        "2023年6月",
        f"{-refund.amount}",
    ):
        assert said in text


def test_what_is_waived_bears_no_late_surcharge(office):
    office.amend("    tax: {", "    late_payment: {surcharge: 0.03}\n    tax: {")
    office.customers("A")
    office.bill_and_issue()
    [before] = office.bills()
    office.take("readings", reading(quantity=400))
    office.issue(JUNE, "--waive", "誤り")
    [after] = office.bills()
    assert after["late_total"] > 17_000
    assert abs(after["owed_late_total"] - before["late_total"]) <= 1  # the levy's share differs
