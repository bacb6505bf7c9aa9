import io
from datetime import UTC, date, datetime, timedelta
from unittest.mock import patch

import pytest
from django.utils import timezone

from billing.models import Bill
from billing.queries.bill_texts import due_date, texts_of
from foundation.admin import admin_url
from papers.models import Printing, Volume
from papers.statements.printing import clear_old
from papers.volumes import MOST_ITEMS
from tests.changes.conftest import ADDRESS, rows_in, words_on
from tests.office import JULY, JUNE, JUNE_TOTAL, contract, reading


@pytest.fixture
def printed(office, tmp_path):
    def print_statements(month=JULY, *options):
        office.run("print_statements", month, *options, "--output", folder := tmp_path / month)
        rows = {row["contract"]: row for row in rows_in(folder / "statements.csv")}
        return {
            n: row | {"words": words_on(folder / row["file"], row), "path": folder / row["file"]}
            for n, row in rows.items()
        }

    return print_statements


def test_a_statement_has_all_that_the_post_and_the_customer_need(office, printed, admin_client):
    office.take("contracts", contract("A", site_address="見本荘101"))
    office.take("customers", {"customer": "C-A"} | ADDRESS)
    office.take("providers", {"provider": "jcom-tokyo", "phone": "03-0000-0000"})
    office.take(
        "readings",
        reading("A", previous=1000, current=1260),
        reading("A", 200, of=JULY, previous=1260, current=1460),
    )
    office.bill_and_issue(JUNE, JULY)
    row = printed()["A"]
    total = f"{int(row['total']):,}円"
    for words in (
        "〒100-0001",
        "見本荘101",
        "従量B30A",
        "前回1,260今回1,460",
        "お支払期限",
        "03-0000-0000",
        "23年6月26010,697",
        total,
    ):
        assert words in row["words"]
    single = admin_client.get(admin_url(Printing, "one", Bill.objects.get(month="2023-07-01").pk))
    assert words_on(io.BytesIO(single.content)) == row["words"]


def test_several_contracts_share_a_cover_and_drafts_are_not_printed(office, printed):
    same = {"customer": "K", "name": "見本"}
    office.take("contracts", contract("A", **same), contract("NOWHERE"), contract("B", **same))
    office.take("customers", {"customer": "K"} | ADDRESS)
    office.take("readings", *map(reading, ("A", "B", "NOWHERE")))
    office.bill_and_issue(JUNE)
    office.take("readings", reading("A", 250))
    rows = printed(JUNE)
    assert [(rows[each]["envelope"], rows[each]["page"]) for each in "AB"] == [
        ("1", "2"),
        ("1", "3"),
    ]
    assert "ご請求金額の合計（2件）21,394円" in words_on(rows["A"]["path"], {"page": 1, "pages": 1})
    assert "no_address" in rows["NOWHERE"]["file"]
    assert "1 have no address" in office.run.stderr

    clear_old(timezone.now() + timedelta(days=8))
    assert not Volume.objects.exists()


def test_a_newcomers_statement_has_none_of_the_last_tenants_months(office, printed):
    office.take("contracts", contract("A"), contract("A", customer="NEW", start="2023-06-10"))
    office.take("readings", reading("A"), reading("A", 200, of=JULY))
    office.bill_and_issue(JUNE, JULY)
    assert "10,697" not in printed()["A"]["words"]


@pytest.mark.parametrize(
    ("days", "issued", "due"),
    [(30, 12, date(2023, 7, 10)), (35, 12, date(2023, 7, 18)), (10, 26, date(2023, 7, 6))],
    ids=["from the reading day", "past a weekend and a holiday", "issued late"],
)
def test_the_due_date(office, days, issued, due):
    office.customers("A")
    office.take("providers", {"provider": "jcom-tokyo", "payment_days": days})
    with patch("django.utils.timezone.now", return_value=datetime(2023, 6, issued, tzinfo=UTC)):
        office.bill_and_issue(JUNE)
    assert due_date(Bill.objects.get()) == due


def test_a_full_volume_is_printed(office, tmp_path):
    """SQLite refuses to prefetch for a thousand rows at once."""
    office.customers(*(f"N{number}" for number in range(MOST_ITEMS + 1)))
    office.bill_and_issue(JUNE)
    with patch("papers.drawing.statements.draw_statement"):
        office.run("print_statements", JUNE, "--output", tmp_path / "out")
    assert len(rows_in(tmp_path / "out/statements.csv")) == MOST_ITEMS + 1


def test_a_reissue_keeps_the_due_date(office):
    office.customers("A")
    with patch("django.utils.timezone.now", return_value=datetime(2023, 6, 12, tzinfo=UTC)):
        office.bill_and_issue(JUNE)
    office.run("reissue_bills", Bill.objects.get().number, "--reason", "宛名")
    office.bill_and_issue(JUNE)
    texts = texts_of(list(Bill.objects.issued().for_pages()))
    assert [each.due for each in texts] == [date(2023, 7, 10)] * 2


def test_a_cover_leaves_out_a_difference_that_is_settled_later(office, printed):
    office.take("contracts", *(contract(each, customer="K", name="見本") for each in "AB"))
    office.take("readings", reading("A"), reading("B"))
    office.bill_and_issue(JUNE)
    office.take("readings", reading("A", 270))
    office.issue(JUNE, "--settlement", "difference")
    cover = words_on(printed(JUNE)["A"]["path"], {"page": 1, "pages": 1})
    assert f"（2件）{2 * JUNE_TOTAL:,}円" in cover


def test_those_already_posted_can_be_left_out(office, printed):
    for number, hour in (("A", 14), ("B", 15)):  # either side of midnight in Japan
        office.customers(number)
        moment = datetime(2023, 6, 12, hour, 30, tzinfo=UTC)
        with patch("django.utils.timezone.now", return_value=moment):
            office.bill_and_issue(JUNE)
    assert list(printed(JUNE, "--issued-from", "2023-06-13")) == ["B"]
