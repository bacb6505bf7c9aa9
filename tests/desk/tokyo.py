"""The change of the Tokyo notice, and the steps by which staff enter it in a real browser."""

from playwright.sync_api import expect

from tabular.yaml_documents import read_yaml, write_yaml
from tariffs.models import Terms
from tests.paths import EXAMPLES

HOME, COMMON = "jcom-tokyo-home", "jcom-tokyo-common"
REASON = "燃料費調整を見直し、電源調達調整を新設"
FUEL_FIGURES = {
    "weights.crude": "0.0000",
    "weights.lng": "0.3780",
    "weights.coal": "0.0000",
    "base_price": "54,000円",
    "base_unit_price": "14銭2厘",
}
FUEL_TEXT = "基準燃料価格は{fuel.base_price}です。\n基準単価は{fuel.base_unit_price}です。"


def load_before_the_notice(command, folder):
    """共用部 differs from 家庭用 in its clause number and in having 従量B alone."""
    for code, course, number in ((HOME, "家庭用", "別表2"), (COMMON, "共用部", "別表1")):
        file = read_yaml((EXAMPLES / f"{HOME}.yaml").read_bytes())
        first = file["revisions"][0]
        first["clauses"] = {"fuel": {"number": number, "title": "燃料費調整", "text": FUEL_TEXT}}
        if code == COMMON:
            del first["contract_types"]["c"]
        file |= {
            "terms": code,
            "name": file["name"].replace("家庭用", course),
            "revisions": [first],
        }
        path = folder / f"{code}.yaml"
        path.write_text(write_yaml(file), encoding="utf-8")
        command("load_tariffs", "--publish", path)
    return [Terms.objects.get(code=code) for code in (HOME, COMMON)]


def click(scope, name, role="link"):
    scope.get_by_role(role, name=name, exact=True).first.click()


def start_both_revisions(page, site):
    """Leaves the page on the draft of 家庭用, as every later step does."""
    page.goto(f"{site}/admin/tariffs/terms/")
    page.get_by_role("link", name="家庭用").click()
    click(page, "New revision")
    page.get_by_label("共用部").check()
    page.get_by_label("Effective date").fill("令和5年4月1日")
    page.get_by_label("First billing month").fill("2023年5月分")
    page.get_by_label("Reason").fill(REASON)
    click(page, "Start the draft", "button")
    expect(page.locator("#content > h1")).to_contain_text("家庭用")


def change_the_fuel_adjustment(page):
    click(page.locator("#adjustments .entry", has_text="燃料費調整"), "Edit")
    for name, figure in FUEL_FIGURES.items():
        page.fill(f"[name='{name}']", figure)
    click(page, "Save", "button")


def add_the_procurement_adjustment(page):
    click(page, "Add an adjustment")
    page.get_by_role("link", name="Charge per kWh").click()
    page.get_by_label("Key").fill("procurement")
    page.get_by_label("Name:", exact=True).fill("電源調達調整")
    page.get_by_label("Price").fill("21円36銭")
    click(page, "Save", "button")


def add_its_clause(page):
    click(page, "Add a clause")
    page.get_by_label("Number").fill("19")
    page.get_by_label("Title").fill("電源調達調整")
    page.get_by_label("Text").fill("使用電力量1キロワット時ごとに")
    page.get_by_role("button", name="21円36銭").click()
    page.keyboard.insert_text("を加えます。")
    expect(page.locator(".preview p")).to_have_text(
        "使用電力量1キロワット時ごとに21円36銭を加えます。"
    )
    click(page, "Save", "button")


def apply_it_to_the_other_document(page):
    click(page, "Apply to other documents")
    page.get_by_label("Number of 電源調達調整").fill("10")
    click(page, "Apply the change", "button")


def submit_both(page):
    click(page, "Submit for approval")
    expect(page.get_by_label("Include this too")).to_be_checked()
    click(page, "Submit for approval", "button")
    expect(page.locator(".status .badge")).to_have_text(["awaiting approval"] * 2)


def enter_the_notice(page, site):
    start_both_revisions(page, site)
    change_the_fuel_adjustment(page)
    add_the_procurement_adjustment(page)
    add_its_clause(page)
    apply_it_to_the_other_document(page)
    submit_both(page)


def open_for_approval(page, site):
    """The approval page, which links to each document's impact."""
    page.goto(f"{site}/admin/tariffs/revision/?status__exact=submitted")
    page.locator("#result_list").get_by_role("link", name="家庭用").click()
    click(page, "Approve and publish")


def approve_both(page):
    page.get_by_label("Comment").fill("お知らせと照合済み")
    click(page, "Approve and publish", "button")
    expect(page.locator(".status .badge")).to_have_text(["published"] * 2)
