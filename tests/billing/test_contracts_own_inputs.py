"""One-off charges, own values, past demand, spot prices and unmetered supply, to the feed."""

import csv
import io
from datetime import date

import pytest
from django.core.management import CommandError

from billing.models import Bill, BillingException
from billing.queries.corrections import corrections_of
from customers.models import ContractValue, OneOff
from tariffs.rating.months import days_from
from tests.desk.visitor import Visitor
from tests.office import JULY, JUNE, JUNE_TOTAL, charge, contract, feed, paid, reading
from tests.replaying import replayed

PLANS = """
format: 1
terms: own
name: 見本
commodity: electricity
area: tokyo
providers: [{code: sample, name: 見本}]
revisions:
  - effective: 2020-01-01
    tax: {rate: 0.1, prices: included}
    values: {energy: {name: 電力量料金単価, unit: 円}, unused: {name: 予備}}
    adjustments:
      spot: {kind: spot, area: tokyo, only: [market]}
      solar: {kind: buy_back, price: 8.5, option: solar}
    contract_types:
      agreed: {name: 相対, tiers: [{price: contract.energy}]}
      market: {name: 市場連動}
      lamp: {name: 街路灯, basic: {per_contract: 310}}
      demand:
        name: 実量制
        basic: {per_kw: 1000, by_demand: true, needs_history: true}
        tiers: [{price: 10}]
      bands:
        name: 時間帯別
        bands: [{name: 昼, hours: ["07:00-23:00"], price: 30}, {name: 夜, price: 10}]
"""
JUNE_DAYS = list(days_from(date(2023, 5, 10), date(2023, 6, 9)))


@pytest.fixture
@replayed
def own(office):
    office.load(PLANS)
    return office


def on(plan, **more):
    return contract(provider="sample", terms="own", contract_type=plan, size="", **more)


def value(figure, start="2020-01-01", code="energy"):
    return {"contract": "A", "code": code, "from": start, "value": figure}


def causes(bill):
    return [each["label"] for each in bill["corrects"]["causes"]]


def test_an_exempt_charge_is_in_the_total_and_outside_the_tax_everywhere(office, staff):
    office.customers("A")
    office.take("charges", charge(17, "exempt", label="延滞利息"), charge(-550, reference="R2"))
    office.bill_and_issue()
    [bill] = office.bills()
    assert (bill["total"], bill["taxable"], bill["tax"]) == (10_164, 10_147, 922)
    assert sum(float(line["amount"]) for line in bill["lines"]) == pytest.approx(10_164)
    [row] = csv.DictReader(io.StringIO(office.run("export_bills", JUNE).lstrip("\ufeff")))
    assert (row["one_offs"], row["taxable"]) == ("-533.00", "10147")
    exported = office.run("export_bills", JUNE, "--format", "moneyforward")
    items = [(e["金額"], e["品目消費税率"]) for e in csv.DictReader(io.StringIO(exported))]
    assert items[1:] == [("9225", "10%"), ("17", "不課税")]
    statement = Visitor(staff("viewer")).open(Bill.objects.get(), "statement").text
    assert "消費税の対象外（※）17" in statement
    assert "延滞利息" not in office.run("dump_tariffs", "jcom-tokyo-home")
    assert "0 differ" in office.run("verify_bills")


def test_a_charge_for_an_issued_month_corrects_it_and_can_be_moved_or_withdrawn(office):
    office.customers("A", months=(JUNE, JULY))
    office.bill_and_issue(JUNE, JULY)
    before = paid()["C-A"]
    office.take("charges", charge())
    assert causes(office.bills()[0]) == ["A 2023-06 手数料"]
    office.issue()
    office.take("charges", charge(month=JULY))
    office.bill_and_issue(JUNE, JULY)
    assert [each[1] for each in feed()[2:]] == [1100, -1100, 1100]
    office.take("charges", charge(0, month=JULY))
    office.issue(JULY)
    assert paid() == {"C-A": before}


def test_a_charge_is_billed_once_however_many_readings_its_month_gets(office):
    office.take("contracts", contract())
    office.take("charges", charge())
    office.bill()
    assert office.listed() == [("held", "A", "2023-06-01", "2023-06-30")]
    office.take("readings", reading())
    office.issue()
    office.take("readings", reading(quantity=50, start="2023-06-10", end="2023-06-15"))
    lines = [line["kind"] for bill in office.bills() for line in bill["lines"]]
    assert (lines.count("one_off"), office.listed()) == (1, [])


def test_a_fee_after_the_last_bill_is_a_bill_of_its_own(office, staff):
    office.take(
        "contracts",
        contract(end="2023-06-09"),
        contract("B", start="2023-06-10", supply_point=contract()["supply_point"]),
    )
    office.take("readings", reading(), reading("B", of=JULY))
    office.take("charges", charge(3300, month=JULY))
    assert ("unbilled", "A", "2023-07-01", "2023-07-31") in office.listed()
    office.bill_and_issue(JUNE, JULY)
    [fee] = [each for each in office.bills(JULY) if each["contract"] == "A"]
    assert (fee["reading"], fee["status"], fee["total"], fee["tax"]) == (None, "issued", 3300, 300)
    assert (office.listed(), len(paid())) == ([], 2)
    viewer, bill = Visitor(staff("viewer")), Bill.objects.numbered(fee["number"]).get()
    assert all("手数料" in viewer.open(bill, page).text for page in ("change", "statement"))
    assert "0 differ" in office.run("verify_bills")

    office.take("contracts", contract(end="9999-12-31"))  # the move-out was a mistake
    office.issue(JULY)
    assert paid()["C-A"] == JUNE_TOTAL
    assert ("held", "A", "2023-07-01", "2023-07-31") in office.listed()


def test_a_waiver_neither_swallows_a_credit_nor_waives_a_fee(office):
    office.customers("A")
    office.bill_and_issue()
    office.take("readings", reading(quantity=400))
    office.take("charges", charge())
    office.issue(JUNE, "--waive", "誤り")
    assert paid() == {"C-A": JUNE_TOTAL + 1100}
    office.take("charges", charge(-2000, reference="R2"))
    office.issue()
    assert paid() == {"C-A": JUNE_TOTAL - 900}


def test_a_huge_charge_is_flagged(office):
    office.customers("A")
    office.take("charges", charge(11_000_000))
    office.bill()
    assert "11,000,000" in office.flags()["A"]


@pytest.mark.parametrize(
    ("kind", "rows", "cause"),
    [
        ("charges", [charge("10.5")], "amount"),
        ("charges", [charge(), charge(5)], "R1"),
        ("charges", [charge(tax="")], "tax"),
        ("contract-values", [value(1)], "declare no value “energy”"),
        ("demand-history", [{"contract": "A", "month": JUNE, "demand": -1}], "negative"),
    ],
)
def test_a_wrong_row_is_refused(office, kind, rows, cause):
    office.customers("A")
    with pytest.raises(CommandError, match=cause):
        office.take(kind, *rows)
    assert not OneOff.objects.exists()


def test_staff_enter_a_charge_and_a_missing_value_through_forms(own, staff):
    own.take("contracts", on("agreed"))
    own.take("readings", reading(quantity=100))
    own.bill()
    operator = Visitor(staff("billing operator"))
    operator.open(BillingException, "changelist", kind="held").follow("Enter the value").save(
        value="17円50銭"
    )
    form = operator.open(OneOff, "add", contract=ContractValue.objects.get().contract_id)
    form.save(month=JUNE, label="お詫び", amount="▲500円", tax="taxable", reason="停電")
    own.settle()
    assert own.standing() == {"A": (1, "draft", 1250)}


def test_a_changed_value_corrects_the_bills_that_used_it_from_its_day(own):
    own.take("contracts", on("agreed"))
    own.take(
        "contract-values", value(20), value(20, "2023-05-20"), value(1, "2023-05-25", "unused")
    )
    own.take("readings", reading(quantity=310))
    own.bill_and_issue()
    assert [line["amount"] for line in own.bills()[0]["lines"]] == ["6200.00"]
    own.take("contract-values", value(30, "2023-06-01"))
    [bill] = own.bills()
    assert (bill["total"], causes(bill)) == (220 * 20 + 90 * 30, ["A energy 2023-06-01"])
    own.take("contract-values", value(-1, "2023-06-01"))
    assert "0 or more" in own.exceptions()[0]["message"]


def test_a_market_plan_follows_late_and_corrected_spot_prices(own, staff):
    def prices(days, evening=30):
        slots = [(day, slot) for day in days for slot in range(1, 49)]
        return [{"date": d, "slot": s, "tokyo": evening if s == 38 else 10} for d, s in slots]

    own.take("contracts", on("market"))
    use = {str(slot): 2 if slot == 38 else 0 for slot in range(1, 49)}
    own.take("intervals", *({"contract": "A", "date": day} | use for day in JUNE_DAYS))
    own.take("readings", reading(quantity=""))
    own.take("spot-prices", *prices(JUNE_DAYS[:-1]))
    own.bill()
    assert "incomplete" in own.exceptions()[0]["message"]
    own.take("spot-prices", *prices(JUNE_DAYS[-1:]))
    own.issue()
    assert paid() == {"C-A": 62 * 33}
    assert "Use against price" in Visitor(staff("viewer")).open(Bill.objects.get()).text
    own.take("spot-prices", *prices(JUNE_DAYS[:1], 40))
    [bill] = own.bills()
    assert (bill["corrects"]["difference"], causes(bill)) == (22, ["JEPX 2023-05-10"])
    assert "0 differ" in own.run("verify_bills")


def test_a_switched_site_is_flagged_until_its_history_is_known(own):
    own.take(
        "contracts", on("demand", start="2023-05-10"), on("demand", number="B", start="2023-05-10")
    )
    own.take("readings", *(reading(each, 1000, demand=90) for each in "AB"))
    own.bill()
    assert own.flags().keys() == {"A", "B"}
    months = [f"2022-{m:02}" for m in range(7, 13)] + [f"2023-{m:02}" for m in range(1, 6)]
    history = [{"contract": "A", "month": each, "demand": 120} for each in months]
    own.take("demand-history", *history, {"contract": "B", "month": "2023-05", "demand": 0})
    own.issue()
    assert paid() == {"C-A": 130_000, "C-B": 100_000}


def test_supply_with_no_meter_is_billed_each_month_and_follows_its_contract(own):
    own.take("contracts", on("lamp"))
    own.bill_and_issue(JUNE, JULY)
    own.take("contracts", on("lamp", number="B", start="2023-06-25"))
    assert own.standing(JULY) == {"A": (1, "issued", 310), "B": (1, "draft", 155)}
    own.take("contracts", on("lamp", end="2023-05-19"))
    assert own.standing()["A"] == (2, "draft", 100)
    own.bill_and_issue(JUNE, JULY)
    assert (paid(), own.listed()) == ({"C-A": 100, "C-B": 155}, [])


def test_registers_and_exported_kwh_come_with_the_reading(own):
    own.take("contracts", on("bands", options="solar"))
    rows = [
        reading(quantity="", band=b, previous=0, current=c) for b, c in (("昼", 100), ("夜", 200))
    ]
    own.take("readings", *rows)
    own.bill()
    assert "exported" in own.exceptions()[0]["message"]
    own.take("readings", rows[0] | {"exported": 700})
    own.issue()
    [bill] = own.bills()
    assert (bill["status"], bill["total"], bill["taxable"], bill["tax"]) == (
        "issued",
        -950,
        5000,
        454,
    )


def test_lp_gas_contracts_need_no_supply_point_and_share_none(office):
    office.open("eco-boiler", months=("2019-12", "2019-12"))
    gas = {"provider": "sample-gas", "terms": "eco-boiler", "contract_type": "standard", "size": ""}
    office.take("contracts", *(contract(each, **gas, supply_point="") for each in "AB"))
    assert office.listed() == []
    with pytest.raises(CommandError, match="22"):
        office.take("contracts", contract("C", supply_point=""))


def test_a_charge_never_joins_a_reading_that_will_not_be_billed(office):
    office.customers("A", months=(JUNE, JULY))
    office.take("contracts", contract(end="2023-06-09"))
    office.bill_and_issue(JUNE, JULY)
    office.accept("held")
    office.take("charges", charge(3300, month=JULY))
    office.issue(JULY)
    assert paid() == {"C-A": JUNE_TOTAL + 3300}


def test_a_plan_that_loses_its_meter_is_billed_from_then_on(office):
    metered = PLANS.replace("per_contract: 310}", "per_contract: 310}, tiers: [{price: 0}]")
    later = (
        "  - {effective: 2023-07-01, contract_types: {lamp: {name: 灯, basic: {per_contract: 9}}}}"
    )
    office.load(metered + later)
    office.take("contracts", on("lamp"))
    office.bill_and_issue(JUNE, JULY)
    assert paid() == {"C-A": 9}


def test_a_refund_rounds_its_tax_as_the_bill_did(office):
    office.load(PLANS.replace("prices: included}", "prices: excluded}\n    rounding: {tax: round}"))
    office.take("contracts", on("agreed"))
    office.take("contract-values", value("100.68"))
    office.take("readings", reading(quantity=100))
    office.bill_and_issue()
    office.void()
    office.release()
    office.issue()
    [statement] = corrections_of(Bill.objects.first().customer)
    assert statement.refunds[0][1:] == (11_075, 1007)
