"""The base of commands that start a run and wait for it."""

import time
from collections.abc import Callable

from django.db import InterfaceError, OperationalError, connection
from tqdm import tqdm

from foundation import commands
from foundation.background import has_broker
from tabular.messages import Refused, message

from ..models import Run, State
from ..operations import chunks
from ..queries.runs import Progress, errors_of, progress_of

_FASTEST_POLL, _SLOWEST_POLL = 0.03, 0.3  # seconds
_NUDGE_SECONDS = 3
_WARN_SECONDS = 15
_RECONNECT_SECONDS = 60


class RunCommand(commands.Command):
    def see_through(self, start: Callable[[], Run]) -> Run:
        """Stopping the command stops only the waiting: the run is resumed by the next."""
        with chunks.attended():
            run = start()
        began = chunks_moved = warned = time.monotonic()
        seen = (0, 0)  # the bar counts nothing unless it is on a terminal
        with tqdm(unit=" bills", disable=None, leave=False) as bar:
            while not (progress := _progress(run)).finished:
                if (progress.done, progress.total) != seen:
                    seen = progress.done, progress.total
                    bar.total, chunks_moved = progress.total, time.monotonic()
                    warned = chunks_moved
                    bar.update(progress.done - bar.n)
                if not has_broker() and chunks.work_on_next():
                    continue
                time.sleep(min(_SLOWEST_POLL, _FASTEST_POLL + (time.monotonic() - began) / 50))
                if has_broker() and time.monotonic() - chunks_moved > _NUDGE_SECONDS:
                    chunks.nudge()  # a message may have been lost
                    chunks_moved = time.monotonic()
                if time.monotonic() - warned > _WARN_SECONDS:
                    self.warn(message("Still waiting. Is a worker running?"))
                    warned = float("inf")
        if run.state == State.FAILED:
            raise Refused(*(message("The run failed: {error}", error=e) for e in errors_of(run)))
        return run


def _progress(run: Run) -> Progress:
    """Outlasts a restart of the database."""
    deadline = time.monotonic() + _RECONNECT_SECONDS
    while True:
        try:
            run.refresh_from_db()
            return progress_of(run)
        except (InterfaceError, OperationalError):
            if time.monotonic() > deadline:
                raise
            connection.close()
            time.sleep(1)
