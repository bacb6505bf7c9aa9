"""Why a draft should wait for an operator."""

import json
from collections.abc import Collection
from datetime import date
from decimal import Decimal
from functools import lru_cache

from django.conf import settings
from django.db.models import Max, Min

from tabular.messages import Message, gettext_noop, message
from tariffs.rating.months import add_months, count_days
from tariffs.rating.rounding import plain
from tariffs.rating.tax import is_lawful

from ..models import Outcome
from ..models.bills import BillQuerySet
from .figures import Figures

MONTHS_COMPARED = 3
_FAR = gettext_noop("Far from this contract's earlier months, which suggest about {usual} yen.")
Usual = tuple[int, int]  # the lowest and the highest total a day


def usual_totals(contract_ids: Collection[int], month: date) -> dict[int, Usual]:
    earlier = Outcome.objects.filter(
        reading__contract__among=contract_ids,
        reading__month__gte=add_months(month, -MONTHS_COMPARED),
        reading__month__lt=month,
        daily_total__isnull=False,
    )
    rows = earlier.values_list("reading__contract_id").annotate(
        Min("daily_total"), Max("daily_total")
    )
    return {contract: (lowest, highest) for contract, lowest, highest in rows}


def flags_for(
    figures: Figures,
    period: tuple[date, date, date],
    usual: Usual | None,
    issued: Figures | None,
) -> str:
    """As a bill stores them. What was issued has been accepted, so a correction may repeat it."""
    flags: list[Message] = []
    start, end, month = period
    if not _is_lawful(figures.tax_rate, month, start, end) and (
        issued is None or issued.tax_rate != figures.tax_rate
    ):
        flags.append(
            message(
                "In {month} the law did not allow a tax rate of {percent}%.",
                percent=plain(figures.tax_rate * 100),
                month=f"{month:%Y-%m}",
            )
        )
    expected = _expected_if_far(figures.total, start, end, usual, issued.total if issued else None)
    if expected is not None:
        flags.append(Message(_FAR, {"usual": Decimal(expected)}))
    return json.dumps([flag.to_json() for flag in flags]) if flags else ""


_is_lawful = lru_cache(maxsize=4096)(is_lawful)


def flagged_wrongly(drafts: BillQuerySet, month: date) -> list[int]:
    """The readings whose earlier months have been priced, or corrected, since their drafts were."""
    unreleased = drafts.filter(is_cancellation=False, released_by="")
    rows = list(
        unreleased.values_list(
            "reading_id",
            "reading__contract_id",
            "flags",
            "total",
            "start_date",
            "end_date",
            "previous_total",
        )
    )
    usual = usual_totals({row[1] for row in rows}, month)
    return [
        reading
        for reading, contract, flags, total, start, end, issued in rows
        if (_FAR in flags)
        == (_expected_if_far(total, start, end, usual.get(contract), issued) is None)
    ]


def _expected_if_far(
    total: int, start: date, end: date, usual: Usual | None, issued_total: int | None
) -> int | None:
    if usual is None or (issued_total is not None and not _is_far(total, issued_total)):
        return None
    days = count_days(start, end)
    nearest = min(max(total, usual[0] * days), usual[1] * days)
    return nearest if _is_far(total, nearest) else None


def _is_far(one: int, other: int) -> bool:
    low, high = sorted((one, other))
    return bool(high - low > settings.OUTLIER_MARGIN and high > low * settings.OUTLIER_FACTOR)
