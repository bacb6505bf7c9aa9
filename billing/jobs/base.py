from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from django.db.models import Model

from ..models import Chunk, Run

Tally = Mapping[str, Any]


class Job(ABC):
    """Each method runs under `Lock.INPUTS`, so that no input changes under it."""

    counts: tuple[str, ...] = ()
    permission = "billing.add_run"  # to try it again
    changes_inputs = False  # so it holds that lock alone

    def __init__(self, run: Run) -> None:
        self.run = run

    @property
    def subject(self) -> Model | None:
        """The row whose page shows the run, if it has none of its own."""
        return None

    @abstractmethod
    def plan(self, chunk: Chunk) -> Mapping[int, int]:
        """The buckets that have work in its month, and how much."""

    @abstractmethod
    def work(self, chunk: Chunk, bucket: int) -> Tally:
        """Do one bucket. Doing it again must change nothing."""

    def conclude(self, tallies: Iterable[Tally]) -> dict[str, Any]:
        """The run's result."""
        sums = Counter(dict.fromkeys(self.counts, 0))
        for tally in tallies:
            sums.update(tally)
        return {name: sums[name] for name in self.counts}
