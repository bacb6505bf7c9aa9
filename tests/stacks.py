"""Yakkan as it is really run: commands, a web server, workers and beat, each its own process."""

import itertools
import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing, suppress

import psycopg
import pytest
import requests

from samples.benchmark.servers import HOST, Postgres, Process, Redis, free_port, wait_until
from tests.paths import ROOT

MANAGE = [sys.executable, str(ROOT / "manage.py")]
CELERY = [sys.executable, "-m", "celery", "-A", "config"]
_numbers = itertools.count(1)


def clean_environment():
    ours = ("YAKKAN_", "DJANGO_", "CELERY_", "DATABASE_URL", "REDIS_URL", "LC_", "LANG")
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    return inherited | {"LANG": "C.UTF-8"}


def fetch(url, method="GET", **options):
    with requests.Session() as session:
        session.trust_env = False  # no proxy stands between a test and loopback
        return session.request(method, url, timeout=60, allow_redirects=False, **options)


def answers(url):
    with suppress(requests.ConnectionError):
        return fetch(f"{url}/healthz").status_code == 200
    return False


def session_cookies(url, name, password="password"):
    token = fetch(f"{url}/admin/login/").cookies["csrftoken"]
    form = {"username": name, "password": password, "csrfmiddlewaretoken": token}
    return fetch(f"{url}/admin/login/", "POST", data=form, cookies={"csrftoken": token}).cookies


class LocalStack:
    """SQLite and no broker. A change to `env` holds for the processes started after it."""

    patience = 90  # seconds for a command

    def __init__(self, folder):
        self.folder = folder
        self.program, self.cwd = MANAGE, ROOT
        self.data_dir = folder / "data"
        self.env = clean_environment() | {"YAKKAN_DATA_DIR": str(self.data_dir)}
        self._processes = []
        self._spawned = []

    def manage(self, *words, check=True, **options):
        done = subprocess.run(
            [*self.program, *map(str, words)],
            env=self.env,
            cwd=self.cwd,
            capture_output=True,
            text=True,
            timeout=self.patience,
            **options,
        )
        assert not (check and done.returncode), f"{words} failed:\n{done.stderr}"
        return done

    def manage_all(self, *commands):
        """The output of several commands, run in one process to spare the starting."""
        lists = [[str(word) for word in words] for words in commands]
        script = (
            "from django.core.management import call_command\n"
            f"for words in {lists!r}: call_command(*words)"
        )
        return self.manage("shell", "--no-imports", "--command", script).stdout

    def script(self, code):
        """Start Python with Django set up. The `Process` can be frozen."""
        return self.start([*self.program, "shell", "--no-imports", "--command", code])

    def spawn(self, *words, **options):
        """The Popen of a command, with pipes of text: `communicate()` waits for it."""
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        popen = subprocess.Popen(
            [*self.program, *map(str, words)], env=self.env, cwd=self.cwd, **(pipes | options)
        )
        self._spawned.append(popen)
        return popen

    def start(self, words, cwd=None):
        cwd = cwd or self.cwd
        process = Process(words, self.folder / f"{next(_numbers)}.log", env=self.env, cwd=cwd)
        self._processes.append(process)
        return process

    def serve(self, *words):
        """Start the site and return its address. `self.server` is its process."""
        port = free_port()
        url = f"http://{HOST}:{port}"
        self.server = self.start([*self.program, "serve", "--port", port, *words])
        self.server.wait_for(lambda: answers(url))
        return url

    def add_staff(self, name, *roles):
        """A user whose password is "password"; with no role, a superuser."""
        self.manage(
            "shell",
            "--command",
            f"user = User.objects.create_user({name!r}, password='password', is_staff=True,"
            f" is_superuser={not roles});"
            f"user.groups.set([Group.objects.get(name=role) for role in {roles!r}])",
        )

    def connect(self):
        return sqlite3.connect(self.data_dir / "yakkan.sqlite3", timeout=60, isolation_level=None)

    def sql(self, query, params=None):
        with closing(self.connect()) as connection:
            cursor = connection.execute(query, params) if params else connection.execute(query)
            return cursor.fetchall() if cursor.description else []

    def wait_until(self, predicate, timeout=90):
        return wait_until(
            predicate, timeout, lambda: "\n".join(each.log()[-4000:] for each in self._processes)
        )

    def close(self):
        for popen in self._spawned:
            with popen:
                popen.kill()
        for process in self._processes:
            process.kill()


class Stack(LocalStack):
    """A database of its own on PostgreSQL, and a Redis of its own."""

    def __init__(self, folder, postgres, template):
        super().__init__(folder)
        self.postgres = postgres
        self.database = f"stack_{next(_numbers)}"
        postgres.execute(f"CREATE DATABASE {self.database} TEMPLATE {template}")
        self.redis = Redis(folder)
        self.env |= {"DATABASE_URL": postgres.url(self.database), "REDIS_URL": self.redis.url}

    def start_worker(self, concurrency=1):
        """A ready worker: it has `kill()`, `stop()`, `log()` and `pid`."""
        name = f"worker{next(_numbers)}@tests"
        worker = self.start([*CELERY, "worker", "-c", concurrency, "-n", name, "-l", "info"])
        worker.wait_for(lambda: f"{name} ready" in worker.log())
        return worker

    def start_beat(self):
        beat = self.start([*CELERY, "beat", "-l", "info"])
        beat.wait_for(lambda: "beat: Starting" in beat.log())
        return beat

    def waiting(self):
        """The connections that wait for a lock."""
        return self.sql(
            "SELECT pid FROM pg_stat_activity WHERE datname = current_database() "
            "AND wait_event_type = 'Lock'"
        )

    def connect(self, autocommit=True):
        return psycopg.connect(self.env["DATABASE_URL"], autocommit=autocommit)

    def close(self):
        super().close()
        self.redis.stop()
        self.postgres.execute(f"DROP DATABASE IF EXISTS {self.database} WITH (FORCE)")


@pytest.fixture(scope="session")
def postgres_server():
    with closing(Postgres()) as server:
        yield server


@pytest.fixture(scope="session")
def _migrated_postgres(postgres_server, tmp_path_factory):
    postgres_server.execute("CREATE DATABASE migrated")
    builder = LocalStack(tmp_path_factory.mktemp("migrated"))
    builder.env["DATABASE_URL"] = postgres_server.url("migrated")
    builder.manage("migrate")
    return "migrated"


@pytest.fixture(scope="session")
def _migrated_sqlite(tmp_path_factory):
    builder = LocalStack(tmp_path_factory.mktemp("migrated"))
    builder.manage("migrate")
    return builder.data_dir


@pytest.fixture
def stack(postgres_server, _migrated_postgres, tmp_path_factory):
    folder = tmp_path_factory.mktemp("stack")
    with closing(Stack(folder, postgres_server, _migrated_postgres)) as started:
        yield started


@pytest.fixture
def new_stack(tmp_path_factory):
    """A `local_stack` on which nothing has run yet, not even `migrate`."""
    with closing(LocalStack(tmp_path_factory.mktemp("stack"))) as started:
        yield started


@pytest.fixture
def local_stack(new_stack, _migrated_sqlite):
    shutil.copytree(_migrated_sqlite, new_stack.data_dir)
    return new_stack
