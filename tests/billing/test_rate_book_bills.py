"""Rules that depend on stored rows beyond one reading: half hours, demands, split periods."""

import json
import sys
from datetime import date, timedelta

import pytest

from billing.models import Bill
from billing.queries.explanation import explain
from billing.queries.use_charts import band_chart
from customers.models import IntervalDay
from tariffs.rating.timetable import known_holidays
from tests.desk.visitor import Visitor
from tests.office import JULY, JUNE, JUNE_TOTAL, contract, reading
from tests.paths import ROOT

SAMPLES = ROOT / "samples/data/tariffs"
HAPI_E = {"provider": "kepco", "terms": "kansai-time-of-use", "contract_type": "hapi-e"}
JUNE_DAYS = [date(2023, 5, 10) + timedelta(n) for n in range(31)]


def half_hours(days, kwh="0.25"):
    return [
        {"contract": "T", "date": day} | dict.fromkeys(map(str, range(1, 49)), kwh) for day in days
    ]


@pytest.fixture
def banded(bare_office):
    office = bare_office.open("kansai-time-of-use")
    office.take("contracts", contract("T", **HAPI_E, size="10kW"))
    office.take("readings", reading("T", ""))
    return office


def test_missing_half_hours_hold_the_bill_until_they_come(banded):
    banded.take("intervals", *half_hours(JUNE_DAYS[:-1]))
    assert "48 half-hourly values are missing, the first on 2023-06-09" in banded.bill()
    assert banded.bills() == []

    banded.take("intervals", *half_hours(JUNE_DAYS[-1:]))

    [bill] = banded.bills()
    # 23 working days: 7 hours of day, 9 of living and 8 of night; 8 days off: 16 and 8.
    energy = [line["quantity"] for line in bill["lines"] if line["kind"] == "energy"]
    assert energy == ["81", "168", "124"]


def test_a_bills_page_says_how_each_bands_half_hours_were_rounded(banded, staff):
    banded.take("intervals", *half_hours(JUNE_DAYS))
    banded.bill()
    visitor = Visitor(staff("billing operator"))
    steps = "//table[@class='lines']//td[strong='Use by time band']//li"
    assert visitor.open(Bill.objects.get()).texts(steps) == [
        "デイタイム・その他季 80.500 kWh, taken as 81 kWh",
        "リビングタイム 167.500 kWh, taken as 168 kWh",
        "ナイトタイム 124.000 kWh, taken as 124 kWh",
    ]

    banded.take("contracts", contract("T", **HAPI_E, size="12kW", start="2023-06-09"))
    banded.bill()
    last = visitor.open(Bill.objects.get()).texts(steps)[-1]
    assert last == "Part 2: ナイトタイム 4.000 kWh, taken as 4 kWh"


def test_a_corrected_half_hour_corrects_the_bill_and_both_versions_verify(banded):
    banded.take("intervals", *half_hours(JUNE_DAYS))
    banded.bill_and_issue()
    first = Bill.objects.get()
    assert band_chart(first, explain(first).parts)

    banded.take("intervals", {"contract": "T", "date": "2023-05-10", "slot": 1, "kwh": "10.25"})
    banded.issue()

    [bill] = banded.bills()
    assert (bill["version"], bill["quantity"], len(bill["corrects"]["causes"])) == (2, "383", 1)
    assert band_chart(first, explain(first).parts) is None  # it would show other half hours
    assert "2 issued bills recomputed, 0 differ" in banded.run("verify_bills")


def test_a_wrong_demand_corrects_the_later_bills_whose_contract_power_it_set(office):
    office.run("load_tariffs", SAMPLES / "kyushu-high-voltage.yaml", "--publish")
    plan = {"provider": "sample-power", "terms": "kyushu-high-voltage", "contract_type": "business"}
    office.take("contracts", *(contract(n, **plan, size="", start="2023-05-10") for n in "HJK"))

    def read(number, month, demand):
        return reading(number, 30_000, month, demand=demand, power_factor=85)

    july = {"H": 90, "J": 150, "K": 90}
    office.take("readings", *(read(n, JUNE, 100) for n in july))
    office.take("readings", *(read(n, JULY, demand) for n, demand in july.items()))
    office.bill_and_issue(JUNE, JULY)

    office.take("readings", read("H", JUNE, 110), read("J", JUNE, 110))

    assert {str(bill): bill.difference for bill in Bill.objects.drafts()} == {
        "H 2023-06 v2": 20_000,
        "H 2023-07 v2": 20_000,
        "J 2023-06 v2": 20_000,
    }
    assert all(bill.causes for bill in Bill.objects.drafts())


def test_a_change_of_size_inside_a_period_splits_its_bill(office):
    office.customers("A")
    office.bill_and_issue()
    office.take("contracts", contract(start="2023-05-26", size="60A"))

    [bill] = office.bills()
    basics = [line["amount"] for line in bill["lines"] if line["kind"] == "basic"]
    assert basics == ["442.83", "830.32"]  # 858 × 16/31, and 1,716 × 15/31
    assert bill["corrects"]["causes"]
    parts = explain(Bill.objects.get(version=2)).parts
    assert [(str(p.start), str(p.end)) for p in parts] == [
        ("2023-05-10", "2023-05-25"),
        ("2023-05-26", "2023-06-09"),
    ]


def test_a_simulation_stores_no_bill_and_the_run_then_gives_the_same_yen(office):
    office.take("contracts", contract("A"), contract("B", size="10A"), contract("C"))
    office.take("readings", reading("A"), reading("B", 0), reading("C", 777))
    office.amend("price: 21.36", "price: 20.36", publish=False)

    line = office.run("simulate_revision", "jcom-tokyo-home", "2023-04-01", JUNE, "--json")

    result = json.loads(line)
    assert not Bill.objects.exists()
    assert (result["contracts"], result["difference"], result["same"]) == (3, -1037, 1)
    assert [row["contract"] for row in result["most_affected"]] == ["C", "A"]
    assert sum(bar["bills"] for bar in result["histogram"]) == 3
    office.bill()
    assert sum(bill["total"] for bill in office.bills()) == result["before"]
    office.amend("price: 21.36", "price: 20.36")
    assert sum(bill["total"] for bill in office.bills()) == result["after"]


def test_a_revision_can_be_tried_on_a_month_before_its_date(office):
    office.customers("A", months=["2023-04", JUNE])

    def simulate(day, month):
        result = json.loads(
            office.run("simulate_revision", "jcom-tokyo-home", day, month, "--json")
        )
        return result["before"], result["after"]

    assert simulate("2023-04-01", JUNE) == (JUNE_TOTAL, JUNE_TOTAL)
    assert simulate("2022-10-01", JUNE) == (JUNE_TOTAL, 7551)
    assert simulate("2023-04-01", "2023-04")[0] == 8692


def test_a_fuel_clause_that_names_the_first_block_is_not_cited_for_the_rates(office):
    office.run("load_tariffs", SAMPLES / "jcom-kansai-home.yaml", "--publish")
    plan = {"provider": "jcom-west", "terms": "jcom-kansai-home", "contract_type": "a"}
    office.take("contracts", contract(**plan, size=""))
    office.take("readings", reading())
    office.bill()
    cited = {line["kind"]: line["clause"] for line in office.bills()[0]["lines"]}
    assert (cited["energy"], cited["fuel"]) == ("料金表（従量A）", "別表2（燃料費調整）")


def test_half_hours_of_the_wrong_contract_are_voided_with_a_reason(office, staff):
    office.customers("T")
    office.take("intervals", *half_hours(JUNE_DAYS))
    assert "1 held" in office.bill()
    page = Visitor(staff("billing operator")).open(IntervalDay.objects.first()).follow("Void")
    days = {"first": "2023-05-10", "last": "2023-06-09"}
    assert "reason" in page.send(days, reason="").errors
    page.save(days, reason="別の契約の値")
    office.settle()
    assert office.standing() == {"T": (1, "draft", JUNE_TOTAL)}


@pytest.fixture
def restart():
    """Forget what the process remembers, as an upgrade does; and again after the test."""

    def forget():
        for name, module in list(sys.modules.items()):
            for each in vars(module).values() if name.startswith(("tariffs.", "billing.")) else ():
                if type(each) is type(known_holidays):
                    each.cache_clear()

    yield forget
    forget()


def test_a_draft_is_priced_again_when_an_upgrade_brings_a_holiday(banded, restart, monkeypatch):
    banded.take("intervals", *half_hours(JUNE_DAYS))
    banded.bill()
    [before] = banded.bills()
    more = {*known_holidays(2023), date(2023, 5, 15)}
    monkeypatch.setattr("holidays.country_holidays", lambda *args, **kwargs: more)
    restart()
    assert "issued 0 bills" in banded.issue()
    assert banded.bills()[0]["total"] < before["total"]


def test_a_band_that_falls_silent_is_flagged(banded):
    july = [date(2023, 6, 10) + timedelta(n) for n in range(30)]
    daytime = dict.fromkeys(map(str, range(21, 35)), "0")
    banded.take("intervals", *half_hours(JUNE_DAYS), *(day | daytime for day in half_hours(july)))
    banded.take("readings", reading("T", "", JULY))
    banded.bill_and_issue(JUNE, JULY)
    assert "デイタイム" in banded.flags()["T"]
