"""The caches: in Redis, which the site can do without, or in files. Both can limit a rate."""

import fcntl
import logging
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from django.core.cache.backends.base import BaseCache
from django.core.cache.backends.filebased import FileBasedCache
from django.core.cache.backends.locmem import LocMemCache
from django.core.cache.backends.redis import RedisCache

from foundation import outage

logger = logging.getLogger(__name__)

# `_admit` in one step, on the server's clock. The list has the latest admissions, newest first.
_ADMIT = """
local limit, span, clock = tonumber(ARGV[1]), ARGV[2] * 1000, redis.call('TIME')
local now = clock[1] * 1000 + math.floor(clock[2] / 1000)
local wait = (redis.call('LINDEX', KEYS[1], limit - 1) or 0) + span - now
if wait > 0 then return wait end
redis.call('LPUSH', KEYS[1], now)
redis.call('LTRIM', KEYS[1], 0, limit - 1)
redis.call('PEXPIRE', KEYS[1], span)
return 0
"""


def _admit(cache: BaseCache, key: str, limit: int, seconds: int) -> float:
    now = time.time()
    times: list[float] = [each for each in cache.get(key, ()) if each > now - seconds]
    if len(times) >= limit:
        return times[limit - 1] + seconds - now
    cache.set(key, [now, *times], seconds)
    return 0


class FileCache(FileBasedCache):
    def __init__(self, folder: str, params: dict[str, Any]) -> None:
        super().__init__(folder, params)
        self._turn = Path(folder) / "turn"

    def admit(self, key: str, limit: int, seconds: int) -> float:
        self._turn.parent.mkdir(mode=0o700, exist_ok=True)
        with self._turn.open("w") as turn:
            fcntl.flock(turn, fcntl.LOCK_EX)
            return _admit(self, key, limit, seconds)


class _MemoryCache(LocMemCache):
    _turn = threading.Lock()

    def admit(self, key: str, limit: int, seconds: int) -> float:
        with self._turn:
            return _admit(self, key, limit, seconds)


class _RedisCache(RedisCache):
    def admit(self, key: str, limit: int, seconds: int) -> float:
        client = self._cache.get_client(write=True)
        return int(client.eval(_ADMIT, 1, self.make_key(key), limit, seconds)) / 1000


_stand_in = _MemoryCache("while-redis-is-down", {})


def _forgiving(name: str) -> Callable[..., Any]:
    def method(self: RedisCache, *args: Any, **kwargs: Any) -> Any:
        from redis import RedisError  # slow to load, and the file cache needs none of it

        if not outage.is_on():
            try:
                return getattr(_RedisCache, name)(self, *args, **kwargs)
            except RedisError:
                logger.warning("Redis is unreachable; this process caches in its own memory.")
                outage.begin()
        return getattr(_stand_in, name)(*args, **kwargs)

    return method


class ForgivingRedisCache(_RedisCache):
    add = _forgiving("add")
    admit = _forgiving("admit")
    delete = _forgiving("delete")
    delete_many = _forgiving("delete_many")
    get = _forgiving("get")
    get_many = _forgiving("get_many")
    has_key = _forgiving("has_key")
    incr = _forgiving("incr")
    set = _forgiving("set")
    set_many = _forgiving("set_many")
    touch = _forgiving("touch")
