"""What issuing a month would do, for the page before the click that cannot be undone."""

from datetime import date
from typing import NamedTuple

from django.db.models import Q

from audit.trail import fingerprint

from ..models import Chunk, Kind, Run, State
from .months import bills_of, summarise

_CHANGING_DRAFTS = (Kind.BILLING, Kind.RECALCULATION, Kind.SURVEY, Kind.ISSUING)


class Preview(NamedTuple):
    summary: dict[str, int]
    fingerprint: str
    is_changing: bool

    @property
    def drafts(self) -> int:
        return self.summary["bills"] + self.summary["corrections"]

    @property
    def amount(self) -> int:
        return self.summary["billed"] + self.summary["undercharged"] - self.summary["overcharged"]


def preview_of(month: date, provider_id: int | None) -> Preview:
    is_changing = is_being_worked_on(month, provider_id)
    summary = summarise(bills_of(month, provider_id))
    return Preview(summary, fingerprint((month, provider_id, summary)), is_changing)


def is_being_worked_on(month: date, provider_id: int | None) -> bool:
    runs = Run.objects.filter(state=State.RUNNING, kind__in=_CHANGING_DRAFTS)
    if provider_id:
        runs = runs.filter(Q(provider=None) | Q(provider=provider_id))
    chunks = Chunk.objects.filter(Q(month=month) | Q(month=None), state=State.RUNNING)
    return chunks.filter(run__in=runs).exists()


def is_unlike_shown(run: Run) -> bool:
    """Waiving lowers the sum on purpose."""
    result = run.result
    if run.state != State.DONE or "shown_drafts" not in result:
        return False
    drafts = result["bills"] + result["corrections"] + result["cancellations"]
    is_other_sum = not run.waiver_reason and result["amount"] != result["shown_amount"]
    return bool(drafts != result["shown_drafts"] or is_other_sum)
