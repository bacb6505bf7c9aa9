"""Why a draft should wait for an operator."""

import json
from collections.abc import Collection
from datetime import date
from decimal import Decimal
from functools import lru_cache

from django.conf import settings
from django.db.models import Max, Min

from tabular.messages import Message, message
from tariffs.rating.months import add_months, count_days
from tariffs.rating.rounding import plain
from tariffs.rating.tax import is_lawful

from ..models import Outcome
from .figures import Figures

MONTHS_COMPARED = 3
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
    if usual is not None:
        days = count_days(start, end)
        nearest = min(max(figures.total, usual[0] * days), usual[1] * days)
        if _is_far(figures.total, nearest) and (
            issued is None or _is_far(figures.total, issued.total)
        ):
            flags.append(
                message(
                    "Far from this contract's earlier months, which suggest about {usual} yen.",
                    usual=Decimal(nearest),
                )
            )
    return json.dumps([flag.to_json() for flag in flags]) if flags else ""


_is_lawful = lru_cache(maxsize=4096)(is_lawful)


def _is_far(one: int, other: int) -> bool:
    low, high = sorted((one, other))
    return bool(high - low > settings.OUTLIER_MARGIN and high > low * settings.OUTLIER_FACTOR)
