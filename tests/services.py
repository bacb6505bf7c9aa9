"""Throwaway PostgreSQL and Redis servers on loopback, and the processes behind them."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psycopg
import pytest
import redis

HOST = "127.0.0.1"


def free_port():
    with socket.socket() as listener:
        listener.bind((HOST, 0))
        return listener.getsockname()[1]


def wait_until(predicate, timeout=90, explain=str):
    """Return the predicate's first true value. The timeout only ends a hang."""
    deadline = time.monotonic() + timeout
    while not (value := predicate()):
        if time.monotonic() > deadline:
            pytest.fail(f"Still waiting after {timeout} s.\n{explain()}")
        time.sleep(0.05)
    return value


def program(name):
    """The path of an installed program; the test is skipped without it."""
    debian = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))
    return str(debian[-1]) if debian else shutil.which(name) or pytest.skip(f"Install {name}.")


class Process:
    """A program in a process group of its own, with its output in a file."""

    def __init__(self, words, log_path, **options):
        self.log_path = log_path
        with log_path.open("wb") as log:
            self.popen = subprocess.Popen(
                [str(word) for word in words],
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=subprocess.STDOUT,
                start_new_session=True,
                **options,
            )
        self.pid = self.popen.pid
        self._ended = False

    def log(self):
        return self.log_path.read_text(errors="replace")

    def wait_for(self, predicate, timeout=90):
        def holds():
            assert self.popen.poll() is None, f"{self.popen.args} ended:\n{self.log()}"
            return predicate()

        return wait_until(holds, timeout, self.log)

    def kill(self):
        """As a power cut would: the program and its children, with no warning."""
        if not self._ended:  # once it has ended, its id may be another's
            self._ended = True
            with suppress(ProcessLookupError):
                os.killpg(self.pid, signal.SIGKILL)
            self.popen.wait()

    def stop(self, how=signal.SIGTERM):
        """Ask it to end, and return its exit status."""
        self.popen.send_signal(how)
        with suppress(subprocess.TimeoutExpired):
            self.popen.wait(30)
        self.kill()
        return self.popen.returncode


class Postgres:
    def __init__(self):
        initdb, postgres = program("initdb"), program("postgres")
        self.port = free_port()
        self.folder = Path(tempfile.mkdtemp(prefix="yakkan-postgres-"))
        options = {"cwd": self.folder}
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root
            options["user"] = "nobody"
            shutil.chown(self.folder, "nobody")
        words = [initdb, "-D", "data", "-U", "yakkan", "-A", "trust", "-E", "UTF8", "--no-locale"]
        subprocess.run([*words, "--no-sync"], check=True, stdout=subprocess.DEVNULL, **options)
        words = [postgres, "-D", "data", "-h", HOST, "-p", self.port, "-k", "", "-F"]
        self.process = Process(words, self.folder / "log", **options)
        self.process.wait_for(self._answers)

    def url(self, database="postgres"):
        return f"postgres://yakkan@{HOST}:{self.port}/{database}"

    def execute(self, statement):
        with psycopg.connect(self.url(), autocommit=True) as connection:
            connection.execute(statement)

    def close(self):
        self.process.stop(signal.SIGQUIT)
        shutil.rmtree(self.folder)

    def _answers(self):
        with suppress(psycopg.OperationalError):
            self.execute("SELECT 1")
            return True
        return False


class Redis:
    """Keeps nothing on disk, so a restart loses everything."""

    def __init__(self, folder):
        self.folder = folder
        self.port = free_port()
        self.url = f"redis://{HOST}:{self.port}/0"
        self.client = redis.Redis.from_url(self.url)
        self.start()

    def start(self):
        words = [program("redis-server"), "--bind", HOST, "--port", self.port, "--save", ""]
        self.process = Process(words, self.folder / "redis.log", cwd=self.folder)
        self.process.wait_for(lambda: "Ready to accept" in self.process.log())

    def stop(self):
        self.client.connection_pool.disconnect()
        self.process.kill()

    def restart(self):
        self.stop()
        self.start()

    def flush(self):
        self.client.flushall()
