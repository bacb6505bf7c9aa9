"""Recomputes issued bills from nothing but what was stored with them."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import lru_cache

from django.conf import settings
from django.core.exceptions import ObjectDoesNotExist

from tabular.messages import Message, message
from tariffs.rating.holds import Held

from ..lines import NO_LINES
from ..models import Bill
from .figures import Figures, compute
from .sheets import digests_in, stored_basis, stored_sheet


def verify(month: date | None = None) -> Iterator[Message | None]:
    """One item for each issued version: what is wrong with it, or None."""
    bills = Bill.objects.issued().order_by("pk")
    rows = (bills.filter(month=month) if month else bills).values_list(
        "pk", "number", "version", *Figures._fields
    )
    last = 0
    while batch := list(rows.filter(pk__gt=last)[: settings.CHUNK_SIZE]):
        last = batch[-1][0]
        for _, number, version, *figures in batch:
            problem = _problem(Figures._make(figures))
            yield problem and message(
                "{number}, version {version}: {problem}",
                number=number,
                version=version,
                problem=problem,
            )


@lru_cache(maxsize=10_000)
def _problem(stored: Figures) -> Message | None:
    if not stored.inputs:
        is_nothing = (stored.total, stored.tax, stored.lines) == (0, 0, NO_LINES)
        return None if is_nothing else message("A cancellation must charge nothing.")
    try:
        if any(stored_sheet(digest).digest != digest for digest in digests_in(stored.inputs)):
            return message("Its price sheet has been altered.")
        again = compute(stored_basis(stored.inputs))
    except (Held, ObjectDoesNotExist, ArithmeticError, LookupError, ValueError) as error:
        return message("The calculation failed: {error}", error=error)
    if again.total != stored.total:
        return message(
            "It says {stored} yen, but its inputs give {computed} yen.",
            stored=Decimal(stored.total),
            computed=Decimal(again.total),
        )
    if again.quantity != stored.quantity or not again.charges_as(stored):
        return message("Its total is right, but its quantity, lines or tax are not.")
    return None
