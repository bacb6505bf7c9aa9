"""Timing the public commands. Each trial runs in a process and database of its own."""

import io
import os
import resource
import subprocess
import sys
import time
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from celery import current_app
from django.conf import settings
from django.core.management import call_command
from django.db import connection

from billing.models import Run, State

from ..catalogue import load_catalogue

WORKERS = 2


class Trial(ABC):
    def __init__(self, size: int, folder: Path) -> None:
        self.size, self.folder = size, folder
        self.seconds: dict[str, float] = {}

    @abstractmethod
    def work(self) -> dict[str, Any]:
        """Gives its figures, other than times and memory."""

    def measure(self) -> dict[str, Any]:
        call_command("migrate", verbosity=0)
        load_catalogue()
        figures = self.work()
        memory = {"command": resource.RUSAGE_SELF, "worker": resource.RUSAGE_CHILDREN}
        megabytes = {name: _peak_megabytes(who) for name, who in memory.items()}
        return figures | {"seconds": self.seconds, "megabytes": megabytes}

    def command(self, name: str, *words: object) -> Path:
        with self.timing(name, self.folder / "output") as path, path.open("w") as output:
            call_command(*map(str, words), stdout=output, stderr=io.StringIO())
        return path

    @contextmanager
    def timing(self, name: str, path: Path) -> Iterator[Path]:
        rest()
        began = time.perf_counter()
        yield path
        self.seconds[name] = time.perf_counter() - began
        print(f"{self.size:>11,}  {name:<13}{self.seconds[name]:7.2f} s", file=sys.stderr)


def rest() -> None:
    """What autovacuum does between a retailer's steps, so that it runs during none of ours."""
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")


def wait_for_runs() -> None:
    while Run.objects.filter(state=State.RUNNING).exists():
        time.sleep(0.02)
    require_equal(Run.objects.filter(state=State.FAILED).count(), 0)


def require_equal(found: int, expected: int) -> None:
    if found != expected:
        raise RuntimeError(f"The result is wrong: {found:,} where {expected:,} was expected.")


def _peak_megabytes(who: int) -> float:
    return resource.getrusage(who).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


@contextmanager
def workers() -> Iterator[None]:
    name = f"{settings.CELERY_TASK_DEFAULT_QUEUE}@benchmark"
    options = [f"--concurrency={WORKERS}", f"--hostname={name}", "--without-mingle"]
    words = [sys.executable, "-m", "celery", "--quiet", "-A", "config", "worker", *options]
    quietly = os.environ | {"PYTHONWARNINGS": "ignore"}
    with subprocess.Popen(
        words, cwd=settings.BASE_DIR, env=quietly, stdout=subprocess.DEVNULL
    ) as worker:
        try:
            while not current_app.control.ping([name], timeout=0.5):
                if worker.poll() is not None:
                    raise RuntimeError("The worker did not start.")
            yield
        finally:
            worker.terminate()
    current_app.control.purge()
