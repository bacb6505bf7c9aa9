from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from audit.models import Event
from customers.models import Contract, Customer, IntervalDay, Reading, Supply
from customers.operations.contracts import save_contract
from foundation.admin import admin_url
from tabular.messages import Refused
from tariffs.models import Provider, Terms
from tests.desk.visitor import Visitor
from tests.imports.office import CONTRACT_HEADER, POINT


def period(contract_type="b", **changes):
    plan = f"{Terms.objects.get(code='jcom-tokyo-home').pk}:{contract_type}"
    usual = {"start_date": "2023-01-05", "plan": plan, "size": "30A"}
    customer = Customer.objects.get(code="K1").pk
    return usual | {"levy_exemption": "0", "customer": customer} | changes


def add_contract(operator, supply=None, **changes):
    entries = {
        "number": "Ｃ９",
        "provider": Provider.objects.get(code="jcom-tokyo").pk,
        "commodity": "electricity",
        "supply_point": "０３-0011-1222-3334-4455-5999",
        "supplies": {0: period(**supply or {})},
    }
    return operator.open(Contract, "add").send(entries | changes)


def reading_keys():
    return list(Reading.objects.order_by("start_date").values_list("pk", flat=True))


def c1():
    return Contract.objects.get(number="C1")


def test_a_contract_is_entered_in_japanese_spellings(contracts, operator):
    spelled = {"start_date": "令和5年7月5日", "size": "４０アンペア", "reading_day": "１５日"}
    assert not add_contract(operator, spelled).errors

    supply = Supply.objects.get(contract__number="C9")
    assert (supply.start_date, supply.size, supply.reading_day) == (date(2023, 7, 5), "40A", 15)
    assert supply.contract.supply_point == "0300111222333444555999"
    events = Event.objects.filter(parent=supply.audit_parent, actor="billing-operator")
    assert {each.kind for each in events} == {"customers.contract", "customers.supply"}


def test_the_form_offers_the_plans_by_name(tariffs, operator):
    offered = operator.open(Contract, "add").texts("//select[@name='supplies-0-plan']/option")
    assert {each.partition("（")[0] for each in offered} == {
        "",
        "従量B",
        "従量C",
        "業務用エコボイラー契約",
    }


@pytest.mark.parametrize(
    ("supply", "contract", "cause"),
    [
        ({"size": "25A"}, {}, "25"),
        ({"size": "thirty"}, {}, "is not a size"),
        ({"contract_type": "z"}, {}, "Select a valid choice"),
        ({"end_date": "2022-01-01"}, {}, "The end is before the start."),
        ({"reading_day": "32"}, {}, "31"),
        ({"reading_day": "-1"}, {}, "1"),
        ({"DELETE": "on"}, {}, "at least one period"),
        ({}, {"number": "C1"}, "already exists"),
        ({}, {"supply_point": "3.00111E+20"}, "Excel has turned"),
        ({}, {"supply_point": "1" * 17}, "has 22"),
        ({}, {"supply_point": "1" * 17, "commodity": "gas"}, "The contract is for gas"),
        ({}, {"provider": ""}, "required"),
    ],
)
def test_a_form_refuses_what_an_import_refuses(contracts, operator, supply, contract, cause):
    assert cause in " ".join(add_contract(operator, supply, **contract).errors.values())
    assert Contract.objects.count() == Supply.objects.count() == 3


def test_a_contract_cannot_move_to_a_provider_without_its_terms(contracts, operator):
    other = Provider.objects.get(code="sample-gas")
    assert "does not offer" in operator.open(c1()).send(provider=other.pk).text

    contract = c1()
    contract.provider = other
    with pytest.raises(Refused, match="does not offer"):
        save_contract(contract, list(contract.supplies.all()))
    assert c1().provider.code == "jcom-tokyo"


def test_a_new_size_makes_only_the_readings_that_it_covers_stale(readings, operator, announced):
    larger = {1: period(start_date="2023-07-20", size="40A")}
    assert "change_reason" in operator.open(c1()).send(supplies=larger).errors

    operator.open(c1()).save(supplies=larger, change_reason="容量変更")
    assert announced == reading_keys()[1:]
    for page in (operator.open(c1()), operator.open(c1(), "history")):
        assert "容量変更" in page.texts("//ol[@class='timeline']/li")[0]


@pytest.mark.parametrize(
    ("supplies", "cause"),
    [
        ({0: {"end_date": "2023-08-31"}, 1: {"start_date": "2023-08-01"}}, "overlaps"),
        ({1: {"start_date": "2023-01-05"}}, "starts on this day"),
        ({0: {"start_date": "2022-12-01"}, 1: {"start_date": "2023-01-05"}}, "starts on this day"),
    ],
)
def test_periods_may_not_overlap(contracts, operator, supplies, cause):
    rows = supplies | {1: period(size="40A", **supplies[1])}
    assert cause in operator.open(c1()).send(supplies=rows).text
    assert c1().supplies.count() == 1


def test_a_period_is_replaced_by_another_from_the_same_day(readings, operator, announced):
    rows = {0: {"DELETE": "on"}, 1: period(size="40A")}
    operator.open(c1()).save(supplies=rows, change_reason="誤登録")
    assert [each.size for each in c1().supplies.all()] == ["40A"]
    assert announced == reading_keys()


def test_saving_a_contract_as_it_is_changes_nothing(readings, operator, announced):
    events = Event.objects.count()
    operator.open(c1()).save(change_reason="確認")
    assert (announced, Event.objects.count(), Contract.history.count()) == ([], events, 0)


def test_an_edit_does_not_overwrite_a_later_import(contracts, operator, take):
    page = operator.open(c1())
    row = f"C1,K1,見本\u3000太郎,jcom-tokyo,jcom-tokyo-home,b,{POINT},2023-01-05,,50A"
    take("contracts", CONTRACT_HEADER + row)
    assert "Someone changed this" in page.send().text
    assert c1().supplies.get().size == "50A"


def test_renaming_an_imported_customer_keeps_the_old_name_in_history(readings, operator):
    customer = Customer.objects.get(code="K1")
    operator.open(customer, "edit").save(name="髙見本　ﾀﾛｳ")
    assert [each.name for each in customer.history.all()] == ["髙見本　ﾀﾛｳ", "見本\u3000太郎"]
    assert [each.history_user for each in customer.history.all()] == [operator.user, None]


def test_a_viewer_cannot_write_through_a_history_page(contracts, operator, staff):
    customer, viewer = Customer.objects.get(code="K1"), Visitor(staff("viewer"))
    operator.open(customer, "edit").save(name="見本 次郎")
    url = admin_url(customer, "simple_history", customer.history.last().pk)
    assert viewer.client.get(url).status_code == 200
    for address in (url, admin_url(customer, "change"), admin_url(customer, "edit")):
        assert viewer.client.post(address, {"name": "x"}).status_code == 403
    assert not viewer.open(customer, "history").tree.xpath("//*[@style]")  # the CSP forbids it
    assert "30A" in viewer.open(c1()).text


def test_only_a_contract_without_readings_can_be_deleted(readings, operator):
    for contract in Contract.objects.all():
        operator.client.post(admin_url(contract, "delete"), {"post": "yes"})
    assert [each.number for each in Contract.objects.all()] == ["C1"]
    assert Event.objects.filter(action="deleted").count() == 4


@pytest.mark.parametrize(
    ("typed", "found"),
    [
        ("Ｃ１", ["C1"]),
        ("C", ["C1", "C2"]),
        ("K1", ["C1", "G1"]),
        ("見本 太", ["C1", "G1"]),
        ("03-0011-1222-3334-4455-5777", ["C2"]),
        ("%", []),
    ],
)
def test_contracts_are_found_by_number_or_name(contracts, operator, typed, found):
    page = operator.open(Contract, "changelist", q=typed)
    assert page.texts("//th[@class='field-number']") == found


def test_a_form_finds_a_customer_as_the_name_is_typed(contracts, operator):
    asked = {"app_label": "customers", "model_name": "supply", "field_name": "customer"}
    answer = operator.client.get("/admin/autocomplete/", asked | {"term": "見本 花"}).json()
    assert [each["text"] for each in answer["results"]] == ["K2 見本 花子"]


def test_a_contract_and_a_customer_lead_to_their_bills(contracts, operator):
    assert operator.open(c1()).follow("Bills").url.endswith("/billing/bill/?q=C1")
    assert "見本" in operator.open(c1().customer_on()).follow("Statement of corrections").text


@pytest.mark.sqlite_only
@pytest.mark.parametrize("model", [Customer, Contract, Reading, IntervalDay])
def test_no_list_or_search_reads_or_sorts_a_whole_table(readings, operator, model):
    for typed in ("", "見"):
        with CaptureQueriesContext(connection) as queries:
            operator.open(model, "changelist", q=typed)
        for sql in [each["sql"] for each in queries if "customers_" in each["sql"]]:
            plan = [row[-1] for row in connection.cursor().execute(f"EXPLAIN QUERY PLAN {sql}")]
            if any(step.startswith("SCAN customers_") for step in plan):
                assert not any("TEMP B-TREE" in step for step in plan), (sql, plan)
                is_by_name = "heard_name" in sql  # which only PostgreSQL can index
                assert is_by_name or " WHERE " not in sql or '"month" IS NOT NULL' in sql, (
                    sql,
                    plan,
                )


@pytest.mark.parametrize(("model", "kind"), [(Contract, "contracts"), (Customer, "customers")])
def test_a_list_that_can_be_downloaded_offers_its_import_too(operator, model, kind):
    page = operator.open(model, "changelist")
    assert "Download as CSV" in page.text
    assert page.follow("Import a file").url.endswith(f"?kind={kind}")
