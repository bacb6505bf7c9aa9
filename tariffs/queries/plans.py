"""Which contract types need what, under any published revision."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import datetime
from functools import lru_cache, reduce
from itertools import product
from operator import or_
from typing import NamedTuple

from ..models import Revision
from ..rating.charges import Input
from ..rating.revisions import Tariff
from .revisions import published_content

PlanKey = tuple[int, str]  # the terms' key, and the contract type's


class Plans(NamedTuple):
    inputs: dict[PlanKey, Input]
    unmetered: set[PlanKey]

    def needing(self, wanted: Input) -> set[PlanKey]:
        """Any of it."""
        return {plan for plan, inputs in self.inputs.items() if inputs & wanted}

    def with_trial(self, trial: Tariff, terms: Iterable[int]) -> "Plans":
        inputs = dict(self.inputs)
        for pk, (key, needed, _) in product(terms, _charges_in(trial)):
            inputs[pk, key] = inputs.get((pk, key), Input.NONE) | needed
        return self._replace(inputs=inputs)


def published_plans() -> Plans:
    inputs: dict[PlanKey, Input] = defaultdict(lambda: Input.NONE)
    unmetered: set[PlanKey] = set()
    for terms, *revision in Revision.objects.published().values_list("terms", "pk", "published_at"):
        for key, needed, is_metered in _plans_of(*revision):
            inputs[terms, key] |= needed
            unmetered.update(() if is_metered else [(terms, key)])
    return Plans(dict(inputs), unmetered)


@lru_cache(maxsize=512)
def _plans_of(pk: int, published_at: datetime) -> list[tuple[str, Input, bool]]:
    return list(dict.fromkeys(_charges_in(published_content(pk, published_at))))


def _charges_in(whole: Tariff) -> Iterator[tuple[str, Input, bool]]:
    for tariff in (whole, *map(whole.under, whole.transitional)):
        for key, table in tariff.contract_types.items():
            added = (each for _, each in tariff.adjustments_of(key))
            inputs = (each.inputs for each in (*table.charges(tariff.is_gas), *added))
            yield key, reduce(or_, inputs, Input.NONE), tariff.is_metered(key)
