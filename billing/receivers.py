"""What billing does when the apps below it announce a change."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date
from typing import Any

from django.core.management import CommandError
from django.db import connections
from django.db.models import QuerySet

from customers import signals as customers
from customers.models import Reading
from foundation.guards import is_fully_migrated
from tabular.messages import Refused, message
from tariffs import signals as tariffs
from tariffs.models import Revision

from .models import Bill, Kind, Run, State
from .operations import changes, chunks, runs, simulations, summing
from .queries.runs import errors_of
from .queries.sheets import issued_bill_using


def connect_all() -> None:
    tariffs.tariffs_changed.connect(_tariffs_changed)
    tariffs.spot_prices_changed.connect(_spot_prices_changed)
    customers.one_offs_changed.connect(_one_offs_changed)
    tariffs.billing_from_changed.connect(_survey)
    tariffs.submitted.connect(_simulate)
    tariffs.withdrawing.connect(_refuse_if_used)
    customers.readings_added.connect(_readings_added)
    customers.readings_changed.connect(_readings_changed)
    customers.days_changed.connect(_days_changed)
    customers.asking_which_are_issued.connect(_contracts_with_issued_bills)


def _tariffs_changed(first_month: date, last_month: date, **kwargs: Any) -> None:
    changes.tariffs_changed(first_month, last_month)


def _spot_prices_changed(first: date, last: date, **kwargs: Any) -> None:
    changes.spot_prices_changed(first, last)


def _one_offs_changed(months: Collection[tuple[int, date]], **kwargs: Any) -> None:
    changes.one_offs_changed(months)


def _survey(provider_id: int, **kwargs: Any) -> None:
    runs.start_survey(provider_id)


def _simulate(revision: Revision, **kwargs: Any) -> None:
    simulations.simulate_for_approver(revision)


def _readings_added(readings: QuerySet[Reading], **kwargs: Any) -> None:
    changes.readings_added(readings)


def _readings_changed(reading_ids: Sequence[int], **kwargs: Any) -> None:
    changes.readings_changed(reading_ids)


def _days_changed(since: Mapping[int, date], **kwargs: Any) -> None:
    changes.days_changed(since)


def _contracts_with_issued_bills(contract_ids: Collection[int], **kwargs: Any) -> set[int]:
    bills = Bill.objects.issued().filter(contract__among=contract_ids)
    return set(bills.values_list("contract_id", flat=True))


def _refuse_if_used(revision: Revision, **kwargs: Any) -> None:
    if bill := issued_bill_using(revision):
        raise Refused(
            message(
                "The issued bill {number} uses this revision. Correct it instead.",
                number=bill.number,
            )
        )


def finish_survey(using: str, **kwargs: Any) -> None:
    """A migration can only ask for a survey, since that needs today's code and tables."""
    if not is_fully_migrated("billing", connections[using]):
        return
    unfinished = Run.objects.filter(kind=Kind.SURVEY).exclude(state=State.DONE)
    with chunks.attended():
        for run in unfinished.filter(state=State.FAILED):
            runs.retry(run)
        while chunks.work_on_next(Kind.SURVEY):
            pass
    for run in unfinished.filter(state=State.FAILED):
        raise CommandError("\n".join(errors_of(run)))


def sum_the_feed(using: str, **kwargs: Any) -> None:
    if is_fully_migrated("billing", connections[using]):
        summing.sum_earlier_entries()
