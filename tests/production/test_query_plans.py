"""A run's queries handle rows in proportion to their work, by PostgreSQL's own count."""

from contextlib import contextmanager
from datetime import date

import pytest
from django.db import connection

from billing.models import Bill, Chunk, State
from billing.operations.chunks import work_on_next
from billing.operations.runs import start_billing, start_issuing
from tests.office import JULY, JUNE, finish_work, reading

pytestmark = pytest.mark.postgres_only

CONTRACTS = [f"N{each}" for each in range(1500)]


@pytest.fixture
def retailer(office, settings):
    settings.CHUNK_SIZE = 50
    office.customers(*CONTRACTS)
    return office


def analyse():
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")


@contextmanager
def steps_taken():
    """Every step of the plan of every query that reads, as it ran."""
    steps = []

    def explain(execute, sql, params, many, context):
        if " FROM " in sql and sql.startswith(("SELECT", "INSERT")):
            with connection.connection.transaction(force_rollback=True):
                explained = f"EXPLAIN (ANALYZE, TIMING OFF, FORMAT JSON) {sql}"
                steps.extend(
                    within(
                        connection.connection.execute(explained, params).fetchone()[0][0]["Plan"]
                    )
                )
        return execute(sql, params, many, context)

    with connection.execute_wrapper(explain):
        yield steps


def within(step):
    yield step
    for each in step.get("Plans", ()):
        yield from within(each)


def rows_handled(step):
    passed_over = step.get("Rows Removed by Filter", 0) + step.get("Rows Removed by Join Filter", 0)
    return (step["Actual Rows"] + passed_over) * step["Actual Loops"]


def test_a_chunk_reads_only_its_own_contracts_and_customers(retailer):

    for start in (start_billing, start_issuing):
        analyse()
        start(date(2023, 6, 1))
        work_on_next()  # plans the chunks
        with steps_taken() as steps:
            work_on_next()
        assert Chunk.objects.filter(state=State.RUNNING).exists()
        read = [e for e in steps if e.get("Relation Name", "").endswith(("_contract", "_customer"))]
        assert 0 < max(map(rows_handled, read)) <= 2 * 50
        finish_work()
    assert Bill.objects.issued().count() == len(CONTRACTS)


def test_a_price_is_corrected_in_one_pass_though_the_queue_was_empty_when_last_analysed(retailer):
    retailer.bill_and_issue(JUNE)
    analyse()
    retailer.take("readings", *(reading(each, of=JULY) for each in CONTRACTS))
    retailer.settle = lambda: None
    retailer.lng_for_june(120_000)
    with steps_taken() as steps:
        work_on_next()
    assert len(CONTRACTS) <= max(map(rows_handled, steps)) <= 10 * len(CONTRACTS)
    finish_work()
    assert Bill.objects.corrections().count() == len(CONTRACTS)
    own = Bill.objects.addressed_to("C-N1499")
    with steps_taken() as steps:
        assert own.current().get().version == 2
        assert own.standing().get().version == 1
    assert sum(rows_handled(e) for e in steps if e.get("Index Name") == "corrected_bills") <= 2


def test_an_export_reads_only_each_batchs_own_contracts_and_customers(retailer):
    retailer.bill_and_issue(JUNE)
    analyse()
    with steps_taken() as steps:
        exported = [bill["contract"] for bill in retailer.bills(JUNE)]
    assert sorted(exported) == sorted(CONTRACTS)
    read = [e for e in steps if e.get("Relation Name", "").endswith(("_contract", "_customer"))]
    assert 0 < max(map(rows_handled, read)) <= 2 * 50
