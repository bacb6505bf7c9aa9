"""What billing does when the apps below it announce a change."""

from collections.abc import Collection, Sequence
from datetime import date
from typing import Any

from customers.signals import asking_which_are_issued, readings_changed
from tabular.messages import Refused, message
from tariffs.models import Revision
from tariffs.signals import tariffs_changed, withdrawing

from .models import Bill
from .operations import runs
from .queries.sheets import issued_bill_using


def connect_all() -> None:
    tariffs_changed.connect(_recalculate_months)
    readings_changed.connect(_recalculate_readings)
    asking_which_are_issued.connect(_contracts_with_issued_bills)
    withdrawing.connect(_refuse_if_used)


def _recalculate_months(first_month: date, last_month: date, **kwargs: Any) -> None:
    runs.recalculate_months(first_month, last_month)


def _recalculate_readings(reading_ids: Sequence[int], **kwargs: Any) -> None:
    runs.recalculate_readings(reading_ids)


def _contracts_with_issued_bills(contract_ids: Collection[int], **kwargs: Any) -> set[int]:
    bills = Bill.objects.issued().filter(reading__contract__among=contract_ids)
    return set(bills.values_list("reading__contract_id", flat=True))


def _refuse_if_used(revision: Revision, **kwargs: Any) -> None:
    if bill := issued_bill_using(revision):
        raise Refused(
            message(
                "The issued bill {number} uses this revision. Correct it instead.",
                number=bill.number,
            )
        )
