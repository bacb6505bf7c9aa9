import zipfile

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from tests.changes.conftest import ADDRESS, rows_in, words_on
from tests.office import Office


@pytest.mark.slow
def test_from_a_rise_of_1_20_yen_from_april_to_the_letters(
    live_site, log_in, staff, command, tmp_path
):
    office = Office(command, tmp_path).open("jcom-tokyo-home")
    office.customers("A", "B")
    office.take("customers", {"customer": "C-A", "short_form_consent": "2020-01-01"} | ADDRESS)
    editor, approver, today = staff("editor"), staff("approver"), timezone.localdate().isoformat()

    def click(name, role="link"):
        page.locator("#content").get_by_role(role, name=name).first.click()

    page = log_in(live_site, editor)
    click("Open the tariff desk")
    click("J:COM")
    click("New revision")
    page.get_by_label("Effective date").fill("2040-04-01")
    page.get_by_label("Reason:").fill("電力量料金の見直し（見本）")
    page.locator("#content .button.primary").click()
    revision = page.url

    click("Change many prices")
    page.get_by_label("Amount to add").fill("1.20")
    page.get_by_role("button", name="Preview", exact=True).click()
    expect(page.locator("#preview tbody tr")).to_have_count(6)
    click("Change these prices", "button")
    click("Submit for approval")
    click("Submit for approval", "button")

    log_in(live_site, approver).goto(revision)
    click("Approve and publish")
    expect(page.locator(".tiles")).to_contain_text("+624")
    click("Approve and publish", "button")

    log_in(live_site, editor).goto(revision)
    click("Record it")
    page.get_by_label("Made public on").fill(today)
    page.get_by_label("Where").fill("https://example.com/news")
    page.locator("[name=_save]").click()
    expect(page.locator("#calendar .note")).to_have_count(0)
    click("Write the letters")
    click("Write the letters", "button")
    with page.expect_download() as downloaded:
        click("Download everything")
    zipfile.ZipFile(downloaded.value.path()).extractall(folder := tmp_path / "letters")
    posted, unaddressed = rows_in(folder / "recipients.csv")
    assert "変更前10,697円→変更後11,009円" in words_on(folder / posted["file"], posted)
    assert unaddressed["status"] == "no_address"

    click("Record that they went out")
    page.get_by_label("Posted on").fill(today)
    page.locator("[name=_save]").click()
    page.goto(revision)
    expect(page.locator("#calendar")).to_contain_text("Contracts not yet told: 1")
