import csv
import io
from decimal import Decimal

from billing.exports.moneyforward import HEADER
from tests.office import JUNE, JUNE_TOTAL, contract, reading

FORMULA = '=HYPERLINK("x"),"髙橋\n見本'


def rows(office, name):
    text = office.run("export_bills", JUNE, "--format", name)
    assert text.startswith("\ufeff")  # or Excel would read it as CP932
    return list(csv.DictReader(io.StringIO(text[1:], newline="")))


def test_a_bill_in_json_has_strings_for_decimals_and_integers_for_yen(office):
    office.amend(
        "株式会社ジェイコム東京}", "株式会社ジェイコム東京, registration_number: T0000000000000}"
    )
    office.customers("A")
    office.bill_and_issue()
    [bill] = office.bills()
    assert (
        bill.items()
        >= {
            "version": 1,
            "status": "issued",
            "contract": "A",
            "customer": "C-A",
            "customer_name": "見本 A",
            "provider": "jcom-tokyo",
            "registration_number": "T0000000000000",
            "month": JUNE,
            "from": "2023-05-10",
            "to": "2023-06-09",
            "quantity": "260",
            "total": JUNE_TOTAL,
            "tax": 972,
            "tax_rate": "0.10",
        }.items()
    )
    fuel = next(line for line in bill["lines"] if line["kind"] == "fuel")
    assert (fuel["quantity"], fuel["unit_price"], fuel["amount"]) == ("260", "-1.35", "-351.00")
    assert all(line["clause"] for line in bill["lines"])


def test_the_csv_adds_up_keeps_names_as_text_and_amounts_as_numbers(office):
    office.take("contracts", contract(name=FORMULA.replace("\n", " ")))
    office.take("readings", reading())
    office.bill()
    [row] = rows(office, "csv")
    assert row["customer_name"] == "'" + FORMULA.replace("\n", " ")
    assert row["subsidy"] == "-1820.00"
    parts = list(row)[list(row).index("basic") : list(row).index("total")]
    assert sum(Decimal(row[name]) for name in parts) == int(row["total"]) == JUNE_TOTAL


def test_money_forward_gets_an_invoice_row_and_a_whole_yen_item(office):
    office.customers("A")
    office.bill_and_issue()
    office.take("readings", reading(quantity=259))
    office.issue()
    invoice, item = rows(office, "moneyforward")
    number = office.bills()[0]["number"]

    assert tuple(invoice) == HEADER
    assert (invoice[HEADER[0]], invoice["行形式"], item["行形式"]) == ("40101", "請求書", "品目")
    assert (invoice["小計"], invoice["消費税"], invoice["合計金額"]) == ("9687", "968", "10655")
    assert (invoice["請求書番号"], invoice["売上計上日"]) == (f"{number}-2", "2023/06/10")
    assert f"{number} 第1版" in invoice["備考"]
    assert (item["単価"], item["数量"], item["品目消費税率"]) == ("9687", "1", "10%")


def test_money_forward_does_not_invoice_what_was_waived(office):
    office.customers("A")
    office.bill_and_issue()
    office.take("readings", reading(quantity=300))
    office.issue(JUNE, "--waive", "当社の誤り")
    invoice, *items = rows(office, "moneyforward")
    assert int(invoice["小計"]) + int(invoice["消費税"]) == int(invoice["合計金額"]) == JUNE_TOTAL
    assert sum(int(item["金額"]) for item in items) == int(invoice["小計"])

    office.take("readings", reading(quantity=280))
    assert rows(office, "moneyforward")[0]["合計金額"] == str(JUNE_TOTAL)


def test_an_export_of_many_chunks_has_each_bill_once(office, settings):
    settings.CHUNK_SIZE = 4
    numbers = [f"N{n:02}" for n in range(11)]
    office.customers(*numbers)
    office.bill_and_issue()
    office.take("readings", reading("N05", 100))
    assert [bill["contract"] for bill in office.bills()] == numbers
