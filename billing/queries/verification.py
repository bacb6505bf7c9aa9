"""Recomputes issued bills from nothing but what was stored with them."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import lru_cache

from django.conf import settings
from django.core.exceptions import ObjectDoesNotExist

from tabular.messages import Message, message
from tariffs.rating.holds import Held
from tariffs.rating.tax import tax_within

from ..lines import NO_LINES, decode
from ..models import Bill
from .figures import Figures, compute
from .sheets import digests_in, stored_basis, stored_sheet
from .versions import figures_by_key


def verify(month: date | None = None) -> Iterator[Message | None]:
    """One item for each issued version: what is wrong with it, or None."""
    bills = Bill.objects.issued().order_by("pk")
    rows = (bills.filter(month=month) if month else bills).values_list(
        "pk", "number", "version", "total", "calculation_id"
    )
    last = 0
    while batch := list(rows.filter(pk__gt=last)[: settings.CHUNK_SIZE]):
        last, figures = batch[-1][0], figures_by_key({row[-1] for row in batch})
        for _, number, version, total, key in batch:
            problem = _problem(figures[key], total)
            yield problem and message(
                "{number}, version {version}: {problem}",
                number=number,
                version=version,
                problem=problem,
            )


@lru_cache(maxsize=10_000)
def _problem(stored: Figures, total: int) -> Message | None:
    if not stored.inputs:
        is_nothing = (total, stored.total, stored.tax, stored.lines) == (0, 0, 0, NO_LINES)
        return None if is_nothing else message("A cancellation must charge nothing.")
    try:
        if any(stored_sheet(digest).digest != digest for digest in digests_in(stored.inputs)):
            return message("Its price sheet has been altered.")
        again = compute(stored_basis(stored.inputs))
    except (Held, ObjectDoesNotExist, ArithmeticError, LookupError, ValueError) as error:
        return message("The calculation failed: {error}", error=error)
    if again.total != total:
        return message(
            "It says {stored} yen, but its inputs give {computed} yen.",
            stored=Decimal(total),
            computed=Decimal(again.total),
        )
    if not as_method_gave(again, stored.method).charges_as(stored):
        return message("Its total is right, but its quantity, lines or tax are not.")
    return None


def as_method_gave(figures: Figures, method: int) -> Figures:
    """The first method cut added tax, and the tax within the levy, each on its own."""
    amounts: dict[str, Decimal] = defaultdict(Decimal)
    for line in decode(figures.lines) if method == 1 else ():
        amounts[line.kind] += Decimal(line.amount)
    if "tax" not in amounts:
        return figures
    levy = int(amounts["levy"] + amounts["levy_exemption"])
    return figures._replace(tax=int(amounts["tax"]) + tax_within(levy, figures.tax_rate))
