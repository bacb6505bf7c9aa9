import json
import os
import re
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest
from django.utils import timezone

from integrations import urls
from tests.changes.conftest import APRIL, HOME, revise
from tests.office import JULY, JUNE, JUNE_TOTAL, Office, reading
from tests.paths import ROOT

GUIDE = (ROOT / "docs/api.md").read_text(encoding="utf-8")


def test_the_feed_is_read_in_pages_and_adds_up_to_what_is_owed(two_providers, api):
    first = api.read("feed/", limit=3)
    second = api.read("feed/", after=first["next_after"])
    entries = first["results"] + second["results"]

    assert [(each["sequence"], each["type"], each["amount"]) for each in entries] == [
        (1, "bill", JUNE_TOTAL),
        (2, "bill", JUNE_TOTAL),
        (3, "correction", -140),
        (4, "correction", -140),
    ]
    assert [each["bill"] for each in entries[2:]] == two_providers.bills()
    assert api.read("feed/", after=4) == {"results": [], "next_after": 4, "next": None}


def test_an_entry_never_changes(two_providers, api):
    before = api.read("feed/")["results"]
    two_providers.amend("株式会社ジェイコム東京", "新しい社名")
    two_providers.take("readings", reading("TOKYO", 300))
    two_providers.issue(JUNE, "--waive", "当社の誤り")

    *same, waived = api.read("feed/")["results"]
    assert same == before
    assert (waived["amount"], waived["waiver_reason"]) == (0, "当社の誤り")
    assert waived["waived"] == waived["bill"]["corrects"]["difference"] > 0


def test_a_page_of_the_feed_takes_a_fixed_number_of_queries(
    two_providers, api, django_assert_num_queries
):
    with django_assert_num_queries(7):  # the token, entries, bills, and four of their parts
        api.read("feed/")


def test_bills_are_filtered_and_paged(two_providers, api):
    def found(**query):
        bills = api.read("bills/", **query)["results"]
        return [(bill["contract"], bill["month"], bill["version"]) for bill in bills]

    assert found(month=JUNE) == [("TOKYO", JUNE, 2), ("CHIBA", JUNE, 2)]
    assert found(contract="CHIBA", status="draft") == [("CHIBA", JULY, 1)]
    assert found(customer="C-TOKYO") == found(provider="jcom-tokyo") != []
    assert found(terms="other") == []
    two_providers.take("readings", reading("TOKYO", 300))
    assert found(month=JUNE, contract="TOKYO") == [("TOKYO", JUNE, 3)]
    assert found(month=JUNE, contract="TOKYO", status="issued") == [("TOKYO", JUNE, 2)]

    page, numbers = {"next": "/api/v1/bills/?limit=1"}, []
    while page["next"]:
        page = api.get(page["next"]).json()
        numbers += [bill["reading"] for bill in page["results"]]
    assert len(numbers) == len(set(numbers)) == 4


def test_every_version_is_found_under_the_number(two_providers, api):
    number = two_providers.bills()[0]["number"]
    versions = api.read(f"bills/{number}/versions/")["results"]
    assert [bill["total"] for bill in versions] == [JUNE_TOTAL, JUNE_TOTAL - 140]
    assert api.read(f"bills/{number}/") == versions[-1]
    assert api.status("bills/202306-99999999/") == 404


def test_holds_give_their_reason(two_providers, api):
    [hold] = api.read("holds/", month="2023-05", contract="TOKYO")["results"]
    assert (hold["from"], hold["cause"]) == ("2023-04-10", "missing_price")
    assert "2023-02" in hold["reason"]


def test_tariffs_show_what_was_in_force_as_it_was_known_and_no_draft(office, api):
    def price(**query):
        revision = api.read("tariffs/jcom-tokyo-home/revision/", **query)
        assert revision["assumed"]
        assert any("54,000円" in clause["text"] for clause in revision["clauses"])
        return revision["tariff"]["adjustments"]["procurement"]["price"]

    earlier = timezone.now().isoformat()
    office.amend("price: 21.36", "price: 20.36")
    office.amend("price: 21.36", "price: 99", publish=False)

    assert (price(), price(on="2023-06-01", known_at=earlier)) == ("20.36", "21.36")
    assert api.status("tariffs/jcom-tokyo-home/revision/?on=2020-01-01") == 404
    assert api.status("tariffs/jcom-tokyo-home/revision/?known_at=0001-01-01T00:00:00") == 400
    [terms] = api.read("tariffs/", area="tokyo", provider="jcom-chiba")["results"]
    assert [each["effective"] for each in terms["revisions"]] == ["2023-04-01", "2022-10-01"]
    assert api.read("tariffs/jcom-tokyo-home/") == terms


def test_unit_prices_are_those_of_the_command(office, api):
    printed = office.run("unit_prices", "2023-05", JUNE, "--json").splitlines()
    served = api.read("unit-prices/", **{"from": "2023-05", "to": JUNE})["results"]
    assert served == list(map(json.loads, printed))
    assert {"average": 44500, "unit_price": "-1.35"}.items() <= served[4].items()


def test_the_audit_trail_is_filtered(two_providers, api):
    [event] = api.read("audit-events/", kind="tariffs.fuelprice", action="changed")["results"]
    assert {"field": "lng", "old": "117,760", "new": "107,760"} in event["changes"]
    of_terms = api.read("audit-events/", terms="jcom-tokyo-home")["results"]
    assert {each["parent"] for each in of_terms} == {"terms:jcom-tokyo-home"}


@pytest.mark.usefixtures("committing_db")
def test_the_guides_polling_client_keeps_a_ledger(command, tmp_path, live_site):
    office = Office(command, tmp_path).open("jcom-tokyo-home")
    office.customers("A", "B")
    office.bill_and_issue()
    token = command("create_token", "ledger").split()[-1]
    [client] = re.findall(r"```python\n(.*?)```", GUIDE, re.DOTALL)

    def poll():
        environment = os.environ | {"YAKKAN_URL": live_site, "YAKKAN_TOKEN": token, "no_proxy": "*"}
        subprocess.run([sys.executable, "-c", client], cwd=tmp_path, env=environment, check=True)
        with closing(sqlite3.connect(tmp_path / "ledger.sqlite3")) as ledger:
            return ledger.execute("SELECT count(*), sum(yen) FROM charge").fetchone()

    assert poll() == poll() == (2, 2 * JUNE_TOTAL)
    office.take("readings", reading("A", 100))
    office.issue()
    assert poll() == (3, sum(bill["total"] for bill in office.bills()))


def test_the_guide_lists_every_route():
    routes = {re.sub(r"<\w+:(\w+)>", r"{\1}", str(each.pattern)) for each in urls.urlpatterns[3:-1]}
    assert routes == set(re.findall(r"^\| `(?:GET|POST) (\S+)` \|", GUIDE, re.MULTILINE))


@pytest.mark.slow
def test_the_reference_page_works_offline_and_can_call_the_api(live_site, staff, log_in, command):
    page = log_in(live_site, staff("viewer"))
    page.goto(f"{live_site}/api/v1/docs/")
    page.get_by_role("button", name="Authorize").first.click()
    page.locator(".modal-ux input").fill(command("create_token", "trial").split()[-1])
    page.get_by_role("button", name="Apply credentials").click()
    page.locator(".modal-ux .btn-done").click()
    page.get_by_text("/api/v1/feed/").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    assert '"next_after": 0' in page.locator(".live-responses-table .highlight-code").inner_text()


def test_only_the_runs_that_make_bills_are_listed(office, api):
    office.customers("A")
    office.bill_and_issue()
    revise()
    letters = ("--stage", "before", "--output", office.folder / "letters")
    office.run("write_notices", HOME, APRIL, JUNE, *letters)
    kinds = {each["kind"] for each in api.read("runs/")["results"]}
    assert kinds - {"recalculation"} == {"billing", "issuing"}
