"""The month on one page: where it stands, its missing prices, and issuing it as shown."""

from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from audit.models import Event
from billing.models import Bill, BillingMonth, FeedEntry, Run
from billing.operations.counting import count_month
from billing.operations.runs import start_billing
from foundation.admin import admin_url
from tabular.dates import read_month
from tariffs.models import FuelPrice, MonthlyPrice
from tests.desk.visitor import Page, Visitor
from tests.office import JULY, JUNE, JUNE_TOTAL, contract, reading

MAY = "2023-05"
WINDOW, LEVY = "fuel:electricity:2022-12:2023-02", "series:levy:2023-05"
FUELS = {f"{WINDOW}/crude": "72,625", f"{WINDOW}/lng": "117760", f"{WINDOW}/coal": "47001"}


def month_page(visitor, month=JUNE):
    return visitor.open(BillingMonth, "changelist", month=month)


def days(page):
    """Due, awaiting, read, priced, held, flagged, ready and issued."""
    rows = page.tree.xpath("//table[@id='days']/tbody/tr")
    return {row[0].text_content(): " ".join(e.text_content() for e in row[1:]) for row in rows}


def steps(page):
    return page.texts("//table[@class='steps']//a")


def listed(page):
    return len(page.tree.xpath("//table[@id='result_list']/tbody/tr"))


@pytest.mark.parametrize("is_counted", [False, True])
def test_the_page_follows_a_month_to_its_end(office, clerk, is_counted):
    def look():
        page = month_page(clerk)
        if is_counted:
            count_month(read_month(JUNE))
            assert days(month_page(clerk)) == days(page)
        return page

    office.take(
        "contracts", *map(contract, ("A", "HELD", "HUGE")), contract("LATE", reading_day=20)
    )
    assert steps(look()) == ["Import readings"]
    office.take("readings", reading("A"), reading("HELD", ""), reading("HUGE", 9000))
    assert steps(look()) == ["Run billing", "Import readings"]
    look().follow("Run billing").save()
    assert "A run is working on this month" in month_page(clerk).text
    office.settle()

    page = look()
    assert days(page) == {
        "All": "4 1 3 2 1 1 1 0",
        "10": "3 – 3 2 1 1 1 –",
        "20": "1 1 – – – – – –",
    }
    assert steps(page) == ["See why", "Review flagged drafts", "Issue a month", "Import readings"]
    links = page.tree.xpath("//table[@id='days']//a/@href")
    awaiting, *lists = (Page(clerk.client, clerk.client.get(url)) for url in links)
    assert "LATE" in awaiting.text
    assert list(map(listed, lists)) == [3, 2, 1, 1, 2]

    office.release()
    office.accept("held", "HELD")
    look().follow("Issue a month").save()
    office.settle()
    assert days(look())["All"] == "4 1 3 2 0 0 0 2"
    office.run("reissue_bills", Bill.objects.first().number, "--reason", "宛名")
    assert steps(look())[:2] == ["Review corrections", "Issue a month"]


@pytest.mark.parametrize(
    ("reading_day", "read", "accepted"),
    [
        (10, ("2023-04-10", "2023-05-09"), "2023-06-09"),
        (1, ("2023-04-01", "2023-04-30"), "2023-05-31"),
        (31, ("2023-04-30", "2023-05-30"), "2023-06-29"),
        ("", ("2023-04-10", "2023-05-09"), "2023-06-09"),
    ],
)
def test_an_empty_house_awaits_no_reading_for_the_days_that_were_accepted(
    office, clerk, reading_day, read, accepted
):
    def awaited():
        return [bool(days(month_page(clerk, month))) for month in (JUNE, JULY)]

    office.take("contracts", contract(reading_day=reading_day))
    office.take("readings", reading(start=read[0], end=read[1]))
    count_month(read_month(JUNE))
    assert awaited() == [True, True]
    office.accept("overdue", last_day=date.fromisoformat(accepted))
    assert awaited() == [False, True]
    office.take("contracts", contract(reading_day=reading_day, customer="NEW"))
    assert awaited() == [True, True]


def test_supply_from_a_short_months_reading_day_is_first_read_a_month_later(office, clerk):
    office.take("contracts", contract(start="2023-06-30", reading_day=31))
    assert [steps(month_page(clerk, each)) for each in (JUNE, JULY)] == [[], ["Import readings"]]


def test_a_large_month_is_counted_in_the_background_and_then_reads_no_bills(
    office, clerk, settings, django_capture_on_commit_callbacks
):
    settings.CHUNK_SIZE = 1
    office.customers(*"ABCDE")
    office.bill()
    with django_capture_on_commit_callbacks(execute=True):
        page = month_page(clerk)
    assert "being counted again" in page.text
    assert not steps(page)
    (address,) = page.tree.xpath("//@data-progress")
    assert clerk.client.get(address).json() == {"done": 5, "total": 5, "finished": True}
    with CaptureQueriesContext(connection) as captured:
        assert days(month_page(clerk))["All"] == "5 0 5 5 0 0 5 0"
    assert not [
        e for e in captured if 'billing_bill"' in e["sql"] or "customers_reading" in e["sql"]
    ]

    settings.CHUNK_SIZE = 5000
    assert days(month_page(clerk))["All"] == "5 0 5 5 0 0 5 0"


@pytest.fixture
def prices(office, clerk):
    """The form, for a month that lacks its fuel prices and its levy."""
    MonthlyPrice.objects.filter(series="levy", month="2023-05-01").delete()
    office.amend("crude: 0.0000, lng: 0.3780, coal: 0.0000", "crude: 0.1, lng: 0.3, coal: 0.1")
    office.customers("A", months=[MAY])
    office.bill(MAY)
    return month_page(clerk, MAY).follow("Enter the prices")


def test_every_missing_price_is_entered_in_one_form(office, clerk, prices):
    assert set(prices.tree.xpath("//fieldset//input/@name")) == {*FUELS, f"{LEVY}/price"}
    prices.save(FUELS | {f"{LEVY}/price": "1円40銭"}, source="見本の公表資料")
    office.settle()
    assert steps(month_page(clerk, MAY)) == ["Issue a month"]
    events = Event.objects.filter(reason="見本の公表資料")
    assert sorted(events.values_list("subject", "actor")) == [
        (WINDOW, "billing-operator"),
        (LEVY, "billing-operator"),
    ]


def test_one_wrong_price_saves_none_and_an_empty_one_stays_missing(office, clerk, prices):
    stored = FuelPrice.objects.count()
    refused = prices.send({f"{WINDOW}/lng": "0", f"{LEVY}/price": "1.40"}, source="見本")
    assert list(refused.errors) == [f"{WINDOW}/lng"]
    assert "at least one" in prices.send(source="見本").text
    assert FuelPrice.objects.count() == stored

    prices.save({f"{WINDOW}/lng": "117760"}, source="見本")
    assert "meanwhile" in prices.send(FUELS | {f"{WINDOW}/lng": "1"}, source="見本").text
    office.settle()
    rest = month_page(clerk, MAY).follow("Enter the prices")
    assert f"{WINDOW}/lng" not in rest.form.inputs
    rest.save({f"{WINDOW}/crude": "72625", f"{WINDOW}/coal": "47001"}, source="見本")
    assert FuelPrice.objects.get(last_month="2023-02-01", commodity="electricity").lng == 117760


def test_a_viewer_sees_the_steps_and_takes_none(prices, staff):
    viewer = Visitor(staff("viewer"))
    assert steps(month_page(viewer, MAY)) == ["See why"]
    assert viewer.client.get(prices.url).status_code == 403


@pytest.fixture
def asked(office, clerk):
    office.customers("A", "B")
    office.bill()
    return clerk.open(Run, "issue")


def test_issuing_shows_its_count_and_total_first(office, asked):
    assert f"Issue 2 for {2 * JUNE_TOTAL:,} yen" in asked.text
    run = asked.save()
    assert "still working" in asked.send().messages[0]  # a second click
    office.settle()
    assert FeedEntry.objects.count() == 2
    assert "This differs" not in Page(run.client, run.client.get(run.url)).text


def test_nothing_is_issued_if_the_drafts_are_not_those_shown(office, asked):
    office.take("readings", reading("A", 250))
    again = asked.send()
    assert "the drafts have changed" in again.messages[0]
    assert f"{sum(each['total'] for each in office.bills()):,} yen" in again.text
    assert "have changed" in again.send(month=JULY).messages[0]
    start_billing(read_month(JUNE))
    assert "still working" in again.send().messages[0]
    office.settle()
    assert not FeedEntry.objects.exists()
    again.save()
    office.settle()
    assert FeedEntry.objects.count() == 2


def test_a_change_after_the_click_is_left_and_told(office, asked):
    run = asked.save()
    office.take("readings", reading("A", 250))
    assert FeedEntry.objects.count() == 1
    assert "differs from the 2 drafts" in Page(run.client, run.client.get(run.url)).text


@pytest.mark.parametrize("is_counted", [False, True])
def test_another_providers_month_stays_apart(office, outsider, is_counted):
    office.take("contracts", contract("A"), contract("UNREAD"))
    office.take("readings", reading("A"), reading("A", of=MAY))
    office.bill()
    office.bill(MAY)
    if is_counted:
        count_month(read_month(JUNE))
    assert days(month_page(outsider)) == {}
    assert "UNREAD" not in outsider.open(BillingMonth, "awaiting", month=JUNE).text
    assert "no draft to issue" in outsider.open(Run, "issue", month=JUNE).text
    theirs = {"month": JUNE, "provider": Bill.objects.get().provider_id}
    assert outsider.client.get(admin_url(BillingMonth, "awaiting"), theirs).status_code == 404
    home = Page(outsider.client, outsider.client.get("/admin/"))
    assert not home.tree.xpath("//div[@class='columns']//tr")


def test_the_counts_of_one_provider_link_to_its_own_rows(office, clerk):
    office.take("contracts", contract("A"), contract("B", provider="jcom-chiba"))
    office.take("readings", reading("A"), reading("B"))
    office.bill()
    provider = Bill.objects.get(contract__number="B").provider_id
    page = clerk.open(BillingMonth, "changelist", month=JUNE, provider=provider)
    links = page.tree.xpath("//table[@id='days']//a/@href")
    assert [listed(Page(clerk.client, clerk.client.get(url))) for url in links] == [1, 1, 1]
