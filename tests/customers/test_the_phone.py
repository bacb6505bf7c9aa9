from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from billing.models import Bill
from billing.queries.reasons import explain_difference
from customers.models import Contract, Customer, Supply
from customers.operations.tenancy import move_out
from customers.queries.search import anyone_matching
from tariffs.queries.revisions import terms_by_code
from tests.changes.conftest import ADDRESS, HOME, revise
from tests.desk.visitor import Page, Visitor
from tests.office import JULY, JUNE, charge, contract, reading
from tests.paths import ROOT
from tests.replaying import replayed


@pytest.fixture
@replayed
def callers(office):
    office.take("contracts", contract("A", name="髙見本 太郎"), contract("B", name="株式会社 試し"))
    office.take(
        "customers", {"customer": "C-A", "kana": "ﾀｶﾐﾎﾝ ｼｮｳﾀﾛｳ", "phone": "03-0000-1234"} | ADDRESS
    )


@pytest.fixture
def clerk(callers, staff):
    return Visitor(staff("billing operator"))


def customer(code="C-A"):
    return Customer.objects.get(code=code)


def test_a_customer_is_found_by_whatever_the_caller_knows(clerk):
    point = contract("A")["supply_point"]
    by_name = ("本", "高見本", "見本太郎", "太郎　髙見本", "たかみほん", "ミホン", "シヨウタロウ")
    by_number = (
        "0300001234",
        "０３（００００）１２３４",
        "1234",
        "+81 3 0000 1234",
        "c-a",
        "A",
        f"{point[:6]}-{point[6:]}",
    )
    for typed in (*by_name, *by_number):
        assert anyone_matching(typed) == {customer().pk}, typed
    for typed in ("", "%", "_", "次郎", "\0", "'\\"):
        assert not anyone_matching(typed), typed


def test_a_new_name_is_found_however_it_came(office, clerk):
    office.take("contracts", contract("A", name="見本 改名"))
    clerk.open(customer("C-B"), "edit").save(name="見本 改称")
    assert anyone_matching("改名") | anyone_matching("改称") == anyone_matching("見本")
    assert len(anyone_matching("見本")) == 2


@pytest.mark.postgres_only
def test_a_part_of_a_name_is_found_by_index(clerk):
    with CaptureQueriesContext(connection) as queries, connection.cursor() as cursor:
        anyone_matching("見本")
        cursor.execute("SET LOCAL enable_seqscan TO off")
        cursor.execute("EXPLAIN " + next(e["sql"] for e in queries if "name_pieces" in e["sql"]))
        assert "customers_by_pieces" in str(cursor.fetchall())


def test_the_box_leads_from_a_bills_number_to_the_customers_page(office, clerk):
    office.take("readings", reading("A"))
    office.take("charges", charge())
    office.bill_and_issue(JUNE)
    answer = clerk.client.get("/admin/search/", {"q": Bill.objects.get().number}, follow=True)
    page = Page(clerk.client, answer)
    for words in ("従量B 30A", "11,797", "手数料", ADDRESS["address"]):
        assert words in page.text


def reasons(office, june, july):
    office.take("readings", june, july)
    office.bill_and_issue(JUNE, JULY)
    earlier, later = Bill.objects.current().for_pages().order_by("month")
    found = explain_difference(earlier, later)
    assert sum(found.yen.values()) == later.owed.total - earlier.owed.total
    assert abs(found.yen["rest"]) <= 2
    return {str(name): yen for name, yen in found.yen.items() if yen and name != "rest"}


def unit_prices(office, month):
    return {
        line["kind"]: float(line["unit_price"] or 0) for line in office.bills(month)[0]["lines"]
    }


def test_the_same_use_a_day_is_put_down_to_days_and_the_fuel(office, clerk):
    found = reasons(office, reading("A", 279), reading("A", 270, of=JULY))
    june, july = unit_prices(office, JUNE), unit_prices(office, JULY)
    assert set(found) == {"days", "fuel"}
    assert found["days"] == pytest.approx(-9 * (26.48 + 21.36 + 1.40 - 7 + june["fuel"]), abs=2)
    assert found["fuel"] == round(270 * (july["fuel"] - june["fuel"]))


def test_a_revision_a_size_a_subsidy_and_a_fee_are_told_apart_from_use(office, clerk):
    revise(day="2023-07-01")
    office.take("contracts", contract("A", start="2023-06-10", size="40A"))
    office.take(
        "monthly-prices",
        {"series": "subsidy_low", "from": JULY, "to": JULY, "price": "3.5"},
        again=True,
    )
    office.take("charges", charge(month=JULY))
    found = reasons(office, reading("A", 248), reading("A", 300, of=JULY))
    assert [found[each] for each in ("revision", "contract", "subsidy", "apart")] == [
        360,
        286,
        1050,
        1100,
    ]
    assert found["use"] > 0 > found["days"]
    assert "A revision of the terms+360" in clerk.open(customer()).text


def periods():
    rows = Supply.objects.filter(contract__supply_point=contract("A")["supply_point"]).order_by(
        "start_date"
    )
    return [
        (e.customer.name, str(e.start_date), e.end_date and str(e.end_date), e.contract_type)
        for e in rows
    ]


def test_a_change_of_plan_a_move_out_and_the_next_tenant(clerk):
    plan, first = f"{terms_by_code(HOME).pk}:c", ("髙見本 太郎", "2015-01-01")
    form = clerk.open(customer()).follow("Change plan")
    assert "needs a size in kVA" in form.send(plan=plan, day="2024-02-10").errors[""]
    form.save(plan=plan, size="8kVA", day="2024-02-10")
    assert "already" in form.send(plan=plan, size="8kVA", day="2024-02-10").errors[""]
    assert periods() == [(*first, None, "b"), (first[0], "2024-02-10", None, "c")]

    form = clerk.open(customer()).follow("Moving out")
    assert "does not supply" in form.send(last_day="2014-01-01").errors[""]
    page = form.save(last_day="2024-01-31", postal_code="0600001", address="見本市9")
    assert periods() == [(*first, "2024-01-31", "b")]
    assert customer().address == "見本市9"

    form = page.follow("The next tenant")
    form.save(name="見本 次", site_address="見本町1")
    assert periods()[1] == ("見本 次", "2024-02-01", None, "b")
    assert Customer.objects.get(name="見本 次").address == "見本町1"
    assert "already starts" in form.send(name="見本 次").errors[""]
    assert Contract.objects.count() == 3


SUMMER = {"summer": {"from": "06-10", "to": "09-30"}}
BY_SEASON = {"summer": "30", "other": "20"}


@pytest.mark.parametrize(
    ("energy", "band"),
    [
        ({"tiers": [{"price": BY_SEASON}]}, None),
        ({"bands": [{"name": "全日", "price": BY_SEASON}]}, "全日"),
    ],
)
def test_a_summer_price_is_not_put_down_to_use(office, clerk, energy, band):
    plan = {"name": "季節別", "basic": {"by_ampere": {"30": "900"}}, "seasons": SUMMER} | energy
    revise({"contract_types.b": plan}, day="2023-05-01")
    own = {"band": band} if band else {}
    found = reasons(office, reading("A", 310, **own), reading("A", 300, of=JULY, **own))
    assert (found.get("use"), found["season"]) == (None, 3000)


def test_a_monthly_capacity_price_and_an_exempt_levy_are_not_called_rounding(office, clerk):
    capacity = {"kind": "capacity", "per": "kwh", "series": "capacity"}
    revise({"adjustments.capacity": capacity}, day="2023-05-01")
    office.take("contracts", contract("A", levy_exemption=80))
    prices = (("capacity", JUNE, 1), ("capacity", JULY, 2), ("levy", JULY, "3.4"))
    rows = ({"series": code, "from": month, "to": month, "price": p} for code, month, p in prices)
    office.take("monthly-prices", *rows, again=True)
    found = reasons(office, reading("A", 310), reading("A", 300, of=JULY))
    assert (found["market"], found["levy"]) == (300, 120)


def test_moving_out_leaves_a_later_tenancy_and_says_what_it_removes(office, clerk):
    office.take(
        "contracts",
        contract("A", start="2020-01-01", size="40A"),
        contract("A", start="2021-01-01", customer="BETWEEN"),
        contract("A", start="2024-01-01"),
    )
    notes = move_out(Contract.objects.get(number="A"), customer(), date(2019, 12, 20), "")
    assert [each[1] for each in periods()] == ["2015-01-01", "2021-01-01", "2024-01-01"]
    assert "2020-01-01" in str(notes[0])


def test_a_new_postal_code_is_not_dropped_for_want_of_its_address(clerk):
    form = clerk.open(customer()).follow("Moving out")
    assert "address" in form.send(last_day="2024-01-31", postal_code="0600001").errors


def test_moving_in_twice_is_refused_without_a_supply_point_too(office, clerk):
    office.run("load_tariffs", ROOT / "samples/data/tariffs/lp-gas.yaml", "--publish")
    terms = terms_by_code("lp-gas")
    said = {"name": "見本 次", "start": "2024-02-01", "plan": f"{terms.pk}:standard"}
    form = clerk.open(Contract, "move_in")
    form.save(said, provider=terms.offers.get().provider_id)
    assert "already" in form.send(said, provider=terms.offers.get().provider_id).errors[""]


def test_a_worse_power_factor_is_not_put_down_to_use(office, clerk):
    plan = {
        "name": "動力",
        "basic": {"per_kw": "1000", "power_factor": 85},
        "tiers": [{"price": "20"}],
    }
    revise({"contract_types.p": plan}, day="2023-05-01")
    office.take("contracts", contract("A", contract_type="p", size="10kW"))
    june, july = reading("A", 310, power_factor=95), reading("A", 300, of=JULY, power_factor=85)
    found = reasons(office, june, july)
    assert (found.get("use"), found["demand"]) == (None, 1000)
