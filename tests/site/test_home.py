from datetime import timedelta

from django.utils import timezone

from billing.operations.runs import start_billing
from tariffs.rating.months import add_months, month_of
from tests.desk.visitor import Page, Visitor
from tests.office import JULY, JUNE, reading


def home(user):
    client = Visitor(user).client
    page = Page(client, client.get("/admin/"))
    sections = page.tree.xpath("//section")
    rows = {
        each.findtext("h2"): [" ".join(row.itertext()) for row in each.iter("tr")]
        for each in sections
    }
    return page, rows


def test_the_home_page_shows_what_needs_doing(office, staff):
    today = timezone.localdate()
    office.customers("A", months=("2023-05", JUNE, JULY))
    office.bill_and_issue("2023-05", JUNE)
    office.bill(JULY)
    office.take("readings", reading(quantity=250))
    soon = today + timedelta(days=9)
    office.amend("price: 21.36}", f"price: 21.36}}\n  - {{effective: {soon}, reason: 見本}}")
    office.amend("price: 21.36", "price: 20", publish=False)
    run = start_billing(month_of(today))

    page, rows = home(staff("viewer"))

    assert rows["Revisions to finish or approve"][0].endswith("2023-04-01 draft")
    assert rows["About to take effect"][0].endswith(f"{soon} in 9 days")
    assert rows["Bills to review and issue"] == [
        "2023-06 corrections 1",
        "2023-07 drafts to issue 1",
    ]
    assert rows["Not billed as it should be"] == [
        "Readings that have not come 1",
        "Readings that cannot be priced 1",
    ]
    assert rows["Prices missing for this month and next"][-1].endswith(
        f"{add_months(today, 1):%Y-%m}"
    )
    assert rows["Jobs running or failed"] == [f"{run} running"]
    for link in ("corrections", "drafts to issue", "cannot be priced"):
        assert len(page.follow(link).tree.xpath("//table[@id='result_list']/tbody/tr")) == 1


def test_an_empty_system_says_where_to_begin(db, staff):
    page, rows = home(staff("editor"))
    assert "Begin with a provider" in page.text
    assert not any(rows.values())
    assert "no role yet" in home(staff(name="new"))[0].text


def test_the_checklist_is_ticked_from_the_data_until_a_bill_is_issued(bare_office, admin_user):
    def ticks():
        steps = home(admin_user)[0].texts("//section[@id='checklist']//li")
        return "".join("x" if "done" in step else "-" for step in steps)

    page, _ = home(admin_user)
    links = page.tree.xpath("//section[@id='checklist']//a/@href")
    assert [page.client.get(url).status_code for url in links] == [200] * 9
    assert ticks() == "---------"
    bare_office.open("jcom-tokyo-home").customers("A")
    assert ticks() == "xx-xxx---"
    bare_office.bill()
    assert ticks() == "xx-xxxx--"
    bare_office.issue()
    assert ticks() == ""
