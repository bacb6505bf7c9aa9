import json
from datetime import date, timedelta

import pytest
from django.utils import timezone

from billing.models import Impact, Run
from billing.operations.simulations import clear_old_impacts
from billing.queries.impact import histogram, last_month_read
from tariffs.queries.revisions import terms_by_code
from tests.changes.conftest import APRIL, HOME, revise, rows_in
from tests.office import JULY, JUNE, contract, reading


@pytest.fixture
def draft(office):
    office.take(
        "contracts", contract("A"), contract("C", contract_type="c", size="8kVA"), contract("U")
    )
    office.take("readings", reading("A"), reading("A", 100, of=JULY), reading("C"))
    return revise(publish=False)


def simulated(office, tmp_path, *options):
    printed = office.run(
        "simulate_revision", HOME, APRIL, *options, "--json", "--output", tmp_path / "o.csv"
    )
    return json.loads(printed), {row["contract"]: row for row in rows_in(tmp_path / "o.csv")}


def test_every_contract_has_a_row_and_one_that_was_not_read_has_no_figures(office, draft, tmp_path):
    result, rows = simulated(office, tmp_path, JUNE)
    assert [rows["A"][each] for each in ("customer", "before", "after")] == [
        "C-A",
        "10697",
        "11009",
    ]
    assert (rows["C"]["difference"], rows["U"]["before"]) == ("0", "")
    assert "no reading" in rows["U"]["note"]
    assert {e["contract_type"]: e["difference"] for e in result["by_type"]} == {"b": 312, "c": 0}
    assert (result["difference"], result["unread"]) == (312, 1)


def test_twelve_months_add_up_by_contract(office, draft, tmp_path):
    result, rows = simulated(office, tmp_path, JULY, "--months", 12)
    assert [rows["A"][each] for each in ("bills", "quantity", "difference")] == ["2", "360", "432"]
    assert result["after"] == sum(int(row["after"] or 0) for row in rows.values())


def test_the_approver_sees_the_summary_without_anyone_asking(office, draft, editor, approver):
    editor.open(draft, "submit").save()
    office.settle()
    page = approver.open(draft, "approve")
    assert "Revenue by contract type" in page.text
    assert "従量B 30A 260 kWh" in page.text
    assert "+120" in page.text  # July, the last month read
    assert "Make it public by 2040-03-31" in page.text


def test_the_list_is_filtered_downloaded_and_at_last_cleared(office, draft, editor, tmp_path):
    simulated(office, tmp_path, JUNE)
    run = Run.objects.first()
    listed = editor.open(run).follow("Every contract").follow("higher")
    assert listed.texts("//td[@class='field-whose']") == ["A"]
    (url,) = listed.tree.xpath("//a[contains(., 'Download as CSV')]/@href")
    assert [row["contract"] for row in rows_in(editor.client.get(url))] == ["A"]

    clear_old_impacts(timezone.now())
    assert Impact.objects.count() == 3
    clear_old_impacts(timezone.now() + timedelta(days=31))
    assert "kept for 30 days" in editor.open(run).text


def test_a_few_early_readings_do_not_make_their_month_the_usual_one(office):
    office.customers("A", "B", "C")
    office.take("readings", reading("A", of=JULY))
    assert last_month_read(terms_by_code(HOME).pk) == date(2023, 6, 1)
    office.take("readings", reading("B", of=JULY))
    assert last_month_read(terms_by_code(HOME).pk) == date(2023, 7, 1)


def test_one_far_bill_does_not_squeeze_the_histogram():
    bars = histogram(dict.fromkeys(range(100), 1) | {50_000: 1})
    assert bars[0] == {"from": 0, "to": 4, "bills": 5}
    assert bars[-1] == {"from": 95, "to": 50_000, "bills": 6}
