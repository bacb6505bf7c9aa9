"""The parallel run: another system's bills beside ours."""

import csv
import io
import json
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError
from django.utils import timezone

from billing.models import Bill, Reconciliation
from billing.operations import reconciliations
from billing.reconciling import spool
from foundation.admin import admin_url
from tabular import limits
from tests.desk.visitor import Page
from tests.office import JULY, JUNE, JUNE_TOTAL, PERIODS, contract, reading


def row(number="A", total=JUNE_TOTAL, **more):
    return {"contract": number, "total": total} | more


def reconcile(office, *rows, options=()):
    """Whatever is compared, no row and no yen goes unaccounted for."""
    found = json.loads(office.run("reconcile_bills", JUNE, office.table(rows), "--json", *options))
    listed = len(found["differing"]) + len(found["only_theirs"])
    assert found["matched"] + found["reversed"] + listed == len(rows)
    differences = sum(group["difference"] for group in found["groups"])
    assert differences == sum(each["total"] for each in rows) - found["our_total"]
    return found


def causes(found, side="differing"):
    return {e["contract"]: f"{e['cause']} {e['detail']}".strip() for e in found[side]}


def billed(office, quantities):
    office.take("contracts", *map(contract, quantities))
    office.take("readings", *(reading(*each) for each in quantities.items()))
    office.bill()
    return {each["contract"]: each["total"] for each in office.bills()}


def test_each_difference_gets_its_likely_cause(office):
    billed(office, dict.fromkeys("ABCDEFGHI", 260))
    found = reconcile(
        office,
        row("A"),
        row("B", JUNE_TOTAL + 1),
        row("C", 11_000, quantity=270),
        row("D", 11_000, quantity=270, **{"from": "2023-05-07"}),
        row("E", JUNE_TOTAL - 364, quantity="260.4", to="2023-06-10"),  # as read, on that day
        row("F", JUNE_TOTAL + 533, levy=897, subsidy=1820),
        row("G", JUNE_TOTAL + 633, levy=897, subsidy=-1720),
        row("H", JUNE_TOTAL + 77),
    )
    assert causes(found) == {
        "B": "rounding",
        "C": "quantity",
        "D": "period",
        "E": "line 再生可能エネルギー発電促進賦課金",
        "F": "line levy",
        "G": "lines",
        "H": "unexplained",
    }
    (yen,) = (each for each in found["differing"] if each["contract"] == "B")
    assert (yen["ours"], yen["theirs"], yen["row"]) == (JUNE_TOTAL, JUNE_TOTAL + 1, 3)
    assert (found["matched"], causes(found, "only_ours")) == (1, {"I": "not_in_file"})
    assert not Bill.objects.issued().exists()


def test_a_constant_shows_in_what_many_bills_share(office, settings, monkeypatch):
    settings.CHUNK_SIZE = 3
    monkeypatch.setattr(spool, "_MOST_HELD", 2)
    quantities = dict(zip("ABCDEFGH", (133, 207, 311, 452, 140, 260, 380, 290), strict=True))
    billed(office, quantities)
    office.lng_for_june(120_000)
    theirs = {each["contract"]: each["total"] for each in office.bills()}
    office.lng_for_june(100_000)
    ours = {each["contract"]: each["total"] for each in office.bills()}
    found = reconcile(
        office,
        *(row(each, theirs[each]) for each in "DBCA"),
        *(row(each, ours[each] + 110) for each in "EFG"),
        row("H", ours["H"] + 58),  # 0.20 yen a kWh, but alone
    )
    rate = f"{(theirs['D'] - ours['D']) / 452:+.2f}"
    assert [(e["cause"], e["detail"], e["bills"]) for e in found["groups"]] == [
        ("per_unit", rate, 4),
        ("per_bill", "+110", 3),
        ("unexplained", "", 1),
    ]


def test_a_row_without_a_bill_says_why(office):
    numbers = ("HELD", "UNREAD", "VOID", "AGREED", "ZERO", "MOVED")
    office.take("contracts", *map(contract, numbers))
    office.take("readings", reading("HELD", ""), *map(reading, numbers[2:5]))
    office.take("readings", reading("MOVED", month=JULY))
    office.bill_and_issue()
    for number in numbers[2:5]:
        office.void(number)
    found = reconcile(
        office,
        *map(row, (*numbers[:3], "STRANGER")),
        row("ZERO", 0),
        row("MOVED", **{"from": PERIODS[JUNE][0]}),
        row("AGREED", month="2023-05"),
    )
    assert causes(found, "only_theirs") == {
        "HELD": "held",
        "UNREAD": "unread",
        "VOID": "cancelled",
        "STRANGER": "unknown_contract",
        "MOVED": "other_month 2023-07",
        "AGREED": "other_month 2023-05",
    }
    assert "half-hourly" in str([each["message"] for each in found["only_theirs"]])
    assert (found["matched"], found["cancelled"], found["only_ours"]) == (1, 1, [])


def test_a_month_that_was_not_run_says_so(office):
    office.customers("A")
    assert causes(reconcile(office, row()), "only_theirs") == {"A": "unbilled"}


def test_repeated_and_reversed_rows_are_told_apart(office):
    billed(office, dict.fromkeys("ABC", 260))
    found = reconcile(
        office,
        *(row("A"), row("A")),
        *(row("B", 9000), row("B", -9000), row("B")),
        *(row("C", 500), row("C", JUNE_TOTAL - 1)),
    )
    assert (found["matched"], found["reversed"], causes(found)) == (2, 2, {"C": "rounding"})
    assert causes(found, "only_theirs") == {"A": "repeated", "C": "extra"}


def test_two_bills_of_a_contract_pair_by_period_or_by_their_sum(office):
    office.take("contracts", contract())
    halves = reading("A", 100, end="2023-05-24", month=JUNE), reading("A", 160, start="2023-05-25")
    office.take("readings", *halves)
    office.bill()
    first, second = (each["total"] for each in office.bills())
    assert reconcile(office, row(total=second), row(total=first))["matched"] == 2
    assert reconcile(office, row(total=first + second))["groups"] == []
    found = reconcile(office, row(total=first, **{"from": "2023-05-25"}))
    assert (found["differing"][0]["ours"], found["only_ours"][0]["ours"]) == (second, first)


def test_the_same_total_for_another_months_days_is_no_match(office):
    billed(office, dict.fromkeys("ABCD", 260))
    may = dict(zip(("from", "to"), PERIODS["2023-05"], strict=True))
    found = reconcile(
        office,
        row("A", **may),
        row("B", to="2023-07-09"),
        row("C", **{"from": "2023-05-08"}),
        *(row("D", **may), row("D", 9000, to="2023-06-09")),
    )
    assert causes(found) == {"A": "period", "B": "period", "D": "unexplained"}
    assert (found["matched"], causes(found, "only_theirs")) == (1, {"D": "extra"})


def test_our_own_export_matches_in_japanese_too_but_for_a_waiver(office, tmp_path):
    office.customers("A", "B")
    office.bill_and_issue()
    office.take("readings", reading("B", 300))
    office.issue(JUNE, "--waive", "当社の誤り")
    path, output = tmp_path / "old.csv", tmp_path / "differences.csv"
    path.write_bytes(office.run("export_bills", JUNE, "--headings", "ja")[1:].encode("cp932"))
    said = office.run("reconcile_bills", JUNE, path, "--output", output)
    assert said.startswith("1 matched, 1 differ, 0 only ours, 0 only theirs")
    (found,) = csv.DictReader(io.StringIO(output.read_text("utf-8-sig")))
    assert (found["contract"], found["cause"]) == ("B", "waived")


def test_too_many_rows_of_one_contract_refuse_the_file(office):
    office.customers("A")
    rows = [row()] * limits.RECONCILED_ROWS
    assert reconcile(office, *rows)["rows"] == len(rows)
    with pytest.raises(CommandError, match="Row 102: The contract A has more than 100 rows"):
        reconcile(office, *rows, row())


def test_a_wrong_cell_refuses_the_file(office):
    with pytest.raises(CommandError, match=r"Row 3, column “total”"):
        office.run("reconcile_bills", JUNE, office.table([row(), row("B", "12.5")]))


def upload(visitor, text):
    file = SimpleUploadedFile("旧システム.csv", text.encode())
    running = visitor.open(Reconciliation, "add").save(month=JUNE, file=file)
    assert running.tree.xpath("//@data-progress")
    reconciliations.work_on(Reconciliation.objects.latest("pk").pk)
    return Page(visitor.client, visitor.client.get(running.url))


def test_the_page_groups_the_differences_and_links_to_the_arithmetic(office, clerk):
    billed(office, {"A": 260, "B": 260})
    page = upload(clerk, '契約番号,請求金額(円)\nA,"10,698"\nB,10697\n=<b>X,5\n')
    assert page.texts("//table[@id='groups']/tbody/tr/td[1]") == [
        "A yen of rounding",
        "Only theirs: we have no such contract",
    ]
    assert "=<b>X" in page.follow("no such contract").text
    assert not Reconciliation.objects.get().file
    sent = clerk.client.get(admin_url(Reconciliation.objects.get(), "export")).getvalue().decode()
    assert [line[:4] for line in csv.reader(io.StringIO(sent))][1:] == [
        ["A", "10697", "10698", "1"],
        ["'=<b>X", "", "5", "5"],
    ]
    office.take("readings", reading("A", 250))  # the draft is replaced, and the link follows
    page = Page(clerk.client, clerk.client.get(page.url))
    assert "Bill of 2023-06 for A" in page.follow("See the arithmetic").text


def test_the_page_says_why_a_file_was_refused_or_abandoned(office, clerk):
    assert "lacks these columns: 合計金額 (total)" in upload(clerk, "contract,x\nA,1\n").text
    file = SimpleUploadedFile("a.csv", b"contract,total\nA,1\n")
    running = clerk.open(Reconciliation, "add").save(month=JUNE, file=file)
    Reconciliation.objects.update(taken_at=timezone.now())  # by a worker that then died
    reconciliations.sweep(timezone.now() + timedelta(hours=2))
    assert "Upload the file again" in Page(clerk.client, clerk.client.get(running.url)).text


def test_another_providers_contract_is_as_unknown_as_any(office, clerk, outsider):
    billed(office, {"A": 260, "B": 260})
    found = reconcile(office, row(), options=("--provider", "other"))
    assert (causes(found, "only_theirs"), found["only_ours"]) == ({"A": "unknown_contract"}, [])
    everyones = upload(clerk, "contract,total\nA,1\n")
    assert outsider.client.get(everyones.url).status_code == 404
    provider = outsider.user.limits.get().provider_id
    file = SimpleUploadedFile("a.csv", b"contract,total\nA,1\n")
    own = outsider.open(Reconciliation, "add").save(month=JUNE, provider=provider, file=file)
    reconciliations.work_on(Reconciliation.objects.latest("pk").pk)
    page = Page(outsider.client, outsider.client.get(own.url))
    assert "no such contract" in page.text
    assert not page.tree.xpath("//section[@id='findings']//a")
