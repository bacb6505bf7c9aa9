import pytest
from django.core.management import CommandError

from audit.models import Event
from billing.models import Move
from customers.models import Contract, Supply
from foundation.admin import admin_url
from tariffs.models import Closure
from tariffs.queries.revisions import terms_by_code
from tests.changes.conftest import HOME, revise, rows_in
from tests.office import JULY, JUNE, contract, reading
from tests.replaying import replayed

NEW = {"name": "新B", "basic": {"by_ampere": {"30": "900"}}, "tiers": [{"price": "25"}]}


@pytest.fixture
@replayed
def plans(office):
    revise({"contract_types.n": NEW}, day="2023-05-01")
    office.take(
        "contracts", contract("A"), contract("B", size="40A"), contract("E", end="2023-12-31")
    )
    office.take("readings", reading("A"), reading("A", of=JULY))
    return office


def move(office, *options, day="2023-06-10"):
    printed = office.run("move_contracts", HOME, "b", "--to", "n", "--from", day, *options)
    office.warnings = office.run.stderr
    office.settle()
    return printed


def periods(number):
    rows = Supply.objects.filter(contract__number=number)
    return [
        (str(each.start_date), each.end_date and str(each.end_date), each.contract_type)
        for each in rows
    ]


def test_a_dry_run_gives_each_cost_and_those_that_cannot_move(plans, tmp_path):
    move(plans, "--dry-run", "--output", tmp_path / "o.csv")
    rows = {row["contract"]: row for row in rows_in(tmp_path / "o.csv")}
    assert {number: row["status"] for number, row in rows.items()} == {
        "A": "ready",
        "B": "stuck",
        "E": "ready",
    }
    assert rows["A"]["difference"] == "449"  # 900 + 260 × 25, for 858 + 6,092.80
    assert "no price for 40A" in plans.warnings
    assert Supply.objects.count() == 3


def test_a_move_keeps_each_end_reprices_drafts_and_can_be_repeated(plans):
    plans.bill(JULY)
    move(plans, "--reason", "受付終了")
    assert periods("A") == [("2015-01-01", None, "b"), ("2023-06-10", None, "n")]
    assert periods("E") == [("2015-01-01", None, "b"), ("2023-06-10", "2023-12-31", "n")]
    assert periods("B") == [("2015-01-01", None, "b")]
    assert plans.bills(JULY)[0]["contract_type"] == "n"
    event = Event.objects.filter(kind="customers.supply", action="created").first()
    assert "受付終了" in event.reason
    assert "move_contracts" in event.actor

    assert move(plans).startswith("0 moved, 1 cannot")
    assert Supply.objects.count() == 5


def test_a_later_period_on_the_old_plan_moves_too(plans):
    plans.take("contracts", contract("A", start="2024-01-01", customer="NEXT"))
    move(plans)
    assert [each[2] for each in periods("A")] == ["b", "n", "n"]


@pytest.mark.parametrize(
    ("day", "read", "unread"),
    [
        ("2023-06-01", "2023-06-10", "2023-06-10"),
        ("2023-06-10", "2023-06-10", "2023-06-10"),
        ("2023-08-11", "2023-09-10", "2023-09-10"),
    ],
)
def test_from_the_next_reading_no_bill_is_split(plans, day, read, unread):
    move(plans, "--at-next-reading", day=day)
    assert (periods("A")[1][0], periods("E")[1][0]) == (read, unread)


def test_it_is_undone_exactly_unless_a_contract_was_changed_since(plans):
    plans.bill_and_issue(JUNE)
    plans.bill(JULY)
    before = {number: periods(number) for number in "ABE"}, plans.standing(JULY)
    move(plans)
    assert move(plans, "--undo").startswith("2 moved back, 0 stay")
    assert ({number: periods(number) for number in "ABE"}, plans.standing(JULY)) == before

    move(plans)
    plans.take("contracts", contract("A", start="2023-06-10", end="2024-01-31", contract_type="n"))
    assert move(plans, "--undo").startswith("1 moved back, 1 stay")
    assert "changed since the move" in plans.warnings


def test_it_cannot_be_undone_once_billed(plans):
    move(plans)
    plans.bill_and_issue(JULY)
    with pytest.raises(CommandError, match="billed on the new plan: 1"):
        move(plans, "--undo")
    assert len(periods("E")) == 2


def test_nobody_moves_to_a_plan_that_is_only_drafted(office):
    revise({"contract_types.n": NEW}, day="2023-05-01", publish=False)
    with pytest.raises(CommandError, match="no contract type “n”"):
        move(office)


def test_a_closed_plan_keeps_its_customers_and_takes_no_new_one(plans, operator):
    plan = f"{terms_by_code(HOME).pk}:b"
    operator.open(Closure, "add").save(plan=plan, closed_from="2023-08-01")
    plans.take("contracts", contract("A", start="2023-09-01", size="40A"), contract("OLD"))
    for newcomer in (
        contract("N", start="2023-08-01"),
        contract("A", start="2024-01-01", customer="X"),
    ):
        with pytest.raises(CommandError, match="no new customers from 2023-08-01"):
            plans.take("contracts", newcomer)


def test_staff_preview_move_and_undo_on_pages(plans, operator):
    terms = terms_by_code(HOME).pk
    asked = {"plan": f"{terms}:b", "to_plan": f"{terms}:n", "day": "2023-06-10", "reason": "見本"}
    operator.open(Move, "add").save(asked)
    for button, rows in (("make", 5), ("undo", 3)):
        plans.settle()
        page = operator.open(Move.objects.first())
        assert "no price for 40A" in page.follow("cannot move").text
        operator.client.post(admin_url(Move.objects.first(), button))
        plans.settle()
        assert Supply.objects.count() == rows


def test_a_plans_contracts_are_exported_in_the_layout_that_imports(plans, operator, tmp_path):
    plans.take(
        "contracts", contract("A", name="=見本", signed_on="2014-12-20", site_address="見本町1")
    )
    move(plans)
    answer = operator.client.get(
        admin_url(Contract, "export"), {"plan": f"{terms_by_code(HOME).pk}:n"}
    )
    (path := tmp_path / "c.csv").write_bytes(answer.getvalue())
    assert [(row["contract"], row["site_address"]) for row in rows_in(path)] == [
        ("A", "見本町1")
    ] * 2
    assert plans.run("import_data", "contracts", path).startswith("0 new, 0 changed, 2 unchanged")


def test_a_value_that_starts_with_the_move_is_no_obstacle(office):
    own = NEW | {"tiers": [{"price": "contract.energy"}]}
    revise({"values.energy": {"name": "単価"}, "contract_types.n": own}, day="2023-05-01")
    office.customers("A", "LACKING")
    office.take(
        "contract-values", {"contract": "A", "code": "energy", "from": "2023-06-10", "value": 25}
    )
    assert move(office).startswith("1 moved, 1 cannot")


def test_nobody_moves_into_a_bill_that_the_old_revision_prices(office):
    changeover = {"by": "billing_month", "first_month": "2023-07"}
    revise({"contract_types.n": NEW, "changeover": changeover}, day="2023-06-01")
    office.customers("A")
    office.take("contracts", contract("UNREAD"))
    assert move(office, day="2023-06-01").startswith("0 moved, 2 cannot")
    assert move(office, "--at-next-reading", day="2023-06-01").startswith("2 moved")


def test_nobody_joins_a_plan_that_is_closed_by_their_next_reading(plans):
    Closure.objects.create(terms=terms_by_code(HOME), contract_type="n", closed_from="2023-06-05")
    assert move(plans, "--at-next-reading", day="2023-06-01").startswith("0 moved")


def test_a_meter_that_was_read_early_moves_at_the_reading_after(plans):
    plans.take("readings", reading("E", end="2023-06-07"))
    move(plans, "--at-next-reading", day="2023-06-09")
    assert periods("E")[1][0] == "2023-07-10"


def test_a_move_and_its_undoing_in_several_chunks(plans, settings):
    settings.CHUNK_SIZE = 1
    assert move(plans).startswith("2 moved, 1 cannot")
    assert move(plans, "--undo").startswith("2 moved back")
    assert Supply.objects.count() == 3


def test_a_plan_by_the_half_hour_takes_nobody_without_half_hours(office):
    spot = {"kind": "spot", "area": "tokyo", "only": ["n"]}
    revise({"contract_types.n": {"name": "市場"}, "adjustments.spot": spot}, day="2023-05-01")
    office.customers("A")
    assert move(office).startswith("0 moved, 1 cannot")
    assert "failed" not in office.warnings


def test_a_plan_by_demand_takes_one_whose_reading_has_it(office):
    own = NEW | {"basic": {"per_kw": "1000", "by_demand": True}}
    revise({"contract_types.n": own}, day="2023-05-01")
    office.take("contracts", contract("A", start="2023-05-10", contract_type="c", size="8kVA"))
    office.take("readings", reading("A", demand=7))
    asked = (HOME, "c", "--to", "n", "--from", "2023-06-10", "--dry-run")
    assert office.run("move_contracts", *asked).startswith("1 moved"), office.run.stderr
