"""Python's cycle collector, for work that makes many short-lived rows and few cycles."""

import atexit
import gc
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache

_SECONDS_A_COLLECTION = 60
_OBJECTS_A_COLLECTION = 50_000


def collect_rarely() -> None:
    """At its usual pace, and once more on the way out, it takes a third of a short command."""
    gc.set_threshold(_OBJECTS_A_COLLECTION)
    atexit.register(gc.freeze)


@contextmanager
def collected_afterwards() -> Iterator[None]:
    """Left on, it would walk every cache again and again, for a quarter of a run's time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.freeze()  # with the next line: count what survived as old, without walking it
            gc.unfreeze()
            gc.enable()
            _collect_once(time.process_time() // _SECONDS_A_COLLECTION)


@lru_cache(maxsize=1)
def _collect_once(period: float) -> None:
    if period:
        gc.collect()
