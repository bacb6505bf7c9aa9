"""Sorts things into piles on disk, so that a million of them need little memory."""

import io
import pickle
from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import IO, Generic, TypeVar

T = TypeVar("T")
_MOST_HELD = 20_000


class Spool(Generic[T]):
    """`file` is a temporary one of its own."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file, self._count = file, 0
        self._held: dict[Hashable, list[T]] = defaultdict(list)
        self._offsets: dict[Hashable, list[int]] = defaultdict(list)

    def add(self, pile: Hashable, item: T) -> None:
        self._held[pile].append(item)
        self._count += 1
        if self._count % _MOST_HELD == 0:
            for key, items in self._held.items():
                self._offsets[key].append(self._file.seek(0, io.SEEK_END))
                pickle.dump(items, self._file)
            self._held.clear()

    def pile(self, key: Hashable) -> Iterator[T]:
        """In the order in which they were added."""
        for offset in self._offsets.get(key, ()):
            self._file.seek(offset)
            yield from pickle.load(self._file)
        yield from self._held.get(key, ())
