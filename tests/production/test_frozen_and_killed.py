"""Processes in mid-work: frozen with their locks held, killed, or only taking long."""

import time

import pytest

from tests.changes.conftest import APRIL, HOME, rows_in
from tests.office import JUNE, JUNE_TOTAL, Office, contract, reading

pytestmark = pytest.mark.slow

NUMBERS = [f"N{n}" for n in range(6)]
FROZEN_SECONDS = 4

# After each batch it goes on with `meanwhile`, until the file `go` is there.
SLOW_IMPORT = """
import os, time
from customers.models import Contract
from customers.operations.reading_import import ReadingImport
from django.core.management import call_command
from imports.operations import files

def write(self, rows, write=ReadingImport.write):
    write(self, rows)
    print("written", flush=True)
    while not os.path.exists({go!r}):
        time.sleep(0.05)
        {meanwhile}

ReadingImport.write, ReadingImport.batch_size, files._LARGE_BYTES = write, 3, 0
call_command("import_data", "readings", *{words!r})
"""
PAUSE = """
CREATE FUNCTION pause() RETURNS trigger LANGUAGE plpgsql
AS $$ BEGIN PERFORM pg_advisory_lock_shared(0), pg_advisory_unlock_shared(0); RETURN NULL; END $$;
"""
PAUSED = "SELECT pid FROM pg_locks WHERE NOT granted AND locktype = 'advisory' AND classid = 0"
REVISE = """
from tests.changes.conftest import RISE, revise
new = {"name": "新B", "basic": {"by_ampere": {"30": "900"}}, "tiers": [{"price": "25"}]}
revise(RISE | {"contract_types.n": new})
"""


def at_once(stack, steps):
    """Takes an `Office` through `steps`, in one process that needs no worker."""
    commands, usual = [], stack.env
    steps(Office(lambda *words: commands.append(words), stack.folder))
    stack.env = usual | {"REDIS_URL": ""}
    stack.manage_all(*commands)
    stack.env = usual


def open_office(stack, *, read=NUMBERS, then=lambda office: None):
    def steps(office):
        office.open(HOME).take("contracts", *map(contract, NUMBERS))
        office.take("readings", *map(reading, read))
        then(office)

    stack.env["YAKKAN_CHUNK_SIZE"] = "3"
    at_once(stack, steps)


def slow_import(stack, quantity, *options, meanwhile="pass"):
    (folder := stack.folder / "slow").mkdir()
    table = Office(None, folder).table([reading(each, quantity) for each in NUMBERS])
    go, words = folder / "go", [str(table), *options]
    process = stack.script(SLOW_IMPORT.format(go=str(go), words=words, meanwhile=meanwhile))
    process.wait_for(lambda: "written" in process.log())
    return process, go


def ended(command):
    output, errors = command.communicate(timeout=120)
    assert command.returncode == 0, errors
    return output


def test_a_worker_frozen_in_mid_chunk_stops_nobody_and_does_no_harm_when_it_thaws(stack):
    def stored():
        tables = ("billing_chunk", "billing_run", "billing_bill", "billing_draft")
        return [stack.sql(f"SELECT * FROM {each} ORDER BY 1") for each in tables]

    open_office(stack)
    stack.env["YAKKAN_FROZEN_SECONDS"] = str(FROZEN_SECONDS)
    worker = stack.start_worker()
    del stack.env["YAKKAN_FROZEN_SECONDS"]
    with stack.connect(autocommit=False) as blocker:
        blocker.execute("LOCK billing_draft IN SHARE MODE")
        command = stack.spawn("run_billing", JUNE)
        stack.wait_until(stack.waiting)
        with worker.frozen():
            blocker.rollback()
            stack.start_worker()
            assert f"{len(NUMBERS)} billed" in ended(command)
            before = stored()

    worker.wait_for(lambda: "succeeded" in worker.log().partition(" failed.")[2])
    assert stored() == before
    assert stack.sql("SELECT total FROM billing_bill") == [(JUNE_TOTAL,)] * len(NUMBERS)


def test_an_import_may_take_long_but_one_frozen_in_mid_copy_is_rolled_back(stack):
    open_office(stack, read=NUMBERS[:1])
    stack.sql(
        PAUSE + "CREATE TRIGGER pause BEFORE INSERT ON customers_reading EXECUTE FUNCTION pause()"
    )
    stack.env["YAKKAN_FROZEN_SECONDS"] = str(FROZEN_SECONDS)
    importer, go = slow_import(stack, 111)
    stack.env["YAKKAN_FROZEN_SECONDS"] = "10"
    table = Office(None, stack.folder).table([reading(each, 222) for each in NUMBERS])
    other = stack.spawn("import_data", "readings", table)
    stack.wait_until(stack.waiting)
    time.sleep(FROZEN_SECONDS + 2)  # it says nothing in its transaction, and is in the way
    assert stack.waiting()

    with stack.connect() as blocker:
        blocker.execute("SELECT pg_advisory_lock(0)")
        go.touch()
        importer.wait_for(lambda: len(stack.waiting()) == 2)
        with importer.frozen():
            blocker.close()
            assert "5 new, 1 changed" in ended(other)

    assert importer.popen.wait(90) == 1
    assert stack.sql("SELECT quantity FROM customers_reading") == [(222,)] * len(NUMBERS)


@pytest.mark.processes
@pytest.mark.parametrize("kind", ["stack", "local_stack"])
def test_nobody_waits_for_a_preview(request, kind):
    def work(office):
        office.bill_and_issue()
        office.take("readings", reading(NUMBERS[0], 111), reading(NUMBERS[1], 222))

    stack = request.getfixturevalue(kind)
    open_office(stack, read=NUMBERS[:1])
    preview, go = slow_import(stack, 111, "--dry-run", meanwhile="Contract.objects.exists()")

    at_once(stack, work)

    assert stack.sql("SELECT amount FROM billing_feedentry") == [(JUNE_TOTAL,)]
    go.touch()
    assert preview.popen.wait(90) == 0, preview.log()
    # On PostgreSQL it gave way and began again; on SQLite it has a copy from before.
    counts = "4 new, 1 changed, 1 unchanged" if kind == "stack" else "5 new, 1 changed, 0 unchanged"
    assert counts in preview.log()
    assert stack.sql("SELECT count(*) FROM customers_reading") == [(2,)]


def test_letters_statements_simulations_and_moves_outlive_a_killed_worker(stack):
    def killed_in_mid_chunk(worker, *jobs):
        with stack.connect() as blocker:
            blocker.execute("SELECT pg_advisory_lock(0)")
            commands = [stack.spawn(*words) for words in jobs]
            stack.wait_until(lambda: len(stack.sql(PAUSED)) == len(jobs))
            worker.kill()
        worker = stack.start_worker()
        return worker, [ended(each) for each in commands]

    def contracts_in(path):
        return sorted(row["contract"] for row in rows_in(path))

    def issue_and_revise(office):
        office.bill_and_issue()
        office.run("shell", "--no-imports", "--command", REVISE)

    open_office(stack, then=issue_and_revise)
    # A chunk stops when it has done all its work, and has only to commit.
    stack.sql(
        PAUSE + "CREATE TRIGGER pause AFTER UPDATE ON billing_chunk FOR EACH ROW "
        "WHEN (NEW.state = 'done' AND NEW.bucket = 1) EXECUTE FUNCTION pause()"
    )
    letters, statements, impacts, moves = (stack.folder / each for each in "abcd")
    worker, _ = killed_in_mid_chunk(
        stack.start_worker(3),
        ("write_notices", HOME, APRIL, JUNE, "--stage=before", "--output", letters),
        ("print_statements", JUNE, "--output", statements),
        ("simulate_revision", HOME, APRIL, JUNE, "--output", impacts),
    )
    move = ("move_contracts", HOME, "b", "--to=n", "--from=2040-05-10", "--output", moves)
    _, [said] = killed_in_mid_chunk(worker, move)

    assert said.startswith(f"{len(NUMBERS)} moved")
    for listing in (letters / "recipients.csv", statements / "statements.csv", impacts, moves):
        assert contracts_in(listing) == NUMBERS
    assert stack.sql("SELECT sum(items) FROM papers_volume GROUP BY run_id") == [(6,), (6,)]
    supplies = "SELECT contract_type, count(*) FROM customers_supply GROUP BY 1 ORDER BY 1"
    assert stack.sql(supplies) == [("b", 6), ("n", 6)]
    assert stack.sql("SELECT count(*) FROM billing_chunk WHERE attempts = 2") == [(4,)]
