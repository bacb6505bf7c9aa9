import re

import pytest
from playwright.sync_api import expect

from tests.paths import ROOT

pytestmark = pytest.mark.slow


def test_the_demo_leads_from_a_login_to_an_explained_bill(new_stack, log_in):
    printed = new_stack.manage("demo", "--no-serve").stdout
    catalogue = {path.stem for path in (ROOT / "samples/data/tariffs").iterdir()}
    assert {line.split()[2] for line in printed.splitlines() if "SAMPLE-" in line} == catalogue
    bills = new_stack.sql("SELECT count(*) FROM billing_bill")
    again = new_stack.manage("demo", "--no-serve").stdout
    assert new_stack.sql("SELECT count(*) FROM billing_bill") == bills
    old, password = (re.search(r"operator +(\S+)", each)[1] for each in (printed, again))
    assert old != password
    # Each document that changed is billed on both sides of its change.
    sides = new_stack.sql(
        "SELECT terms_id FROM billing_bill JOIN billing_calculation c ON c.id = calculation_id "
        "JOIN billing_storedsheet s ON instr(inputs, s.digest) "
        "GROUP BY 1 HAVING count(DISTINCT revision_id) = 2"
    )
    assert len(sides) == 8
    listed = new_stack.manage("list_exceptions").stdout.splitlines()
    assert [line.split()[0] for line in listed] == [
        *("flagged", "flagged", "gap", "held", "meter", "overlap", "overlap", "unbilled", "overdue")
    ]

    page = log_in(new_stack.serve(), "operator", password)
    page.get_by_role("link", name="Run billing").click()
    page.get_by_label("Billing month").fill("2023-07")
    page.get_by_role("button", name="Run billing").click()
    page.get_by_role("link", name="See the bills").click()  # once the progress bar has finished
    page.get_by_role("searchbox").or_(page.locator("#searchbar")).last.fill("SAMPLE-0113")
    page.keyboard.press("Enter")
    page.get_by_role("link", name="SAMPLE-0113").click()
    for said in ("106,865", "43,744", "67,600", "cut to the yen", "Of which consumption tax (10%)"):
        expect(page.locator("table.lines")).to_contain_text(said)

    page.get_by_role("button", name="日本語").click()
    expect(page.locator("table.lines")).to_contain_text("うち消費税")


def test_the_demo_leaves_a_database_with_other_data_alone(local_stack):
    local_stack.manage("import_data", "fuel-prices", ROOT / "samples/data/prices/fuel-prices.csv")
    refused = local_stack.manage("demo", "--no-serve", check=False)
    assert refused.returncode
    assert "holds other data" in refused.stderr
    assert local_stack.sql("SELECT count(*) FROM auth_user") == [(0,)]


def test_the_demo_does_not_even_migrate_another_programs_database(new_stack):
    new_stack.data_dir.mkdir()
    new_stack.sql("CREATE TABLE theirs (id)")
    assert "holds other data" in new_stack.manage("demo", "--no-serve", check=False).stderr
    assert new_stack.sql("SELECT name FROM sqlite_master") == [("theirs",)]
