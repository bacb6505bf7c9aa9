import pytest
from django.core.management import CommandError

from customers.models import IntervalDay, Reading
from imports.operations import import_file
from tests.imports.grid import POINT, STRANGER
from tests.office import JULY, contract, paid, reading


def at(point=POINT, **row):
    named = reading(**row)
    del named["contract"]
    return {"supply_point": point} | named


def owners(model):
    return list(model.objects.order_by("pk").values_list("contract__number", flat=True))


def moved(office, last, first):
    office.take(
        "contracts", contract("A", end=last), contract("B", supply_point=POINT, start=first)
    )


def test_each_row_goes_to_the_contract_of_its_days(office):
    moved(office, "2023-06-09", "2023-06-10")
    office.take("readings", at(), at(STRANGER), at(of=JULY))
    assert f"supply point {STRANGER}" in office.run.stderr
    days = [(POINT, "2023-06-09"), (STRANGER, "2023-06-09"), (POINT, "2023-06-10")]
    rows = ({"供給地点特定番号": p, "date": day, "slot": 1, "kwh": 1} for p, day in days)
    office.take("intervals", *rows)
    assert f"supply point {STRANGER}" in office.run.stderr
    assert owners(Reading) == owners(IntervalDay) == ["A", "B"]


def test_days_on_two_contracts_are_the_newcomers_unless_they_began_together(office):
    moved(office, "", "2023-06-10")
    office.take("readings", at(of=JULY))
    assert "goes to the later one, B" in office.run.stderr
    office.take("contracts", contract("C", supply_point=POINT))
    office.take("readings", at())
    assert ("from the same day" in office.run.stderr, owners(Reading)) == (True, ["B"])


def test_a_quantity_across_two_contracts_is_held_and_not_shared_by_guess(office):
    moved(office, "2023-05-24", "2023-05-25")
    office.take("readings", at())
    assert "cannot be divided" in office.run.stderr
    office.bill_and_issue()
    assert paid() == {}
    assert ("held", "A", "2023-05-10", "2023-06-09") in office.listed()


def test_a_period_without_a_quantity_is_divided_between_them(office):
    moved(office, "2023-05-24", "2023-05-25")
    office.take("readings", at(quantity=""))
    rows = Reading.objects.order_by("pk")
    assert [(e.end_date.day, e.full_days) for e in rows] == [(24, 31), (9, 31)]


def test_the_same_file_adds_what_had_no_contract_and_undoes_nothing(office):
    office.take("contracts", contract("A"))
    file = office.table([at(), at(STRANGER)])
    import_file("readings", file)
    office.take("contracts", contract("B", supply_point=STRANGER))
    assert import_file("readings", file).tally.new == 1
    office.take("readings", at(quantity=250))
    with pytest.raises(CommandError, match="--again"):
        office.run("import_data", "readings", file)


@pytest.mark.parametrize(
    ("number", "point", "cause"),
    [("", "", "Give the contract"), ("", "9.9E+21", "Excel"), ("A", STRANGER, "is at the supply")],
)
def test_a_row_must_say_clearly_whose_it_is(office, number, point, cause):
    office.take("contracts", contract("A"))
    with pytest.raises(CommandError, match=f"Row 2.*{cause}"):
        office.take("readings", reading(number, supply_point=point))
    office.take(
        "readings", reading(supply_point="9.9E+21"), reading("", of=JULY, supply_point=POINT)
    )
    assert owners(Reading) == ["A", "A"]
