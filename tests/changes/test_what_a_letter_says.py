"""Changes that are easy to state wrongly, or not at all."""

from datetime import date

import pdfplumber
import pytest

from papers.letters.duties import publicity_of
from tests.changes.conftest import APRIL, HOME, revise
from tests.office import contract

EARLIER = "2023-06-01"
RENT = {
    "values.lamps": {"name": "灯数", "default": "1"},
    "adjustments.rent": {"kind": "per_value", "value": "lamps", "price": "100"},
}


def test_a_new_default_for_a_contracts_value_affects_it(write):
    revise(RENT, day=EARLIER)
    revise({"values.lamps.default": "3"})
    row = write()["A"]
    assert (row["status"], row["before"], row["after"]) == ("post", "10797", "10997")
    assert "灯数" in row["words"]


def test_the_example_has_the_contracts_values_as_they_are_around_the_change(office, write):
    revise(RENT, day=EARLIER)
    revise({"adjustments.rent.price": "110"})
    lamps = {"contract": "A", "code": "lamps"}
    office.take(
        "contract-values",
        lamps | {"from": "2030-01-01", "value": 2},
        lamps | {"from": APRIL, "value": 5},
    )
    row = write()["A"]
    assert (row["before"], row["after"]) == ("10897", "11247")


def test_two_charges_of_one_name_are_both_stated(write):
    own = {"kind": "per_unit", "price": "1.11"}
    revise({"adjustments.x": own, "adjustments.y": own | {"price": "2.22"}}, day=EARLIER)
    revise({"adjustments.x.price": "1.55"})
    assert "1.11円→1.55円" in write()["A"]["words"]


def test_the_same_figure_without_tax_is_stated_as_a_change(write):
    revise({"tax.prices": "excluded"})
    assert "286.00円（税込）→286.00円（税抜）" in write()["A"]["words"]


def test_a_market_rule_is_described_with_its_dead_band_and_multiplier(write):
    market = {"kind": "market", "area": "tokyo", "base_price": "6", "upper_base_price": "10"}
    revise({"adjustments.market": market | {"multiplier": "1.2", "coefficient": "1.1"}})
    assert "その1.2倍が基準の10.00円を上回ると高く、6.00円を下回ると安く" in write()["A"]["words"]


def test_an_adjustment_that_becomes_an_option_ends_for_those_without_it(write):
    revise({"adjustments.fuel.option": "linked"})
    assert "燃料費調整は、なくなります" in write()["A"]["words"]


def test_a_household_that_the_change_misses_is_no_example(office, write):
    office.take("contracts", contract("BIG", size="60A"))
    revise({"contract_types.b.basic.by_ampere.60": "2000"})
    assert "変わりません" not in write()["BIG"]["words"]


def test_a_household_is_no_example_of_a_plan_with_an_option(office, write):
    green = {"kind": "per_unit", "option": "green", "price": "1"}
    revise({"adjustments.green": green}, day=EARLIER)
    office.take("contracts", contract("GREEN", options="green"))
    revise({"adjustments.green.price": "9", "contract_types.b.tiers.1.price": "19"})
    assert "安くなります。実際" not in write()["GREEN"]["words"]


def test_a_dearer_transitional_measure_must_be_made_public(office):
    span = {"from": APRIL, "to": "2040-04-30"}
    fee = {"fee": {"kind": "per_bill", "price": "500"}}
    revision = revise(
        {
            "transitional": [
                {"supplied_by": "2040-03-31", "first_obligation": span, "adjustments": fee}
            ]
        }
    )
    assert publicity_of(revision, date(2040, 1, 1)).warning


def test_a_new_fuel_cap_needs_no_warning(office):
    revision = revise({"adjustments.fuel.cap": "130000"})
    assert publicity_of(revision, date(2040, 1, 1)).warning is None


LONG = "この条文は、紙面に収まらないほど長い見本です。"


@pytest.mark.parametrize(
    "changes",
    [
        {"clauses.long": {"number": "1", "title": "長い条", "text": LONG * 300}},
        {
            "clauses.long": {
                "number": "1",
                "title": "表",
                "text": f"| 甲 | {LONG * 120} |\n| 乙 | 末 |",
            }
        },
        {
            f"clauses.c{n}": {
                "number": str(n),
                "title": "長い題" * 40,
                "text": f"(1) {LONG}\nイ {LONG}",
            }
            for n in range(1, 101)
        },
    ],
    ids=["one paragraph", "one cell", "a hundred articles"],
)
@pytest.mark.slow
def test_a_long_change_is_printed_whole_and_within_the_margins(office, write, changes):
    office.take("customers", {"customer": "C-A", "short_form_withdrawn": "2021-01-01"})
    standing = "\n".join([LONG * 8] * 10)
    office.take("providers", {"provider": "jcom-tokyo", "standing_text": standing})
    revise(changes | {"reason": LONG * 8})
    row = write(terms=HOME)["A"]
    given = sum(each["text"].count("紙") for each in changes.values())
    assert row["words"].count("紙") == given + 88
    with pdfplumber.open(write.folder / row["file"]) as pdf:
        letters = [each for page in pdf.pages for each in page.chars]
    assert min(each["x0"] for each in letters) > 56
    assert max(each["bottom"] for each in letters) < 820
