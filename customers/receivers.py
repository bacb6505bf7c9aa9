"""What this app answers when the tariffs ask."""

from collections.abc import Collection
from datetime import date
from typing import Any

from django.db.models import Count

from foundation.reach import within_reach

from .queries.supplies import supplies_from


def count_contracts(
    terms_id: int, keys: Collection[str], day: date, **kwargs: Any
) -> dict[str, int]:
    """By contract type, those that are supplied on it on that day or later."""
    supplies = within_reach(supplies_from(day, terms_id))  # whoever may publish reaches them all
    by_type = supplies.filter(contract_type__in=keys).values_list("contract_type")
    return dict(by_type.annotate(Count("contract", distinct=True)))
