import pytest

from billing.models import Bill, BillingException, Chunk, Correction, Run
from customers.models import Customer
from foundation.admin import admin_url
from tariffs.models import Revision
from tests.desk.visitor import Page, Visitor
from tests.office import JULY, JUNE, contract, feed, reading

SCRIPT = "<script>見本</script>"


@pytest.fixture
def operator(office, staff):
    return Visitor(staff("billing operator"))


def act(visitor, model, action, query=""):
    """Choose every row of a list, and ask for an action on them."""
    chosen = {"action": action, "select_across": 1, "index": 0, "_selected_action": 0}
    response = visitor.client.post(admin_url(model, "changelist") + query, chosen)
    return Page(visitor.client, response)


def test_starting_a_run_does_not_wait_for_it(office, operator):
    office.take("contracts", contract("A"), contract("B"), contract("UNREAD", name="=1+1"))
    office.take("readings", reading("A"), reading("B", ""))

    page = operator.open(Run, "start").save(month="令和5年6月分")

    run = Run.objects.get()
    assert page.tree.xpath("//progress")
    assert not operator.client.get(admin_url(run, "progress")).json()["finished"]
    office.settle()
    progress = operator.client.get(admin_url(run, "progress")).json()
    assert progress == {"done": 2, "total": 2, "finished": True}
    page = operator.open(run)
    assert {"1billed", "1held", "1awaiting a reading"} <= set(page.texts("//div[@class='tile']"))
    assert "no half-hourly values" in page.text
    assert "UNREAD" in page.follow("Contracts awaiting").text
    assert (
        "UNREAD,C-UNREAD,'=1+1"
        in operator.client.get(page.follow("Contracts awaiting").url + "&csv").getvalue().decode()
    )
    assert "no half-hourly values" in operator.open(BillingException, "changelist").text


def test_a_failed_run_shows_its_error_and_can_be_tried_again(office, operator, monkeypatch):
    office.customers("A")
    with monkeypatch.context() as broken:
        broken.setattr("billing.jobs.billing.price_queued", lambda *_: 1 / 0)
        operator.open(Run, "start").save(month=JUNE)
        office.settle()
    page = operator.open(Run.objects.get())
    assert "ZeroDivisionError" in page.text
    assert "failed" in operator.client.get("/admin/").text

    page.send()
    office.settle()
    assert list(office.standing()) == ["A"]
    assert not Chunk.objects.exclude(state="done").exists()


def test_a_bill_page_goes_from_the_fuel_prices_to_the_total(office, operator):
    office.take("contracts", contract(name=SCRIPT))
    office.take("readings", reading())
    office.bill_and_issue("2023-06")
    page = operator.open(Bill.objects.get())
    figures = ["117,760", "44,500", "54,000", "-1.35", "-351.00", "10,333.4", "10,697", "972"]
    places = [page.text.index(figure) for figure in figures]
    assert places == sorted(places)
    assert "実施日は推定" in page.text
    assert SCRIPT in page.text
    assert SCRIPT in page.follow("Printable statement").text


@pytest.mark.parametrize(
    "typed", ["B", "Ｂ", "C-B", "見本 B", contract("B")["supply_point"], "number"]
)
def test_bills_are_found_by_what_staff_know(office, operator, typed):
    office.customers("A", "B")
    office.bill_and_issue()
    typed = office.bills()[1]["number"] if typed == "number" else typed
    assert operator.open(Bill, "changelist", q=typed).texts(
        "//tbody//th/a[contains(@href, '/change/')]"
    ) == ["B"]


def test_fifteen_months_of_small_errors_are_refunded_or_waived(bare_office, staff):
    office = bare_office
    tariff = """
        format: 1
        terms: flat
        name: 見本約款
        commodity: electricity
        area: kansai
        providers: [{code: sample, name: 見本電力, registration_number: T0000000000000}]
        revisions:
          - effective: 2020-01-01
            tax: {rate: 0.10, prices: included}
            contract_types: {b: {name: 見本, basic: {by_ampere: {30: %s}}, tiers: [{price: %s}]}}
    """
    office.load(tariff % (803, "20.00"))
    office.take("contracts", contract(provider="sample", terms="flat"))
    months = [f"{2021 + n // 12}-{n % 12 + 1:02}" for n in range(16)]
    uses = [100, 200, 400, 500, 600] * 3
    periods = zip(months, months[1:], uses, strict=False)
    office.take(
        "readings", *(reading("A", kwh, start=f"{a}-10", end=f"{b}-09") for a, b, kwh in periods)
    )
    office.bill_and_issue(*months[1:])
    office.load(tariff % (800, "20.01"))
    operator = Visitor(staff("billing operator"))

    listed = operator.open(Correction, "changelist")
    assert listed.texts("//td[@class='field-change']")[:5] == ["+3", "+2", "+1", "-1", "-2"]
    assert "803 → 800" in listed.text
    asked = act(operator, Correction, "issue")
    assert asked.texts("//div[@class='tile']") == [
        "15corrections",
        "9yen overcharged",
        "18yen undercharged",
    ]
    assert asked.send(waive="on").errors == {"waiver_reason": "Give a reason."}
    asked.save(waive="on", waiver_reason="当社の設定誤り", settlement="difference")
    office.settle()

    owed = [(amount, waived) for _, amount, waived in feed()[15:]]
    assert owed == [(-2, 0), (-1, 0), (0, 1), (0, 2), (0, 3)] * 3
    url = admin_url(Bill, "customer_statement", Customer.objects.get().pk)
    statement = Page(operator.client, operator.client.get(url))
    assert statement.texts("//article//tr")[-2:] == [
        "お返しする額（10%対象・うち消費税等 0円）9",
        "差引-9",
    ]
    latest = operator.open(Bill.objects.latest("pk"), "statement").text
    for said in ("T0000000000000", "見本 A 様", "10%対象", "第1版を訂正する"):
        assert said in latest
    Customer.objects.update(kind="company")
    assert "見本 A 御中" in Page(operator.client, operator.client.get(url)).text


def test_a_correction_that_appears_after_the_review_is_not_issued_with_it(office, operator):
    office.customers("A", "B")
    office.bill_and_issue()
    office.take("readings", reading("A", 250))
    asked = act(operator, Correction, "issue")
    office.take("readings", reading("B", 250))
    asked.save()
    office.settle()
    assert [bill["status"] for bill in office.bills()] == ["issued", "draft"]


def test_a_flagged_draft_is_released_from_its_page_with_a_reason(office, operator):
    office.amend("rate: 0.10", "rate: 0.08")
    office.customers("A")
    office.bill()
    page = operator.open(Bill.objects.get())
    assert "did not allow a tax rate of 8%" in page.text
    asked = Page(
        operator.client, operator.client.post(page.form.action, page.values | {"action": "release"})
    )
    assert "reason" in asked.send().errors
    asked.send(reason="確認済み")

    operator.open(Run, "issue").save(month=JUNE)
    office.settle()
    assert "released by billing-operator" in operator.open(Bill.objects.issued().get()).text


def test_a_month_is_downloaded(office, operator):
    office.customers("A", months=[JULY])
    office.bill(JULY)
    response = operator.client.get(admin_url(Bill, "export"), {"month": JULY, "format": "csv"})
    assert response["Content-Disposition"] == 'attachment; filename="bills-2023-07.csv"'
    assert response.getvalue().decode() == office.run("export_bills", JULY)


def test_a_drafts_impact_is_shown_with_its_charts_and_a_quote(office, staff):
    office.customers("A", "B")
    office.amend("base_price: 54000", "base_price: 40000\n        cap: 42000", publish=False)
    draft, approver = Revision.objects.open().get(), Visitor(staff("approver"))

    def open_page(name, **query):
        return Page(approver.client, approver.client.get(admin_url(Run, name, draft.pk), query))

    open_page("simulate").save()
    office.settle()

    page = approver.open(Run.objects.get(kind="simulation"))
    assert "+848difference" in page.texts("//div[@class='tile']")  # 2 × 260 kWh × (0.28 + 1.35)
    before, after = (
        [point.split(",")[1] for point in line.split()]
        for line in page.tree.xpath("//polyline/@points")
    )
    assert before[-1] != before[-2]
    assert after[-1] == after[-40] != after[0]
    period = {"start": "2023/5/10", "end": "2023/6/9"}
    quoted = open_page("quote", contract_type="b", size="30A", quantity="２６０kWh", **period)
    assert "+424difference" in quoted.texts("//div[@class='tile']")
    assert (
        "35A" in open_page("quote", contract_type="b", size="35A", quantity=1, **period).errors[""]
    )


def test_a_list_too_long_to_count_says_so(office, operator, monkeypatch):
    office.customers("A", "B", "C")
    office.bill()
    assert "stops counting" not in operator.open(Bill, "changelist").text
    monkeypatch.setattr("foundation.admin.MOST_COUNTED", 2)
    assert "stops counting at 2 rows" in operator.open(Bill, "changelist").text
