"""Issuing a month only as it was shown."""

from datetime import date

from django.db import transaction

from foundation import locks
from tabular.messages import Refused, message

from ..models import Run
from ..queries.previews import preview_of
from .runs import start_issuing


@transaction.atomic
def issue_as_shown(
    month: date, provider_id: int | None, shown: str, settlement: str, waiver_reason: str
) -> Run:
    """`shown` is a preview's fingerprint. The run itself leaves any draft that changes later."""
    locks.hold(locks.Lock.INPUTS)
    preview = preview_of(month, provider_id)
    if preview.is_changing:
        raise Refused(message("Nothing was issued: a run is still working on this month."))
    if preview.fingerprint != shown:
        raise Refused(
            message("Nothing was issued: the drafts have changed. Check the new figures.")
        )
    if not preview.drafts:
        raise Refused(message("There is no draft to issue."))
    run = start_issuing(month, provider_id, settlement, waiver_reason)
    run.result = {"shown_drafts": preview.drafts, "shown_amount": preview.amount}
    run.save(update_fields=("result",))
    return run
