import hashlib
from datetime import date
from decimal import Decimal

import pytest
from django.core.management import CommandError
from django.db import connection
from django.test.utils import CaptureQueriesContext

from audit.models import Event
from customers.half_hours import unpack
from customers.models import Contract, Customer, IntervalDay, Reading, Supply
from customers.operations.contract_import import ContractImport
from customers.operations.reading_import import ReadingImport
from customers.operations.readings import push_readings
from tabular.messages import Refused
from tabular.problems import WrongRows
from tariffs.models import Provider
from tests.imports.office import CONTRACT_HEADER, CONTRACTS, POINT, READING_HEADER, READINGS

C1 = CONTRACTS.splitlines()[1]
SLOTS = "contract,date,slot,kwh\n"


def wrong(take, kind, content):
    with pytest.raises(WrongRows) as caught:
        take(kind, content)
    (problem,) = caught.value.problems
    return problem.row, problem.column, str(problem.cause)


@pytest.fixture(params=[1, 1000], ids=["a row a batch", "one batch"])
def _any_batch_size(request, monkeypatch):
    for work in (ContractImport, ReadingImport):
        monkeypatch.setattr(work, "batch_size", request.param)


def test_the_command_counts_records_and_can_be_repeated(contracts, command, saved):
    file = saved(READINGS, "july.csv")
    assert "2 new" in command("import_data", "readings", file, "--dry-run")
    assert not Reading.objects.exists()
    assert command("import_data", "readings", file) == "2 new, 0 changed, 0 unchanged\n"
    assert command("import_data", "readings", file) == "0 new, 0 changed, 2 unchanged\n"
    digest = hashlib.sha256(file.read_bytes()).hexdigest()
    assert Event.objects.get(kind="customers.reading").reason == f"july.csv (SHA-256 {digest})"


def test_the_command_names_the_file_row_column_and_cause(contracts, command, saved):
    file = saved(READINGS + "C9,2023-06-05,2023-07-04,1\n", "july.csv")
    with pytest.raises(CommandError, match=r"july.csv: Row 4, column “contract”: There is no con"):
        command("import_data", "readings", file)
    with pytest.raises(CommandError, match="cannot be opened"):
        command("import_data", "readings", file.with_name("absent.csv"))


@pytest.mark.usefixtures("_any_batch_size")
@pytest.mark.parametrize(
    ("row", "column", "cause"),
    [
        ("C2,2023-06-05,2023-07-04,-1", "quantity", "negative"),
        ("C2,2023-06-05,2023-06-04,1", "to", "before the start"),
        ("C2,2023-06-05,2032-07-04,1", "to", "400 days"),
        ("C2,2023-02-30,2023-03-04,1", "from", "no such date"),
        ("C1,2023-08-04,2023-09-04,1", "from", "overlaps"),
        ("C1,2023-07-05,2023-08-04,261", "from", "An earlier row"),
    ],
)
def test_one_wrong_reading_refuses_the_file(contracts, take, row, column, cause):
    number, heading, said = wrong(take, "readings", READINGS + row)
    assert (number, heading, cause in said) == (4, column, True), said
    assert not Reading.objects.exists()


@pytest.mark.parametrize(
    ("old", "new", "column", "cause"),
    [
        ("30A", "25A", "size", "25"),
        ("30A", "", "size", "size"),
        (",b,", ",z,", "contract_type", "no contract type “z”"),
        ("jcom-tokyo-home", "none", "terms", "no terms “none”"),
        ("jcom-tokyo,", "none,", "provider", "no provider “none”"),
        ("jcom-tokyo,", "sample-gas,", "provider", "does not offer"),
        (POINT, "1" * 17, "supply_point", "has 22"),
        ("05,,", "05,2022-01-01,", "end", "before the start"),
        ("太郎", "次郎", "name", "another name"),
    ],
)
def test_one_wrong_contract_refuses_the_file(tariffs, take, old, new, column, cause):
    row = C1.replace("C1", "C3").replace(old, new)
    number, heading, said = wrong(take, "contracts", CONTRACTS + row)
    assert (number, heading, cause in said) == (5, column, True), said
    assert not any(each.objects.exists() for each in (Customer, Contract, Supply))


@pytest.mark.usefixtures("_any_batch_size")
def test_a_boundary_between_readings_moves_in_either_row_order(readings, take, announced):
    moved = "C1,2023-06-05,2023-07-09,1300\nC1,2023-07-05,2023-08-04,260\n"
    assert "overlaps" in wrong(take, "readings", READING_HEADER + moved)[2]
    announced.clear()
    split = "C1,2023-07-20,2023-08-04,160\nC1,2023-07-05,2023-07-19,100\n"
    assert take("readings", READING_HEADER + split) == (1, 1, 0)
    assert announced == [Reading.objects.get(quantity=100).pk]


def test_a_column_that_a_file_lacks_is_left_alone(contracts, take):
    take("readings", "contract,from,to,quantity,demand\nC1,2023-06-05,2023-07-04,1,7\n")
    assert take("readings", READINGS) == (1, 1, 0)
    assert Reading.objects.get(quantity=1234).demand == 7


@pytest.mark.usefixtures("_any_batch_size")
def test_a_change_of_size_is_a_later_row_and_a_mistyped_start_is_not(readings, take, announced):
    assert take("contracts", CONTRACTS) == (0, 0, 3)
    later = C1.replace("2023-01-05", "2023-07-20")
    assert "overlaps" in wrong(take, "contracts", CONTRACT_HEADER + later)[2]
    assert take("contracts", CONTRACTS + later.replace("30A", "40A")) == (1, 0, 3)
    assert announced == [Reading.objects.get(quantity=260).pk]


def test_a_new_name_is_recorded_and_prices_nothing_again(readings, take, announced):
    take("contracts", CONTRACTS.replace("太郎", "次郎"))
    assert announced == []
    assert Event.objects.get(kind="customers.customer").changes[0]["new"] == "見本\u3000次郎"


def test_a_providers_push_cannot_reach_another_providers_contract(contracts):
    row = {
        "contract": "C1",
        "from": date(2023, 6, 5),
        "to": date(2023, 7, 4),
        "quantity": Decimal(1),
    }
    own, other = (Provider.objects.get(code=code).pk for code in ("jcom-tokyo", "sample-gas"))
    with pytest.raises(WrongRows, match="no contract “C1”"):
        push_readings([row], provider_id=other, origin="API")
    assert push_readings([row], provider_id=own, origin="API")[0].new == 1


def test_queries_do_not_grow_with_the_rows_of_a_batch(tariffs, take):
    def count_queries(numbers):
        rows = (C1.replace("C1,K1", f"C{n},K{n}").replace(POINT, f"03{n:020}") for n in numbers)
        contracts = "\n".join(rows)
        readings = "".join(f"C{n},2023-06-05,2023-07-04,{n}\n" for n in numbers)
        with CaptureQueriesContext(connection) as queries:
            take("contracts", CONTRACT_HEADER + contracts)
            assert take("readings", READING_HEADER + readings) == (len(numbers), 0, 0)
        return len(queries)

    assert count_queries(range(10)) >= count_queries(range(10, 1010))


def test_half_hours_are_the_same_by_slot_or_by_day(contracts, take):
    values = [f"0.{slot:03}" for slot in range(1, 49)]
    by_slot = "".join(f"C1,2023-07-05,{slot},{each}\n" for slot, each in enumerate(values, 1))
    assert take("intervals", SLOTS + by_slot) == (48, 0, 0)
    assert unpack(IntervalDay.objects.get().watt_hours) == tuple(range(1, 49))
    times = [f"{half // 2}:{half % 2 * 30:02}" for half in range(49)]
    for headings in (map(str, range(1, 49)), times[:48], times[1:]):
        by_day = f"契約番号,日付,{','.join(headings)}\nC1,2023/7/5,{','.join(values)}\n"
        assert take("intervals", by_day) == (0, 0, 1)


def test_a_corrected_half_hour_reaches_only_its_reading(readings, take, announced):
    take("intervals", f"{SLOTS}C1,2023-07-05,1,0.5\nC1,2023-07-05,2,0.5\n")
    assert take("intervals", f"{SLOTS}C1,2023-07-05,1,0.6\nC1,2023-07-05,2,\n") == (0, 1, 1)
    assert unpack(IntervalDay.objects.get().watt_hours)[:3] == (600, 500, -1)
    assert announced == [Reading.objects.get(quantity=260).pk] * 2


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("C1,2023-07-05,49,1", "1–48"),
        ("C1,2023-07-05,2,-1", "negative"),
        ("C1,2023-07-05,2,0.0001", "three decimals"),
        ("C1,2023-07-05,1,2", "An earlier row"),
        ("G1,2023-07-05,1,1", "not an electricity contract"),
    ],
)
def test_one_wrong_half_hour_refuses_the_file(contracts, take, row, cause):
    with pytest.raises(Refused, match=f"Row 3.*{cause}"):
        take("intervals", f"{SLOTS}C1,2023-07-05,1,1\n{row}\n")
    assert not IntervalDay.objects.exists()
