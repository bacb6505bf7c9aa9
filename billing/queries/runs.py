from collections import defaultdict
from datetime import date
from typing import NamedTuple

from django.db.models import Q, Sum

from audit.models import Action, Event
from foundation.actors import Actor

from ..models import Kind, Run, State


class Progress(NamedTuple):
    done: int
    total: int
    finished: bool


def progress_of(run: Run) -> Progress:
    sizes = run.chunks.aggregate(
        done=Sum("size", filter=Q(state=State.DONE), default=0), total=Sum("size", default=0)
    )
    return Progress(sizes["done"], sizes["total"], not run.is_running)


def errors_of(run: Run) -> list[str]:
    failed = run.chunks.filter(state=State.FAILED)
    return list(failed.values_list("error", flat=True).distinct()[:10])


def months_run() -> dict[int | None, set[date]]:
    """By the key of the provider that they were run for, or None for all."""
    found: dict[int | None, set[date]] = defaultdict(set)
    runs = Run.objects.filter(kind=Kind.BILLING).order_by().values_list("provider", "month")
    for provider, month in runs.distinct():
        found[provider].add(month)
    return found


def starter_of(run: Run) -> Actor:
    """On whose behalf a job changes records."""
    event = Event.objects.filter(subject=f"run:{run.pk}", action=Action.STARTED).earliest("pk")
    return Actor(event.actor, event.channel, event.user_id, event.request_id)
