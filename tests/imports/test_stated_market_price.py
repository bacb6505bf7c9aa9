"""JEPX had no price for Hokkaido for 20 days of September 2018. Here it is a day of March 2023."""

import pytest
from django.core.management import CommandError

from audit.models import Event
from billing.models import Bill, BillingException
from tests.office import JUNE, contract, reading

REASON = "取引停止のため、取引のあった日の平均（見本）"


def spot(day, price):
    return [{"date": day, "slot": s, "hokkaido": price, "tokyo": 10} for s in range(1, 49)]


def stated(price, source=REASON):
    return {"series": "JEPX-Hokkaido", "from": JUNE, "to": JUNE, "price": price, "source": source}


@pytest.fixture
def held(office):
    window = "from_lag: 3, from_day: 1, to_lag: 3, to_day: 2"
    market = f"market: {{kind: market, area: hokkaido, base_price: 10, coefficient: 1, {window}}}"
    office.amend("      levy:", f"      {market}\n      levy:")
    office.take("contracts", contract())
    office.take("readings", reading())
    office.take("spot-prices", *spot("2023-03-01", 20), *spot("2023-03-02", ""))
    office.bill()
    return office


def market_line(office):
    return next(e["amount"] for e in office.bills()[0]["lines"] if e["kind"] == "market")


def test_an_operator_states_the_price_from_the_hold_and_the_bill_says_why(held, operator):
    assert "“JEPX mean, Hokkaido” for 2023-06" in held.exceptions()[0]["message"]
    form = operator.open(BillingException, "changelist").follow("State the market price")
    assert "needs its reason" in form.send(price="15").errors["source"]
    form.save(price="15", source=REASON)
    held.settle()
    assert market_line(held) == "1300.00"
    assert Event.objects.get(subject="series:jepx-hokkaido:2023-06").actor == operator.user.username
    steps = operator.open(Bill.objects.get()).texts("//ul[@class='working']/li")
    assert steps[steps.index(f"Reason: {REASON}") - 1].endswith("for 2023-06: 15 yen")


def test_a_stated_price_is_corrected_like_any_other_and_gives_way_to_jepx(held):
    with pytest.raises(CommandError, match="needs its reason"):
        held.take("monthly-prices", stated(15, ""))
    held.take("monthly-prices", stated(15))
    held.issue()
    held.take("monthly-prices", stated(16))
    assert "Hokkaido 2023-06" in str(held.bills()[0]["corrects"])
    held.take("spot-prices", *spot("2023-03-02", 20))
    assert market_line(held) == "2600.00"
    assert "0 differ" in held.run("verify_bills")
