"""Hands Celery tasks to the workers, or with no broker runs them in this process.

A message is only a nudge. The work itself is described in the database, so a message may be lost
or delivered twice, and each app's `sweep` task sends another when work has stalled.
"""

import logging
import threading
import time
from collections.abc import Callable
from functools import partial
from typing import Any

from celery import Task, current_app
from celery.exceptions import OperationalError
from django.conf import settings
from django.db import connections, transaction
from django.utils.module_loading import import_string

from . import outage

logger = logging.getLogger(__name__)
_use_threads = threading.Event()


def has_broker() -> bool:
    return bool(settings.REDIS_URL)


def dispatch(path: str, *args: Any) -> None:
    """Run a task once the transaction has committed. It is named, since it imports its caller."""
    transaction.on_commit(partial(_send, import_string(path), args))


def _send(task: Task, args: tuple[Any, ...]) -> None:
    if has_broker():
        if outage.is_on() or not _is_sent(task, args):
            logger.warning("The broker is unreachable; %s waits for the next sweep.", task.name)
    elif _use_threads.is_set():
        _in_thread(partial(task.apply, args))
    else:
        task.apply(args, throw=True)


def _is_sent(task: Task, args: tuple[Any, ...]) -> bool:
    try:
        task.apply_async(args)
    except OperationalError:
        outage.begin()
        return False
    return True


def stand_in_for_workers() -> None:
    """With no broker, let this web process run tasks and the schedule, each in a thread."""
    if not has_broker() and not _use_threads.is_set():
        _use_threads.set()
        current_app.loader.import_default_modules()
        for entry in current_app.conf.beat_schedule.values():
            _in_thread(partial(_repeat, entry["task"], entry["schedule"]))


def _repeat(name: str, seconds: float) -> None:
    while True:
        time.sleep(seconds)
        current_app.tasks[name].apply()  # logs a failure and goes on
        connections.close_all()


def _in_thread(work: Callable[[], object]) -> None:
    def run() -> None:
        try:
            work()
        finally:
            connections.close_all()

    threading.Thread(target=run, daemon=True).start()
