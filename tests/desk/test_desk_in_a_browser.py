import pytest
from playwright.sync_api import expect

from tariffs.files import read_tariff_file
from tariffs.queries.revisions import content
from tariffs.rows import read_document
from tests.desk import tokyo as steps
from tests.office import JUNE_TOTAL, Office
from tests.paths import EXAMPLES


@pytest.mark.slow
def test_an_editor_enters_the_tokyo_notice_and_an_approver_publishes_it(
    live_site, tokyo, staff, log_in, command, tmp_path
):
    office = Office(command, tmp_path).open()
    office.customers("A")
    page = log_in(live_site, staff("editor"))
    steps.enter_the_notice(page, live_site)

    page = log_in(live_site, staff("approver"))
    steps.open_for_approval(page, live_site)
    expect(page.locator(".summary", has_text="44,200 → 54,000")).to_have_count(2)
    approval = page.url
    steps.click(page.locator(".summary", has_text="家庭用"), "Impact on customers")
    steps.click(page, "Simulate", "button")
    expect(page.locator(".tiles")).to_contain_text("+3,146")  # from 7,551 yen
    page.goto(approval)
    steps.approve_both(page)
    office.bill()
    assert office.standing() == {"A": (1, "draft", JUNE_TOTAL)}

    notice = read_tariff_file((EXAMPLES / "jcom-tokyo-home.yaml").read_bytes()).revisions[1]
    for terms, number in zip(tokyo, ("19", "10"), strict=True):
        revision = terms.revisions.published().first()
        entered = content(revision)
        assert (entered.adjustments, entered.changeover) == (notice.adjustments, notice.changeover)

        page.goto(f"{live_site}/admin/tariffs/revision/{revision.pk}/change/")
        page.get_by_role("link", name="Comparison table").click()
        for printed in (
            "44,200円",
            "54,000円",
            "23銭2厘",
            "14銭2厘",
            "21円36銭",
            f"{number}（電源調達調整）",
        ):
            expect(page.locator("body")).to_contain_text(printed)

        page.goto(f"{live_site}/admin/audit/event/?parent=terms:{terms.code}")
        edit = page.locator(".timeline > li", has=page.locator(".badge.changed"), has_text="44,200")
        for said in ("editor", "燃料費調整 › base price: 44,200 → 54,000", steps.REASON):
            expect(edit).to_contain_text(said)
        expect(page.locator(".timeline > li").first).to_contain_text("お知らせと照合済み")


def test_the_preview_of_a_clause_shows_figures_rows_and_markup_as_text(
    live_site, draft, editor, log_in
):
    page = log_in(live_site, editor.user)
    page.goto(f"{live_site}/admin/tariffs/revision/{draft.pk}/clause/")
    page.get_by_label("Text").fill("<b>単価</b>{nothing}\n  | 1kWh | {fuel.base_unit_price} |")
    expect(page.locator(".preview .clauses p")).to_have_text("<b>単価</b>〓")
    expect(page.locator(".preview .bad")).to_have_text("The reference {nothing} finds nothing.")
    expect(page.locator(".preview td")).to_have_text(["1kWh", "23銭2厘"])


def test_an_editor_inserts_a_tier_with_the_add_a_row_button(live_site, draft, editor, log_in):
    page = log_in(live_site, editor.user)
    page.goto(f"{live_site}/admin/tariffs/revision/{draft.pk}/contract-type/?key=c")
    prices = page.locator("[data-rows=tiers]")
    steps.click(prices, "Add a row", "button")
    prices.get_by_label("Up to", exact=True).last.fill("200")
    prices.get_by_label("Price").last.fill("23円")
    steps.click(page, "Save", "button")

    expect(page.locator(".messagelist")).to_have_text("Saved.")
    tiers = read_document(draft)["contract_types"]["c"]["tiers"]
    assert [each["price"] for each in tiers] == ["19.88", "23", "26.48", "30.57"]
