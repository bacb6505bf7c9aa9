"""Real processes, while Redis or the database is away."""

import json

import pytest

from samples.benchmark.servers import free_port
from tests.stacks import CELERY, fetch, session_cookies

pytestmark = pytest.mark.slow

SEND = """
from django.core.cache import cache
from foundation.background import dispatch
dispatch("imports.tasks.sweep")
cache.set("kept", 1)
print(cache.incr("kept"))
"""


def readiness(url):
    answer = fetch(f"{url}/readyz")
    return answer.status_code, *answer.json().values()


def test_the_site_and_the_worker_outlive_redis(stack):
    stack.add_staff("viewer", "viewer")
    url, worker = stack.serve("--workers", 1), stack.start_worker()
    assert readiness(url) == (200, "ok", "ok", "ok")

    stack.redis.stop()
    assert readiness(url) == (200, "degraded", "ok", "unreachable")
    assert fetch(f"{url}/admin/", cookies=session_cookies(url, "viewer")).status_code == 200
    sender = stack.manage("shell", "--no-imports", "--command", SEND)
    assert sender.stdout == "2\n"
    assert sender.stderr.startswith("Warning: The broker is unreachable; imports.tasks.sweep waits")

    stack.redis.start()
    assert readiness(url) == (200, "ok", "ok", "ok")
    # This task fails, with its argument in the exception's message.
    failing = (
        "from config import celery_app as app; app.send_task('celery.map', ['Mihon', ['Mihon']])"
    )
    stack.manage("shell", "--command", failing)
    worker.wait_for(lambda: "raised unexpected" in worker.log())
    assert "Mihon" not in worker.log()
    lines = [json.loads(line) for line in worker.log().splitlines() if line.startswith("{")]
    assert lines[-1]["message"].startswith("Task celery.map[")
    assert lines[-1]["errors"][0]["stack"]


def test_the_site_says_when_the_database_is_away_and_recovers(stack):
    url = stack.serve("--workers", 1)
    stack.postgres.execute(f"ALTER DATABASE {stack.database} ALLOW_CONNECTIONS false")
    stack.postgres.execute(
        f"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '{stack.database}'"
    )
    assert readiness(url) == (503, "unavailable", "unreachable", "ok")
    assert fetch(f"{url}/healthz").status_code == 200
    broken = fetch(f"{url}/admin/", cookies={"sessionid": "a" * 32})
    assert (broken.status_code, "Something went wrong" in broken.text) == (500, True)

    stack.postgres.execute(f"ALTER DATABASE {stack.database} ALLOW_CONNECTIONS true")
    assert readiness(url) == (200, "ok", "ok", "ok")
    stack.sql("DELETE FROM django_migrations WHERE app = 'sessions'")
    assert readiness(url) == (503, "unavailable", "unmigrated", "ok")


def refusal(stack, *words):
    done = stack.manage(*words, check=False)
    assert (done.returncode, done.stdout) == (1, "")
    assert "Traceback" not in done.stderr
    return done.stderr


def test_a_command_before_migrate_says_so(new_stack):
    assert "Run the `migrate` command" in refusal(new_stack, "unit_prices", "2024-05")
    assert "Run the `migrate` command" in refusal(new_stack, "serve")


def test_a_command_says_when_it_cannot_reach_the_database(new_stack):
    new_stack.env["DATABASE_URL"] = f"postgres://yakkan:hush@127.0.0.1:{free_port()}/yakkan"
    said = refusal(new_stack, "migrate")
    assert "Check DATABASE_URL" in said
    assert "hush" not in said


def test_a_command_says_which_setting_is_wrong(new_stack):
    new_stack.env["YAKKAN_HTTPS"] = "maybe"
    assert refusal(new_stack, "unit_prices", "2024-05").startswith("YAKKAN_HTTPS must be one of")


def test_a_worker_without_redis_says_so(new_stack):
    worker = new_stack.start([*CELERY, "worker"])
    assert worker.popen.wait(90) == 1
    assert "Set REDIS_URL" in worker.log()
