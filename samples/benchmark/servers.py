"""Throwaway PostgreSQL and Redis servers on loopback, for the benchmark and the tests."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

import psycopg
import redis

from tabular.messages import Refused, message

HOST = "127.0.0.1"
T = TypeVar("T")


class NotInstalled(Refused):
    pass


def free_port() -> int:
    with socket.socket() as listener:
        listener.bind((HOST, 0))
        return int(listener.getsockname()[1])


def wait_until(
    predicate: Callable[[], T], timeout: float = 90, explain: Callable[[], str] = str
) -> T:
    """Return the predicate's first true value. The timeout only ends a hang."""
    deadline = time.monotonic() + timeout
    while not (value := predicate()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Still waiting after {timeout} s.\n{explain()}")
        time.sleep(0.05)
    return value


def program(name: str) -> str:
    debian = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))
    if (
        found := str(debian[-1])
        if debian
        else shutil.which(name) or shutil.which(name, path="/usr/sbin")
    ):
        return found
    raise NotInstalled(message("Install {program}.", program=name))


def unprivileged_in(folder: Path) -> dict[str, Any]:
    """PostgreSQL refuses to run as root."""
    if os.geteuid():
        return {"cwd": folder}
    shutil.chown(folder, "nobody")
    return {"cwd": folder, "user": "nobody"}


class Process:
    """A program in a process group of its own, with its output in a file."""

    def __init__(self, words: Iterable[object], log_path: Path, **options: Any) -> None:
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

    def log(self) -> str:
        return self.log_path.read_text(errors="replace")

    def wait_for(self, predicate: Callable[[], T], timeout: float = 90) -> T:
        def holds() -> T:
            if self.popen.poll() is not None:
                raise RuntimeError(f"{self.popen.args!r} ended:\n{self.log()}")
            return predicate()

        return wait_until(holds, timeout, self.log)

    @contextmanager
    def frozen(self) -> Iterator[None]:
        """As a machine that is lost and comes back: its connections stay open, and say nothing."""
        os.killpg(self.pid, signal.SIGSTOP)
        try:
            yield
        finally:
            os.killpg(self.pid, signal.SIGCONT)

    def kill(self) -> None:
        """As a power cut would: the program and its children, with no warning."""
        if not self._ended:  # once it has ended, its id may be another's
            self._ended = True
            with suppress(ProcessLookupError):
                os.killpg(self.pid, signal.SIGKILL)
            self.popen.wait()

    def stop(self, how: int = signal.SIGTERM) -> int:
        """Ask it to end, and return its exit status."""
        self.popen.send_signal(how)
        with suppress(subprocess.TimeoutExpired):
            self.popen.wait(30)
        self.kill()
        return self.popen.returncode


class Postgres:
    def __init__(self, *, syncs: bool = False) -> None:
        initdb, postgres = program("initdb"), program("postgres")
        self.port = free_port()
        self.folder = Path(tempfile.mkdtemp(prefix="yakkan-postgres-"))
        options = unprivileged_in(self.folder)
        words = [initdb, "-D", "data", "-U", "yakkan", "-A", "trust", "-E", "UTF8", "--no-locale"]
        subprocess.run([*words, "--no-sync"], check=True, stdout=subprocess.DEVNULL, **options)
        words = [postgres, "-D", "data", "-h", HOST, "-p", str(self.port), "-k", ""]
        self.process = Process([*words, "-c", f"fsync={syncs}"], self.folder / "log", **options)
        self.process.wait_for(self._answers)

    def url(self, database: str = "postgres") -> str:
        return f"postgres://yakkan@{HOST}:{self.port}/{database}"

    def execute(self, statement: str) -> None:
        execute(self.url(), statement)

    def close(self) -> None:
        self.process.stop(signal.SIGQUIT)
        shutil.rmtree(self.folder)

    def _answers(self) -> bool:
        with suppress(psycopg.OperationalError):
            self.execute("SELECT 1")
            return True
        return False


def execute(url: str, statement: str) -> None:
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute(statement)


class Redis:
    """Keeps nothing on disk, so a restart loses everything."""

    def __init__(self, folder: Path, *options: object) -> None:
        self.folder, self.options = folder, options
        self.port = free_port()
        self.url = f"redis://{HOST}:{self.port}/0"
        self.client = redis.Redis.from_url(self.url)
        self.start()

    def start(self) -> None:
        words = [program("redis-server"), "--bind", HOST, "--port", self.port, "--save", ""]
        self.process = Process([*words, *self.options], self.folder / "redis.log", cwd=self.folder)
        self.process.wait_for(lambda: "Ready to accept" in self.process.log())

    def stop(self) -> None:
        self.client.connection_pool.disconnect()
        self.process.kill()

    def restart(self) -> None:
        self.stop()
        self.start()

    def flush(self) -> None:
        self.client.flushall()
