"""Closing a month: the totals tie to the feed and to the issued bills."""

import csv
import io
from datetime import UTC, datetime
from decimal import Decimal

import pytest
from django.core.management import CommandError
from django.utils import timezone
from openpyxl import load_workbook

from billing.models import Bill, IssuedSum
from billing.operations.summing import sum_earlier_entries
from billing.queries.postings import CHARGES
from foundation.admin import admin_url
from tariffs.models import Provider
from tests.office import JULY, JUNE, JUNE_TOTAL, charge, contract, feed, reading
from tests.replaying import replayed

from .lives.totals import summary


@pytest.fixture
@replayed
def issued(office):
    office.customers("A")
    office.bill_and_issue()
    return office


def by_type(totals, name="total"):
    return {row["type"]: row[name] for row in totals["rows"]}


def test_only_what_is_issued_counts(office):
    office.customers("A", "B")
    office.bill()
    assert (summary(office, JUNE)["total"], summary(office, JUNE)["rows"]) == (0, [])
    office.issue()
    totals = summary(office, JUNE)
    assert [totals[name] for name in ("total", "tax", "levy", "subsidy")] == [
        *(2 * JUNE_TOTAL, 2 * 972),
        *(2 * 364, 2 * 1820),  # 260 kWh at 1.40 and at 7.00 yen
    ]
    assert totals["subsidy_quantity"] == {"kWh": "520"}
    (row,) = totals["rows"]
    stated = ("provider", "area", "contract_type", "tax_rate", "bills", "quantity")
    assert [row[name] for name in stated] == ["jcom-tokyo", "tokyo", "b", "0.10", 2, "520"]


def test_the_subsidy_is_cut_to_the_yen_once(office):
    subsidy = {"series": "subsidy_low", "from": JUNE, "to": JUNE, "price": "3.5"}
    office.take("monthly-prices", subsidy, again=True)
    office.take("contracts", *map(contract, "ABC"))
    office.take("readings", *(reading(each, 261) for each in "ABC"))
    office.bill_and_issue()
    totals = summary(office, JUNE)
    assert (totals["subsidy"], totals["rows"][0]["subsidy"]) == (2740, "2740.50")


def test_a_subsidy_that_is_renamed_within_a_period_is_on_all_of_its_use(office):
    last = "procurement: {kind: per_unit, name: 電源調達調整, price: 21.36}"
    revision = """
  - effective: 2023-05-25
    changeover: {by: days}
    reason: 見本
    adjustments: {subsidy: {kind: subsidy, series: subsidy_low, name: 負担軽減支援}}"""
    office.amend(last, last + revision)
    office.customers("A")
    office.bill_and_issue()
    totals = summary(office, JUNE)
    assert (totals["subsidy"], totals["subsidy_quantity"]) == (1820, {"kWh": "260"})


def test_two_subsidies_of_one_name_are_on_the_same_use(office):
    one = "subsidy: {kind: subsidy, series: subsidy_low}"
    office.amend(one, f"{one}\n      second_{one}")
    office.customers("A")
    office.bill_and_issue()
    totals = summary(office, JUNE)
    assert (totals["subsidy"], totals["subsidy_quantity"]) == (2 * 1820, {"kWh": "260"})


def test_a_bill_without_a_reading_is_counted_and_taken_back(issued):
    issued.take("contracts", contract(end="2023-06-09"))
    issued.take("charges", charge(month=JULY), charge(-300, "exempt", JULY, "R2"))
    issued.bill_and_issue(JULY)
    totals = summary(issued, JULY)
    assert [totals[name] for name in ("total", "tax", "outside_tax")] == [800, 100, -300]
    assert by_type(totals, "bills") == {"bill": 1}
    issued.take("charges", charge(0, month=JULY), charge(0, "exempt", JULY, "R2"))
    issued.release()
    issued.issue(JULY)
    totals = summary(issued, JULY)
    assert by_type(totals, "bills") == {"bill": 1, "cancellation": -1}
    assert [totals[name] for name in ("total", "tax", "outside_tax")] == [0, 0, 0]


def test_each_row_adds_up_with_waivers_and_sums_outside_the_tax(issued):
    issued.take("readings", reading(quantity=300))
    issued.issue(JUNE, "--waive", "当社の誤り")
    issued.take("charges", charge(500, "exempt"))
    issued.issue()
    totals, (bill,) = summary(issued, JUNE), issued.bills()
    assert (totals["total"], totals["outside_tax"]) == (JUNE_TOTAL + 500, 500)
    assert (totals["tax"], totals["waived"]) == (bill["owed_tax"], bill["waived"])
    assert totals["subsidy"] == 2100  # it was granted on what was used, whoever pays for that
    for row in totals["rows"]:
        charges = sum(Decimal(row[name]) for name in CHARGES if name != "subsidy")
        assert charges - Decimal(row["subsidy"]) - row["waived"] == row["total"]
        assert row["sales"] + row["tax"] + row["outside_tax"] == row["total"]


def test_a_cancellation_takes_everything_back_and_a_reissue_nothing(issued):
    issued.run("reissue_bills", Bill.objects.get().number, "--reason", "宛名")
    issued.issue()
    issued.void()
    issued.release()
    issued.issue()
    totals = summary(issued, JUNE)
    assert by_type(totals) == {"bill": JUNE_TOTAL, "correction": 0, "cancellation": -JUNE_TOTAL}
    assert by_type(totals, "entries") == {"bill": 1, "correction": 1, "cancellation": 1}
    assert [totals[name] for name in ("total", "tax", "levy", "subsidy")] == [0] * 4


def test_a_bill_that_moves_leaves_its_old_month(issued):
    issued.take("readings", reading(month=JULY))
    issued.bill_and_issue(JULY)
    june, july, (bill,) = summary(issued, JUNE), summary(issued, JULY), issued.bills(JULY)
    assert by_type(june) == {"bill": JUNE_TOTAL, "move": -JUNE_TOTAL}
    assert by_type(july) == {"correction": feed()[-1][1], "move": JUNE_TOTAL}
    assert (june["total"], july["total"], july["tax"]) == (0, bill["total"], bill["tax"])


def test_a_corrected_tax_rate_leaves_nothing_under_the_old_one(office):
    office.amend("rate: 0.10", "rate: 0.08")
    office.customers("A")
    office.bill()
    office.release()
    office.issue()
    office.amend("rate: 0.10", "rate: 0.10")
    office.issue()
    taxes = [(row["tax_rate"], row["tax"]) for row in summary(office, JUNE)["rows"]]
    assert sum(tax for rate, tax in taxes if rate == "0.08") == 0
    assert taxes[-1] == ("0.10", 972)


def test_the_date_of_issue_is_japans_and_keeps_a_closed_month_as_it_was(office, monkeypatch):
    office.customers("A")
    monkeypatch.setattr(timezone, "now", lambda: datetime(2023, 6, 30, 14, 59, tzinfo=UTC))
    office.bill_and_issue()
    monkeypatch.setattr(timezone, "now", lambda: datetime(2023, 6, 30, 15, 0, tzinfo=UTC))
    office.take("readings", reading(quantity=250))
    office.issue()
    refund = feed()[-1][1]
    june, july = (summary(office, month, "--by", "issue") for month in (JUNE, JULY))
    assert (june["total"], june["earlier_months"]) == (JUNE_TOTAL, 0)
    assert (july["total"], july["earlier_months"]) == (refund, refund)
    days = {row["issued_on"]: row["total"] for row in summary(office, JUNE)["days"]}
    assert days == {"2023-06-30": JUNE_TOTAL, "2023-07-01": refund}


def test_entries_that_were_never_summed_are_refused_until_they_are(office, settings):
    settings.CHUNK_SIZE = 2
    office.customers(*"ABCDE")
    office.bill_and_issue()
    kept = summary(office, JUNE)
    IssuedSum.objects.all().delete()
    office.take("readings", reading(quantity=250))
    office.issue()
    with pytest.raises(CommandError, match="Run migrate again"):
        summary(office, JUNE)
    sum_earlier_entries()
    assert summary(office, JUNE)["total"] == kept["total"] + feed()[-1][1]


def test_the_files_have_japanese_headings_and_keep_text_as_text(issued, tmp_path):
    Provider.objects.filter(code="jcom-tokyo").update(name="=見本")
    issued.run("summarize_month", JUNE, "--output", tmp_path / "totals.xlsx")
    book = load_workbook(tmp_path / "totals.xlsx")
    assert dict(book["概要"].values)["合計金額"] == JUNE_TOTAL
    for sheet in book.worksheets[1:]:
        assert dict(zip(*sheet.values, strict=True))["合計金額"] == JUNE_TOTAL
    assert (book["事業者別"]["B2"].value, book["事業者別"]["B2"].data_type) == ("=見本", "s")
    names = {"summarize_month": "'=見本", "export_bills": Bill.objects.get().names.provider_name}
    for command, name in names.items():
        (row,) = csv.DictReader(io.StringIO(issued.run(command, JUNE, "--headings", "ja")))
        assert (row["合計金額"], row["事業者名"]) == (str(JUNE_TOTAL), name)


def test_the_page_shows_the_latest_month_and_gives_its_files(issued, clerk):
    issued.take("readings", reading(quantity=250))
    page = clerk.open(IssuedSum, "changelist")
    assert "In the feed: 1 entries, for 10,697 yen" in page.text
    assert "still has drafts" in page.text
    assert page.texts("//div[@class='breadcrumbs']") == ["Home › Monthly totals"]
    assert page.texts("//table[@id='charges']//td")[-2:] == ["-1,820.00", "10,697"]
    assert page.texts("//svg/rect") == ["2023-06 : 10,697"]
    sent = clerk.client.get(admin_url(IssuedSum, "changelist"), {"format": "json"})
    assert sent.json() == summary(issued, JUNE)
    asked = {"month": JUNE, "format": "csv", "japanese": "on"}
    assert "合計金額" in clerk.client.get(admin_url(Bill, "export"), asked).getvalue().decode()
    assert "month" in clerk.open(IssuedSum, "changelist", month="June-ish").errors


def test_another_providers_totals_stay_apart(issued, outsider):
    assert summary(issued, JUNE, "--provider", "other")["total"] == 0
    assert "Nothing has been issued" in outsider.open(IssuedSum, "changelist", month=JUNE).text
    theirs = Bill.objects.get().provider_id
    page = outsider.open(IssuedSum, "changelist", month=JUNE, provider=theirs, format="json")
    assert "provider" in page.errors
