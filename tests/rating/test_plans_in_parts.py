"""The rate book's charges in a period that is split, and inputs that must not count as nothing."""

from decimal import Decimal

import pytest

from tariffs.cautions import cautions
from tariffs.rating.demand import Demand, lacks_history
from tariffs.rating.hand_overs import share_out
from tariffs.rating.holds import Held
from tariffs.rating.months import months_from
from tariffs.rating.readings import DatedValue, Reading
from tariffs.rating.validation import parse_revision
from tariffs.rating.values import Commodity

from .terms import Terms, amounts, day, revision, steady, supply

JUNE = ("2023-05-10", "2023-06-09")
BY_USE = {"tiers": [{"price": "20"}]}
REVISED = {"effective": "2023-05-25", "changeover": {"by": "days"}}


def buying(**keys):
    adjustments = {"solar": {"kind": "buy_back", **keys}}
    return Terms.of(revision(BY_USE, values={"p": {"name": "p"}}, adjustments=adjustments))


def prices(*dated):
    return [DatedValue(day(start), "p", Decimal(price)) for start, price in dated]


def test_each_part_is_bought_back_at_its_own_price():
    values = prices(("2020-01-01", "48"), ("2023-06-09", "8.5"))
    bill = buying(price="contract.p").bill(*JUNE, 100, exported=Decimal(310), values=values)
    assert amounts(bill, "buy_back") == [-14_400, -85]


def test_exported_kwh_are_never_unpaid_or_charged_for():
    rows = supply(options=("solar",)), supply(start="2023-06-09")
    with pytest.raises(Held, match="ends within"):
        buying(price="8.5", option="solar").bill(*JUNE, 100, *rows, exported=Decimal(300))
    values = prices(("2020-01-01", "-8.5"))
    with pytest.raises(Held, match="minus"):
        buying(price="contract.p").bill(*JUNE, 100, exported=Decimal(300), values=values)


def test_use_that_nothing_prices_holds_the_bill():
    spot = {"spot": {"kind": "spot", "area": "tokyo", "option": "market"}}
    with pytest.raises(Held, match="no price for use"):
        Terms.of(revision({}, adjustments=spot)).bill(*JUNE, None, half_hours=steady(*JUNE, 250))
    mixed = revision(BY_USE)
    mixed["contract_types"]["lamp"] = {"name": "lamp", "basic": {"per_contract": "0"}}
    with pytest.raises(Held, match="no price for use"):
        Terms.of(mixed).bill(*JUNE, 310, supply("lamp"), supply(start="2023-06-01"))


def test_a_summer_register_goes_to_the_part_in_summer():
    peak = {"name": "peak", "seasons": ["summer"], "hours": ["13:00-16:00"], "price": "50"}
    summer = {"summer": {"from": "07-01", "to": "09-30"}}
    terms = Terms.of(
        revision({"seasons": summer, "bands": [peak, {"name": "rest", "price": "20"}]})
    )
    rows = supply(size="10kW"), supply(size="12kW", start="2023-07-01")
    registers = {"peak": Decimal(100), "rest": Decimal(500)}
    bill = terms.bill("2023-06-16", "2023-07-15", None, *rows, registers=registers)
    assert amounts(bill, "energy") == [5000, 5000, 5000]


def test_a_split_with_lines_cut_to_the_yen_loses_no_yen():
    first = revision({"basic": {"per_contract": "1800"}, **BY_USE}, rounding={"lines": "cut"})
    assert sum(amounts(Terms.of(first, first | REVISED).bill(*JUNE, 31), "basic")) == 1800


def test_lp_gas_is_split_by_tenths():
    documents = (
        revision({"tiers": [{"price": "600"}]}),
        revision({"tiers": [{"price": "700"}]}) | REVISED,
    )
    terms = Terms("gas", [parse_revision(each, Commodity.GAS) for each in documents], {})
    assert amounts(terms.bill("2023-05-10", "2023-06-08", "1.0"), "energy") == [300, 350]


def test_only_the_last_customer_of_a_reading_pays_its_excess():
    reading = Reading(*map(day, (*JUNE, "2023-06-01")), Decimal(31))
    periods = [(reading.start, day("2023-05-24")), (day("2023-05-25"), reading.end)]
    shares = share_out(reading, Terms.of(revision(BY_USE)).basis(*JUNE, 31), periods)
    assert [each.is_handed_on for each in shares] == [True, False]
    terms = Terms.of(revision({"basic": {"per_kw": "1000", "excess": "1.5"}, **BY_USE}))
    over = {"demands": [Demand(*reading[:3], Decimal(650))], "is_handed_on": True}
    assert amounts(terms.bill(*JUNE, 31, supply(size="600kW"), **over), "excess") == []


def test_the_last_month_before_a_switch_is_missed():
    readings = [Demand(*map(day, (*JUNE, "2023-06-01")), Decimal(90))]
    history = dict.fromkeys(months_from(day("2022-07-01"), day("2023-04-01")), Decimal(80))
    assert lacks_history(readings, day(JUNE[0]), history)
    assert not lacks_history(readings, day(JUNE[0]), history | {day("2023-05-01"): Decimal(80)})


@pytest.mark.parametrize(
    ("plan", "added", "hint"),
    [
        ({"block": {"quantity": "400", "price": "13847"}, **BY_USE}, {}, "flat sum instead"),
        ({"basic": {"per_contract": "1446"}}, {"kind": "levy"}, "would come to 0"),
        ({"basic": {"per_contract": "858", "per_day": True}, **BY_USE}, {}, "looks like a month"),
        (BY_USE, {"kind": "spot", "area": "tokyo"}, "on top of its own prices"),
        (BY_USE, {"kind": "per_bill", "price": "926"}, "never prorated"),
    ],
)
def test_a_setting_that_would_do_the_wrong_thing_gets_a_hint(plan, added, hint):
    [content] = Terms.of(revision(plan, adjustments={"added": added} if added else {})).revisions
    assert hint in " ".join(map(str, cautions(content, None)))
