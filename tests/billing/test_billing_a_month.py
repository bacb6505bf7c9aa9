import csv
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal

import pytest
from django.core.management import CommandError
from django.db import connection
from django.test.utils import CaptureQueriesContext

from billing.models import Bill, BillingException, Run, Schedule
from billing.operations.runs import start_billing, start_scheduled
from billing.queries import figures
from tests.office import JULY, JUNE, JUNE_TOTAL, contract, reading
from tests.paths import EXAMPLES, ROOT


def test_the_worked_bills_of_the_five_notices_come_out_to_the_yen(bare_office):
    office = bare_office.open(*(p.stem for p in EXAMPLES.glob("*.yaml")), months=("2017-10", JUNE))
    providers = {
        "jcom-tokyo-home": "jcom-tokyo",
        "jcom-kansai-home": "jcom-west",
        "jcom-chugoku-home": "cablenet-shimonoseki",
        "enex-kansai": "enex-life",
        "eco-boiler": "sample-gas",
    }
    with (ROOT / "tests/data/worked-bills.csv").open() as file:
        cases = {f"W{index}": row for index, row in enumerate(csv.DictReader(file))}
    contracts = [
        contract(
            number,
            **{name: row[name] for name in ("terms", "contract_type", "size")},
            provider=providers[row["terms"]],
            start=row["supplied_from"],
            reading_day="",
        )
        for number, row in cases.items()
    ]
    office.take("contracts", *contracts)
    office.take(
        "readings",
        *(
            reading(n, row["quantity"], start=row["from"], end=row["to"])
            for n, row in cases.items()
        ),
    )
    bills = []
    for month in {row["month"] for row in cases.values()}:
        office.bill_and_issue(month)
        bills += office.bills(month)

    assert {bill["contract"]: (bill["total"], bill["tax"]) for bill in bills} == {
        number: (int(row["total"]), int(row["tax"])) for number, row in cases.items()
    }
    for bill in bills:
        assert sum(Decimal(line["amount"]) for line in bill["lines"]) == bill["total"]
    assert f"{len(cases)} issued bills recomputed, 0 differ" in office.run("verify_bills")


def test_a_run_says_what_is_billed_held_and_awaited(office):
    office.take("contracts", *map(contract, ("A", "NO-QUANTITY", "UNREAD")))
    office.take("readings", reading("A"), reading("NO-QUANTITY", ""))

    report = office.bill()

    assert "1 billed, 0 corrected, 0 cancelled, 0 unchanged, 1 held" in report
    assert "Held: NO-QUANTITY" in report
    assert "Awaiting a reading: UNREAD" in report
    assert office.standing() == {"A": (1, "draft", JUNE_TOTAL)}
    assert "0 billed, 0 corrected, 0 cancelled, 1 unchanged, 1 held" in office.bill()


def test_a_missing_price_holds_the_bill_until_it_is_entered(office):
    office.customers("A", months=["2023-05"])
    assert "1 held" in office.bill("2023-05")
    assert office.bills("2023-05") == []

    window = {"commodity": "electricity", "from": "2022-12", "to": "2023-02"}
    office.take("fuel-prices", window | {"lng": 117760})

    assert office.standing("2023-05") == {"A": (1, "draft", JUNE_TOTAL)}
    assert not BillingException.objects.filter(kind="held").exists()


def test_a_month_without_readings_is_no_error(office):
    assert "0 billed" in office.bill("2030-01")
    assert "issued 0 bills" in office.issue("2030-01")


def test_an_unknown_provider_is_refused(office):
    with pytest.raises(CommandError, match="no provider “nobody”"):
        office.run("run_billing", JUNE, "--provider", "nobody")
    assert not Run.objects.exists()


def test_a_run_for_one_provider_leaves_the_others(office):
    office.take("contracts", contract("A"), contract("B", provider="jcom-chiba"))
    office.take("readings", reading("A"), reading("B"))
    office.run("run_billing", JUNE, "--provider", "jcom-chiba")
    assert list(office.standing()) == ["B"]

    office.bill()
    office.issue(JUNE, "--provider", "jcom-tokyo")
    assert [bill["status"] for bill in office.bills()] == ["issued", "draft"]


def test_one_contract_that_breaks_the_calculation_stops_no_other(office, monkeypatch):
    office.take("contracts", contract("A"), contract("B"))
    office.take("readings", reading("A"), reading("B", 13))
    prepare = figures.prepare
    with monkeypatch.context() as broken:
        broken.setattr(
            figures, "prepare", lambda r, *rest: 1 / (r.quantity - 13) and prepare(r, *rest)
        )
        assert "Held: B" in office.bill()
        assert list(office.standing()) == ["A"]

    assert "1 billed" in office.bill()


def test_two_runs_queued_at_once_make_one_bill_a_reading(office):
    office.customers("A", "B")
    runs = [start_billing(date(2023, 6, 1)) for _ in range(2)]
    office.settle()
    assert Bill.objects.count() == 2
    assert [Run.objects.get(pk=run.pk).state for run in runs] == ["done", "done"]


def test_a_contract_that_ends_after_the_run_was_queued_is_billed_once_for_each_day(office):
    office.customers("A")
    start_billing(date(2023, 6, 1))
    office.run("import_data", "contracts", office.table([contract(end="2023-05-24")]))
    office.take("readings", reading(quantity=100, end="2023-05-24"))
    office.bill()
    assert [(bill["from"], bill["to"]) for bill in office.bills()] == [("2023-05-10", "2023-05-24")]


def test_a_regular_and_a_final_bill_can_share_a_month(office):
    office.take("contracts", contract(end="2023-06-19", reading_day=""))
    office.take("readings", reading(), reading(quantity=80, start="2023-06-10", end="2023-06-19"))
    office.bill_and_issue()
    bills = office.bills()
    assert [bill["to"] for bill in bills] == ["2023-06-09", "2023-06-19"]
    assert len({bill["number"] for bill in bills}) == 2


def test_a_last_reading_that_comes_after_the_contract_ended_is_billed(office):
    office.take("contracts", contract(end="2023-06-19"))
    assert "Awaiting a reading: A" in office.bill(JULY)
    office.take("readings", reading(quantity=80, start="2023-06-10", end="2023-06-19"))
    assert [bill["to"] for bill in office.bills(JULY)] == ["2023-06-19"]
    assert "0 awaiting" in office.bill("2023-08")


@pytest.mark.parametrize("month", ["2023-03", "2023-04", JUNE])
def test_whatever_the_reading_day_a_contract_is_billed_or_awaited(office, month):
    def read_on(day, months_back):
        first = date.fromisoformat(f"{month}-01")
        first = first.replace(month=first.month - months_back)
        return min(first + timedelta(day - 1), first.replace(month=first.month + 1) - timedelta(1))

    days = range(1, 32)
    office.take("contracts", *(contract(f"D{day:02}", reading_day=day) for day in days))
    office.take(
        "readings",
        *(
            reading(f"D{day:02}", start=read_on(day, 1), end=read_on(day, 0) - timedelta(1))
            for day in days[::2]
        ),
    )
    report = office.bill(month)
    assert sorted(office.standing(month)) == [f"D{day:02}" for day in days[::2]]
    assert report.splitlines()[-1].endswith(", ".join(f"D{day:02}" for day in days[1::2]))


@pytest.mark.parametrize("at", [time(0, 30), time(9, 30)])
def test_a_schedule_on_the_first_bills_that_month_in_japan_once(office, at):
    office.customers("A", months=[JULY])
    due = datetime.fromisoformat(f"2023-07-01T{at}+09:00").astimezone(UTC)
    Schedule.objects.create(day=1, time=at, checked_at=due - timedelta(days=3))

    for minutes in (-1, 0, 1):
        start_scheduled(due + timedelta(minutes=minutes))
        assert Run.objects.count() == (minutes >= 0)
    office.settle()

    assert [(bill["month"], bill["to"]) for bill in office.bills(JULY)] == [(JULY, "2023-07-09")]


def test_queries_grow_with_chunks_and_not_with_contracts(office, settings):
    settings.CHUNK_SIZE = 10**9

    def queries(numbers):
        office.customers(*numbers)
        with CaptureQueriesContext(connection) as captured:
            office.bill_and_issue()
            office.bills()
        return len(captured)

    queries(["FIRST"])  # stores the month's price sheet
    assert queries([f"A{n}" for n in range(3)]) == queries([f"B{n}" for n in range(300)])
