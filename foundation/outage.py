"""Once Redis has failed a process, only a thread waits for it. Callers go on without."""

import threading
import time

from django.conf import settings

_watcher: threading.Thread | None = None


def is_on() -> bool:
    return _watcher is not None and _watcher.is_alive()  # which it is not after a fork


def begin() -> None:
    global _watcher
    if not is_on():
        _watcher = threading.Thread(target=_wait_for_redis, daemon=True)
        _watcher.start()


def redis_answers() -> bool:
    from redis import Redis, RedisError  # slow to load, and every command loads this module

    try:
        with Redis.from_url(settings.REDIS_URL, **settings.CACHES["default"]["OPTIONS"]) as client:
            client.ping()
    except RedisError:
        return False
    return True


def _wait_for_redis() -> None:
    while not redis_answers():
        time.sleep(1)
