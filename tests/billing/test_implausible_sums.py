"""What is stopped for a person to look at, and what is not."""

import pytest

from billing.models import Bill
from billing.operations.reviewing import release
from tests.billing.test_causes import LARGE
from tests.office import JULY, JUNE, JUNE_TOTAL, contract, feed, paid, reading


def flag_after_issuing(office, month=JUNE):
    before = feed()
    office.bill_and_issue(month)
    assert feed() == before
    return office.flags()["A"]


@pytest.mark.parametrize(("size", "limit"), [("30A", "2,232"), ("60A", "4,464")])
def test_more_than_the_size_can_carry(office, size, limit):
    office.take("contracts", contract(size=size))
    office.take("readings", reading(quantity=2_600_000))
    assert f"no more than {limit}" in flag_after_issuing(office)


def test_a_first_gas_bill_far_beyond_its_tables(bare_office):
    office = bare_office.open("eco-boiler")
    plan = {"provider": "sample-gas", "terms": "eco-boiler", "contract_type": "standard"}
    office.take("contracts", contract(**plan, size="", reading_day=9))
    office.take("readings", reading(quantity=2_600_000))
    assert "seldom above" in flag_after_issuing(office)


@pytest.mark.parametrize(("first", "then"), [(260, 260_000_000), (260, 2_000), (2_000, 20)])
def test_a_correction_far_from_what_it_corrects(office, first, then):
    office.take("contracts", contract())
    office.take("readings", reading(quantity=first))
    office.bill_and_issue()
    office.take("readings", reading(quantity=then))
    assert "that it corrects" in flag_after_issuing(office)


def test_a_total_below_zero(office):
    office.amend("price: 21.36}", "price: 21.36}\n      bonus: {kind: per_bill, price: -550}")
    office.take("contracts", contract(size="10A"))
    office.take("readings", reading(quantity=0))
    assert "below zero" in flag_after_issuing(office)


def test_only_an_accepted_bill_counts_as_usual(office):
    office.customers("A", months=("2023-04",))
    office.take("readings", reading(quantity=2_000), reading(quantity=2_000, of=JULY))
    office.bill_and_issue("2023-04", JUNE)
    assert "earlier months" in flag_after_issuing(office, JULY)


def test_a_release_lasts_only_while_the_charge_does(office):
    office.take("contracts", contract())
    office.take("readings", reading(quantity=3_000))
    office.bill()
    assert office.release() == 1
    office.take("readings", reading(quantity=30_000))
    assert "no more than" in flag_after_issuing(office)


def test_a_fuel_price_that_doubles_flags_no_ordinary_bill(office):
    office.customers("A", months=("2023-04", JUNE))
    office.bill_and_issue("2023-04", JUNE)
    office.lng_for_june(235_520)
    office.issue()
    assert feed()[-1][0] == "correction"


TAXED = """
format: 1
terms: taxed
name: 見本
commodity: electricity
area: tokyo
providers: [{{code: jcom-tokyo, name: 見本}}]
revisions:
  - effective: 2019-01-01
    tax: {{rate: {rate}, prices: excluded}}
    contract_types: {{b: {{name: 見本, basic: {{by_ampere: {{30: 780}}}}, tiers: [{{price: 20}}]}}}}
"""


@pytest.mark.parametrize(
    ("rate", "since", "start", "end", "is_flagged"),
    [
        ("0.08", "2019-10-01", "2019-10-01", "2019-10-09", True),
        ("0.10", "2019-10-01", "2019-10-01", "2019-10-09", False),
        ("0.10", "2015-01-01", "2019-09-01", "2019-09-30", True),
        ("0.08", "2015-01-01", "2019-09-01", "2019-09-30", False),
    ],
)
def test_a_tax_rate_that_the_law_did_not_allow_this_customer(
    bare_office, rate, since, start, end, is_flagged
):
    bare_office.load(TAXED.format(rate=rate))
    bare_office.take("contracts", contract(terms="taxed", start=since, reading_day=""))
    bare_office.take("readings", reading(quantity=100, start=start, end=end))
    bare_office.bill("2019-10")
    assert [bill["flagged"] for bill in bare_office.bills("2019-10")] == [is_flagged]


def test_an_ordinary_bill_is_issued(office):
    office.customers("A")
    office.bill_and_issue()
    assert (paid(), office.listed()) == ({"C-A": JUNE_TOTAL}, [])


def test_a_reading_entered_anew_keeps_its_flag_and_holds_back_the_refund(office):
    office.customers("A")
    office.bill_and_issue()
    office.void()
    office.take("readings", reading(quantity=2000))
    office.issue()
    assert len(feed()) == 1
    release(Bill.objects.filter(is_cancellation=True), "先に取り消す")
    office.issue()
    office.issue()
    assert [each[0] for each in feed()] == ["bill", "cancellation"]


def test_a_first_demand_in_watts_is_flagged(bare_office):
    bare_office.load(LARGE)
    plan = {"provider": "sample", "terms": "large", "contract_type": "demand", "size": ""}
    bare_office.take("contracts", contract(start="2023-05-10", **plan))
    bare_office.take("readings", reading(quantity=30_000, demand=120_000))
    bare_office.bill()
    assert "120000kW" in bare_office.flags()["A"]


def test_a_size_corrected_to_below_the_use_is_flagged(office):
    office.take("contracts", contract(size="60A"))
    office.take("readings", reading(quantity=3000))
    office.bill_and_issue()
    office.take("contracts", contract(size="10A"))
    assert "3,000 kWh" in office.flags()["A"]
