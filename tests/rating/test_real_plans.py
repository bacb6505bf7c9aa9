"""Each case of `data/plans.yaml`, from its tariff to its lines."""

from decimal import Decimal

import numpy as np
import pytest

from tabular.dates import read_month
from tabular.yaml_documents import read_yaml
from tariffs.documents.clauses import clauses_of
from tariffs.documents.starting_text import starting_text
from tariffs.documents.wording import parts_of
from tariffs.rating.adjustments.market import Market
from tariffs.rating.demand import Demand
from tariffs.rating.holds import Held
from tariffs.rating.months import count_days
from tariffs.rating.periods import billing_month
from tariffs.rating.pricing import price
from tariffs.rating.readings import DatedValue
from tariffs.rating.validation import parse_revision
from tariffs.rating.values import Commodity
from tests.paths import ROOT

from .terms import Terms, day, revision, series, steady, supply
from .test_random_bills import through_json

CASES = read_yaml((ROOT / "tests/data/plans.yaml").read_bytes())


def terms_of(case):
    commodity = Commodity(case.get("commodity", "electricity"))
    documents = [revision(case["plan"]) | case.get("revision", {})]
    if "revised" in case:
        documents.append(
            documents[0] | {"effective": case["revised"], "changeover": {"by": "days"}}
        )
    return Terms(commodity, [parse_revision(each, commodity) for each in documents], {})


def spot_prices(case):
    def read(area, first, last):
        sen = [
            Decimal(case["spot"]["day" if 16 <= slot < 44 else "night"]) * 100 for slot in range(48)
        ]
        return np.array(sen * count_days(first, last), np.int32)

    return read


def figures(stated):
    return {key: Decimal(figure) for key, figure in stated.items()}


def basis_of(case, bill):
    terms, start, end = terms_of(case), bill.get("from", "2023-05-10"), bill.get("to", "2023-06-09")
    month = billing_month(terms.commodity, day(end))
    terms.prices = series(f"{month:%Y-%m}", **case.get("prices", {}))
    for each in terms.revisions[0].adjustments.values():
        if isinstance(each, Market):
            total = Decimal(int(spot_prices(case)(*each.need(month)[:3]).sum())) / 100
            terms.prices[each.need(month).key] = {"all_day": total, "daytime": Decimal(0)}
    stated = figures({key: bill[key] for key in ("power_factor", "exported") if key in bill})
    options = tuple(bill.get("options", ()))
    return terms.basis(
        start,
        end,
        bill.get("quantity"),
        supply(size=bill.get("size"), start=bill.get("since", "2000-01-01"), options=options),
        **stated,
        is_delayed="delayed" in bill,
        half_hours=steady(start, end, int(bill["watt_hours"])) if "watt_hours" in bill else None,
        registers=figures(bill.get("bands", {})),
        values=[DatedValue(day(start), *each) for each in figures(bill.get("values", {})).items()],
        demands=[
            Demand(day(start), day(end), month, bill.get("demand") and Decimal(bill["demand"]))
        ],
        demand_history={read_month(m): kw for m, kw in figures(bill.get("history", {})).items()},
        spot_prices=spot_prices(case),
    )


@pytest.mark.parametrize("name", CASES)
def test_a_real_plan_gives_its_lines(name):
    case = CASES[name]
    totals = price(basis := basis_of(case, case["bill"]))
    expected = [(kind, Decimal(yen)) for kind, yen in map(str.split, case["lines"].split(", "))]
    assert [(line.kind, line.amount) for line in totals.lines] == expected
    assert totals.total == sum(yen for _, yen in expected)
    assert totals.tax == int(case.get("tax", totals.total * 10 // 110))
    assert all(str(step) for line in totals.lines for step in line.working)
    assert price(through_json(basis)) == totals
    if "published as" in name:
        assert f"{totals.total:,} yen" in name


@pytest.mark.parametrize("name", CASES)
def test_a_real_plan_has_standard_wording_that_an_editor_can_start_from(name):
    content = terms_of(CASES[name]).revisions[0]
    text = "\n".join(clause.text for clause in clauses_of(content))
    assert "contract." not in text
    assert all(each.name in text for each in content.values.values())
    assert all(starting_text(content, path) for path in parts_of(content))


@pytest.mark.parametrize(
    ("name", "key"),
    [
        (name, key)
        for name, case in CASES.items()
        for key in ("values", "demand", "exported", "bands", "watt_hours", "power_factor", "size")
        if key in case["bill"] and not (key == "values" and "default" in str(case["revision"]))
    ],
)
def test_a_missing_input_holds_the_bill(name, key):
    lacking = {each: value for each, value in CASES[name]["bill"].items() if each != key}
    with pytest.raises(Held):
        price(basis_of(CASES[name], lacking))
