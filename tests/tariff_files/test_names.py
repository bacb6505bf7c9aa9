"""KnownSeries and options go by their names, wherever staff or customers read them."""

import pytest
from django.core.management import CommandError

from billing.models import Bill
from customers.models import Contract, Supply
from tariffs.cautions import cautions
from tariffs.models import Closure, MonthlyPrice, Revision
from tariffs.queries.revisions import content
from tariffs.queries.series import KnownSeries
from tests.changes.conftest import HOME, revise
from tests.desk.visitor import Visitor
from tests.office import JUNE, contract, reading

PAPER = {"kind": "per_bill", "name": "発行手数料", "price": "110", "option": "opt_paper"}
OWN = {"kind": "published", "name": "独自調整", "series": "own_series"}


def with_adjustments(**adjustments):
    return revise({f"adjustments.{key}": each for key, each in adjustments.items()}, "2023-05-01")


@pytest.mark.parametrize(
    ("option", "series"),
    [(None, None), ("紙の請求書", "独自調整・低圧")],
    ids=["fallback", "stated"],
)
def test_no_page_shows_a_code(office, admin_user, option, series):
    revision = with_adjustments(
        paper=PAPER | ({"option_name": option} if option else {}),
        own=OWN | ({"series_name": series} if series else {}),
    )
    option, series = option or "発行手数料", series or "独自調整"
    office.take("contracts", contract(options="opt_paper"))
    office.take("readings", reading())
    office.bill()
    assert f"“{series}” for {JUNE}" in office.exceptions()[0]["message"]

    office.take("monthly-prices", {"単価区分": series, "from": JUNE, "to": JUNE, "price": 1})
    office.bill_and_issue()
    price, staff = MonthlyPrice.objects.get(series="own_series"), Visitor(admin_user)
    for page, names in (
        (staff.open(revision, "text"), (f"付帯契約「{option}」", f"単価区分「{series}」")),
        (staff.open(Bill.objects.get()), (series, "値引き・低圧")),
        (staff.open(Contract, "changelist"), (f"従量B 30A {option}",)),
        (staff.open(MonthlyPrice, "changelist"), (series, "値引き・低圧")),
        (staff.open(price), (series,)),
    ):
        assert [name for name in names if name not in page.text] == []
        assert [code for code in ("opt_paper", "own_series", "subsidy_") if code in page.text] == []


def test_naming_a_series_corrects_no_bill(office):
    office.customers("A")
    office.bill_and_issue()
    office.amend("series: subsidy_low", "series: subsidy_low, series_name: 激変緩和")
    office.bill()
    assert Bill.objects.count() == 1
    assert KnownSeries().name_of("subsidy_low") == "激変緩和"
    office.run("verify_bills")


def test_two_series_of_one_name_are_told_apart(office):
    with_adjustments(one=OWN, two=OWN | {"series": "other"})
    assert KnownSeries().choices()["other"] == "独自調整 (other)"
    with pytest.raises(CommandError):
        office.take("monthly-prices", {"系列": "独自調整", "from": JUNE, "to": JUNE, "price": 1})


def test_another_code_under_the_same_name_is_a_caution(office):
    before = content(with_adjustments(own=OWN))
    after = content(revise({"adjustments.own.series": "other"}))
    assert any("other in place of own_series" in str(each) for each in cautions(after, before))


def test_a_name_without_a_code_is_refused(office):
    with pytest.raises(CommandError, match="option_name: A name needs a code"):
        office.amend("kind: levy", "kind: levy, option_name: 見本")


def test_the_contract_form_ticks_options_and_keeps_an_unknown_one(office, admin_user, staff):
    with_adjustments(paper=PAPER)
    office.take("contracts", contract(オプション="legacy"))
    page = Visitor(admin_user).open(Contract.objects.get())
    assert page.texts("//div[@id='id_supplies-0-options']//label") == ["legacy", "発行手数料"]
    page.save(supplies={0: {"options": ["opt_paper", "legacy"]}})
    assert Supply.objects.get().options == "legacy opt_paper"
    assert (
        "従量B 30A legacy 発行手数料" in Visitor(staff("viewer")).open(Contract.objects.get()).text
    )


def test_a_closed_plan_goes_by_its_name(office):
    terms = Revision.objects.filter(terms__code=HOME).first().terms
    assert str(Closure(terms=terms, contract_type="b")) == f"従量B（{terms.name}）"
