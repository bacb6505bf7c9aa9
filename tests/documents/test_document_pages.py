from datetime import UTC, datetime
from unittest.mock import patch

import pytest
from django.core.management import CommandError

from foundation.admin import admin_url
from tests.paths import PRICES

TOKYO = "jcom-tokyo-home"


@pytest.fixture
def visit(client, staff):
    client.force_login(staff("viewer"))

    def get(row, page, **query):
        response = client.get(admin_url(row, page), query)
        assert response.status_code == 200
        return response if "Content-Disposition" in response else response.text

    return get


@pytest.fixture
def prices(db, command):
    for kind in ("fuel-prices", "monthly-prices"):
        command("import_data", kind, PRICES / f"{kind}.csv")


def test_a_viewer_reads_and_downloads_the_table(load, visit):
    new, old = load(TOKYO).revisions.all()
    page = visit(new, "comparison")
    assert page.index("<u>54,000円</u>") < page.index("<u>44,200円</u>")
    page = visit(new, "comparison", first="before")
    assert page.index("<u>54,000円</u>") > page.index("<u>44,200円</u>")
    assert "<td>削除</td>" in visit(old, "comparison", against=new.pk)
    file = visit(new, "comparison", format="pdf")
    assert file.content.startswith(b"%PDF")
    assert f"{TOKYO}-2023-04-01.pdf" in file["Content-Disposition"]


def test_staff_without_a_role_see_no_document(load, client, staff):
    terms = load(TOKYO)
    client.force_login(staff(name="nobody"))
    revision = terms.revisions.first()
    pages = [(revision, "comparison"), (revision, "text"), (terms, "text"), (terms, "notice")]
    assert {client.get(admin_url(*page)).status_code for page in pages} == {403}


def test_an_invalid_draft_says_what_to_mend(load, visit, command):
    draft = load(TOKYO, publish=False).revisions.first()
    draft.clauses.filter(key="fuel").update(text="{fuel.__class__}")
    for page in ("comparison", "text"):
        assert "The reference {fuel.__class__} finds nothing." in visit(draft, page)
    with pytest.raises(CommandError, match="cannot be compared until it is mended"):
        command("compare_revisions", TOKYO, "2023-04-01")


def test_markup_in_a_clause_stays_text_in_pages(load, visit):
    clause = {"title": "<b>題</b>", "text": "<b>文</b>\n| <b>欄</b> | 値 |"}
    revision = load(TOKYO, lambda each: each[1]["clauses"].update(note=clause)).revisions.first()
    for name in ("comparison", "text"):
        page = visit(revision, name)
        assert (page.count("&lt;b&gt;"), page.count("<b>")) == (3, 0)


def test_the_full_text_is_that_in_force_on_the_day(load, visit):
    terms = load(TOKYO)
    assert "44,200円" in visit(terms, "text", day="令和5年3月31日")
    page = visit(terms, "text", day="2023-04-01")
    assert "54,000円" in page
    assert "実施日は推定" in page
    assert "No published revision" in visit(terms, "text", day="2020-01-01")


def test_the_full_text_as_known_on_a_day_ignores_later_corrections(load, visit):
    for day, price in ((1, "21.36"), (10, "21.63")):
        with patch(
            "django.utils.timezone.now", return_value=datetime(2023, 3, day, 16, tzinfo=UTC)
        ):
            terms = load(
                TOKYO, lambda r, price=price: r[1]["adjustments"]["procurement"].update(price=price)
            )
    # 16:00 UTC on the 10th is already the 11th in Japan.
    assert "21円36銭" in visit(terms, "text", day="2023-06-01", known_on="2023-03-10")
    assert "21円63銭" in visit(terms, "text", day="2023-06-01", known_on="2023-03-11")


def test_a_bad_choice_is_explained(load, visit):
    terms = load(TOKYO)
    foreign = load("eco-boiler").revisions.first()
    for page in (
        visit(terms, "text", day="someday"),
        visit(terms, "notice", month="2023-13"),
        visit(terms, "notice", month="0001-01"),
        visit(terms.revisions.first(), "comparison", against=foreign.pk),
        visit(terms.revisions.first(), "comparison", format="exe"),
    ):
        assert "note bad" in page


def test_the_notice_has_prices_working_and_trend(load, visit, prices):
    page = visit(load("jcom-kansai-home"), "notice", month="2023-06")
    assert "燃料費調整単価のお知らせ（2023年6月分）" in page
    for expected in ("▲2.20円", "▲33.02円", "＋25.54円", "▲7.00円", "＋1.40円", "58,900"):
        assert expected in page
    assert "<title>2023-04: 9.67</title>" in page
    assert "<title>2023-05" not in page
    assert "未定" not in page


def test_the_notice_says_when_a_price_is_missing(load, visit, prices):
    terms = load(TOKYO)
    page = visit(terms, "notice", month="2023-05")
    assert "<strong>未定</strong>" in page
    assert "No fuel price for 2022-12 to 2023-02." in page
    assert "No published revision" in visit(terms, "notice", month="2020-01")


def test_the_gas_notice_gives_each_tables_price_as_published(load, visit, prices):
    # https://reception.tokyo-gas.co.jp/ryokin/?tik=6, June 2024, after the subsidy
    page = visit(load("household-gas"), "notice", month="2024-06")
    assert "原料費調整単価のお知らせ" in page
    assert "端数を処理した単価：＋34.32円" in page
    for published in ("174.05円", "152.50円", "139.88円"):
        assert f"<strong>{published}</strong>" in page
