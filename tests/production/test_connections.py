"""How many database connections there are, and what they may pass through."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from tests.services import PgBouncer
from tests.stacks import CELERY, fetch

pytestmark = pytest.mark.slow

OTHERS = (
    "SELECT pid FROM pg_stat_activity WHERE datname = current_database() "
    "AND pid <> pg_backend_pid() AND application_name LIKE 'yakkan %'"
)


def test_the_site_opens_no_more_than_its_threads_and_keeps_none_at_rest(stack):
    stack.env |= {"YAKKAN_WEB_THREADS": "3", "YAKKAN_FROZEN_SECONDS": "5"}
    url = f"{stack.serve('--workers', 1)}/api/v1/feed/"
    with ThreadPoolExecutor(12) as pool, stack.connect(autocommit=False) as blocker:
        blocker.execute("LOCK integrations_token")
        calls = [pool.submit(fetch, url, headers={"Authorization": "Bearer x"}) for _ in range(12)]
        stack.wait_until(lambda: len(stack.waiting()) >= 3 and len(stack.sql(OTHERS)) > 3)
        assert (len(stack.waiting()), len(stack.sql(OTHERS))) == (3, 4)  # with the pulse
    assert {each.result().status_code for each in calls} == {401}
    stack.wait_until(lambda: not stack.sql(OTHERS), timeout=45)


def test_pgbouncer_is_refused_at_start_up_unless_it_pools_sessions(stack):
    commands = {}
    with closing(PgBouncer(stack.postgres, stack.database)) as pooler:
        stack.env["DATABASE_URL"] = pooler.url("transaction")
        refused = [
            stack.start([*stack.program, "serve", "--port", 0]),
            stack.start([*CELERY, "worker"]),
        ]
        del stack.env["REDIS_URL"]
        for mode in ("statement", "session"):
            stack.env["DATABASE_URL"] = pooler.url(mode)
            commands[mode] = stack.start([*stack.program, "run_billing", "2023-06"])
        for each in (*refused, commands["statement"]):
            assert each.popen.wait(90) == 1
            assert "set its pool_mode to session" in each.log()
            assert "Traceback" not in each.log()
        assert commands["session"].popen.wait(90) == 0, commands["session"].log()
        assert stack.sql("SELECT state FROM billing_run") == [("done",)]
