"""Real PostgreSQL, Redis and workers, mistreated. Each test ends with one right bill a reading."""

from contextlib import contextmanager
from unittest.mock import Mock, patch

import pytest
from celery import Celery

from billing.management.waiting import RunCommand
from foundation.locks import Lock
from tests.office import JUNE, JUNE_TOTAL, Office, contract, reading
from tests.stacks import fetch

pytestmark = pytest.mark.slow

CONTRACTS = 120
STAGES = {"draft": "billing_draft", "issued": "billing_feedentry"}
PROVIDERS = ("jcom-tokyo", "jcom-chiba", "jcom-saitama", "jcom-shonan")


@pytest.fixture
def busy(stack):
    """A month of twelve chunks, not yet billed."""
    stack.env["YAKKAN_CHUNK_SIZE"] = "10"
    commands = []
    office = Office(lambda *words: commands.append(words), stack.folder)
    office.open("jcom-tokyo-home")
    numbers = [f"N{n:03}" for n in range(CONTRACTS)]
    office.take(
        "contracts", *(contract(n, provider=PROVIDERS[i % 4]) for i, n in enumerate(numbers))
    )
    office.take("readings", *(reading(number) for number in numbers))
    stack.manage_all(*commands)
    return stack


def ended(command):
    output, errors = command.communicate(timeout=120)
    assert command.returncode == 0, errors
    return output


def check_bills(stack, status):
    counted = stack.sql(
        "SELECT count(*), count(DISTINCT reading_id), min(total), max(total) "
        f"FROM billing_bill JOIN {STAGES[status]} ON bill_id = id"
    )
    assert counted == [(CONTRACTS, CONTRACTS, JUNE_TOTAL, JUNE_TOTAL)]
    assert stack.sql("SELECT DISTINCT state FROM billing_run") == [("done",)]
    if status == "issued":
        entries = stack.sql("SELECT sequence, amount FROM billing_feedentry ORDER BY 1")
        assert entries == [(n, JUNE_TOTAL) for n in range(1, CONTRACTS + 1)]


@contextmanager
def stuck_in_mid_chunk(stack, *words):
    """The command's worker has written in a chunk's transaction, and waits to write more."""
    with stack.connect(autocommit=False) as blocker:
        if words[0] == "issue_bills":
            blocker.execute("SELECT pg_advisory_xact_lock(%s, 0)", [int(Lock.FEED)])
        else:
            blocker.execute("LOCK billing_draft IN SHARE MODE")
        command = stack.spawn(*words)
        stack.wait_until(stack.waiting)
        yield command


def test_a_worker_killed_in_mid_chunk_loses_nothing(busy):
    worker = busy.start_worker()
    with stuck_in_mid_chunk(busy, "run_billing", JUNE) as command:
        worker.kill()
        command.kill()
    worker = busy.start_worker(2)
    busy.manage("run_billing", JUNE)
    check_bills(busy, "draft")

    with stuck_in_mid_chunk(busy, "issue_bills", JUNE) as command:
        worker.kill()
    busy.start_worker()
    assert f"issued {CONTRACTS} bills" in ended(command)
    check_bills(busy, "issued")


def test_redis_may_lose_everything_and_the_database_may_hang_up(busy):
    command = busy.spawn("run_billing", JUNE)
    busy.wait_until(lambda: busy.redis.client.llen("celery"))
    busy.redis.flush()
    busy.start_worker()
    assert f"{CONTRACTS} billed" in ended(command)

    with stuck_in_mid_chunk(busy, "issue_bills", JUNE) as command:
        busy.redis.restart()
        busy.sql(
            "SELECT pg_terminate_backend(pid) FROM pg_stat_activity "
            "WHERE datname = current_database() AND pid <> pg_backend_pid() "
            "AND state <> 'idle in transaction'"
        )
    assert f"issued {CONTRACTS} bills" in ended(command)
    check_bills(busy, "issued")


def test_beat_finishes_a_run_that_nobody_waits_for_and_recalculates_after_a_change(busy):
    command = busy.spawn("run_billing", JUNE)
    busy.wait_until(lambda: busy.redis.client.llen("celery"))
    command.kill()
    command.wait()
    busy.redis.flush()
    busy.start_beat()
    busy.start_worker()
    busy.wait_until(lambda: busy.sql("SELECT state FROM billing_run") == [("done",)])
    check_bills(busy, "draft")

    Office(busy.manage, busy.folder).lng_for_june(107_760)
    busy.wait_until(lambda: busy.sql("SELECT DISTINCT total FROM billing_bill") == [(10_557,)])


def test_doubled_runs_issuings_and_tasks_make_each_bill_once(busy):
    commands = [busy.spawn("run_billing", JUNE) for _ in range(2)]
    busy.wait_until(lambda: len(busy.sql("SELECT id FROM billing_run")) == 2)
    with Celery(broker=busy.redis.url, set_as_current=False) as sender:
        for _ in range(20):
            sender.send_task("billing.tasks.work")
    worker = busy.start_worker(3)
    assert all(map(ended, commands))
    check_bills(busy, "draft")

    with stuck_in_mid_chunk(busy, "issue_bills", JUNE) as first:
        second = busy.spawn("issue_bills", JUNE)
        busy.wait_until(lambda: len(busy.sql("SELECT id FROM billing_run")) == 4)
    issued = [int(ended(each).split()[2]) for each in (first, second)]
    assert sum(issued) == CONTRACTS
    check_bills(busy, "issued")
    assert "Traceback" not in worker.log()
    assert busy.sql("SELECT max(attempts) FROM billing_chunk") == [(1,)]


def test_a_chunk_that_keeps_failing_stops_shows_its_error_and_spares_the_rest(busy):
    busy.sql("ALTER TABLE billing_bill ADD CONSTRAINT broken CHECK (contract_id <> 16)")
    busy.start_worker()

    failed = busy.manage("run_billing", JUNE, check=False)

    assert failed.returncode
    assert 'violates check constraint "broken"' in failed.stderr
    assert busy.sql("SELECT count(*) FROM billing_bill") == [(CONTRACTS - 10,)]
    busy.sql("ALTER TABLE billing_bill DROP CONSTRAINT broken")
    assert "10 billed" in busy.manage("run_billing", JUNE).stdout


def test_a_reader_polling_during_four_writers_sees_every_entry_once_in_order(busy):
    busy.env["YAKKAN_API_RATE"] = "1000000"
    busy.start_worker(4)
    busy.manage("run_billing", JUNE)
    headers = {
        "Authorization": f"Bearer {busy.manage('create_token', 'reader').stdout.split()[-1]}"
    }
    url = busy.serve("--workers", 1)
    # Some commits are slow, so that they would finish out of order if they could.
    busy.sql(
        "CREATE FUNCTION dawdle() RETURNS trigger LANGUAGE plpgsql AS "
        "$$ BEGIN PERFORM pg_sleep(random() / 30); RETURN NULL; END $$;"
        "CREATE TRIGGER dawdle AFTER INSERT ON billing_feedentry EXECUTE FUNCTION dawdle()"
    )
    seen, pages = [], 0

    with stuck_in_mid_chunk(busy, "issue_bills", JUNE, "--provider", PROVIDERS[0]) as first:
        others = [busy.spawn("issue_bills", JUNE, "--provider", each) for each in PROVIDERS[1:]]
        busy.wait_until(lambda: len(busy.sql("SELECT id FROM billing_run")) == 5)
        busy.wait_until(lambda: len(busy.waiting()) == 4)
    writing, after = True, 0
    while writing:
        writing = any(each.poll() is None for each in (first, *others))
        page = fetch(f"{url}/api/v1/feed/?after={after}&limit=1000", headers=headers).json()
        seen += page["results"]
        after, pages = page["next_after"], pages + bool(page["results"])

    assert [entry["sequence"] for entry in seen] == list(range(1, CONTRACTS + 1))
    assert len({entry["bill"]["number"] for entry in seen}) == CONTRACTS
    assert pages > 1
    check_bills(busy, "issued")


def test_a_command_off_a_terminal_nudges_a_run_that_stalls_half_way():
    stalled, run = Mock(done=3, total=6, finished=False), Mock()
    waiting_for = "billing.management.waiting"
    with (
        patch(f"{waiting_for}._progress", side_effect=[stalled] * 4 + [Mock()]),
        patch(f"{waiting_for}.has_broker", return_value=True),
        patch(f"{waiting_for}._NUDGE_SECONDS", 0.05),
        patch(f"{waiting_for}.chunks.nudge") as nudge,
    ):
        RunCommand().see_through(lambda: run)
    assert nudge.called
