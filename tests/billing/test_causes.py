"""A correction names what caused it, and nothing else."""

from datetime import date, timedelta

import pytest

from customers.models import Reading
from customers.operations.readings import void_reading
from tests.office import JULY, JUNE, contract, reading
from tests.paths import EXAMPLES

LARGE = """
format: 1
terms: large
name: 見本約款
commodity: electricity
area: tokyo
providers: [{code: sample, name: 見本電力}]
revisions:
  - effective: 2020-01-01
    tax: {rate: 0.10, prices: included}
    contract_types:
      demand: {name: 実量制, basic: {per_kw: 2000, by_demand: true}, tiers: [{price: 10}]}
      seasonal:
        name: 季節別
        seasons: {summer: {from: 07-01, to: 09-30}}
        tiers: [{price: {summer: 20, other: 10}}]
"""


@pytest.fixture
def large(bare_office):
    def supply(contract_type, start):
        bare_office.load(LARGE)
        plan = {"provider": "sample", "terms": "large", "contract_type": contract_type}
        bare_office.take("contracts", contract(**plan, size="", start=start))
        return bare_office

    return supply


def days(first, values):
    return [
        {"contract": "A", "date": first + timedelta(n)} | dict.fromkeys(map(str, range(1, 49)), kwh)
        for n, kwh in enumerate(values)
    ]


def causes(office, month=JUNE):
    [bill] = office.bills(month)
    found = bill["corrects"]["causes"]
    return [(each["action"], *(change["field"] for change in each["changes"])) for each in found]


def test_a_postponed_revision_is_the_cause_of_going_back_to_the_one_before(office):
    office.customers("A")
    office.bill_and_issue()
    office.amend("first_month: 2023-05", "first_month: 2023-07")
    assert causes(office) == [("published_unapproved", "changeover.first_month")]


def test_a_corrected_price_stays_a_cause_after_a_correction_of_prose(office):
    office.customers("A")
    office.bill_and_issue()
    text = (EXAMPLES / "jcom-tokyo-home.yaml").read_text("utf-8").replace("21.36", "25")
    office.load(text)
    office.load(text.replace("実施日は推定。", ""))
    assert causes(office)[0] == ("published_unapproved", "adjustments.procurement.price")


def test_half_hours_of_other_months_are_no_cause(office):
    office.customers("A")
    office.take("intervals", *days(date(2023, 7, 10), [1] * 25))
    office.bill_and_issue()
    office.take("intervals", *days(date(2023, 7, 10), [2] * 25))
    office.take("readings", reading(quantity=300))
    assert causes(office) == [("changed", "quantity")]


def test_half_hours_that_come_late_are_a_cause_through_their_file(large):
    office = large("seasonal", "2020-01-01")
    office.take("readings", reading(quantity=432, of=JULY))
    office.bill_and_issue(JULY)
    office.take("intervals", *days(date(2023, 6, 10), [0] * 21 + [1] * 9))
    assert [action for action, *_ in causes(office, JULY)] == ["imported"]


def test_a_voided_demand_is_the_cause_of_a_later_bills_correction(large):
    office = large("demand", "2023-05-10")
    office.take("readings", reading(demand=200), reading(of=JULY, demand=90))
    office.bill_and_issue(JUNE, JULY)
    void_reading(Reading.objects.get(month="2023-06-01"), "誤り")
    office.take("readings", reading(demand=100))
    assert causes(office, JULY) == [("voided", "is_void")]


def test_the_reading_just_before_the_twelve_months_ends_a_hold(large):
    office = large("demand", "2020-01-01")
    firsts = [date(2022 + month // 12, month % 12 + 1, 1) for month in range(7, 18)]
    periods = zip([date(2022, 6, 29), *firsts], firsts, strict=False)
    office.take(
        "readings", *(reading(start=a, end=b - timedelta(1), demand=50) for a, b in periods)
    )
    assert "period that ends on 2022-06-28" in office.bill()
    office.take("readings", reading(start="2022-06-01", end="2022-06-28", demand=50))
    assert list(office.standing()) == ["A"]
