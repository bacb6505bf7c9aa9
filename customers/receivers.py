"""What this app answers when the tariffs ask."""

from collections.abc import Collection
from datetime import date
from typing import Any

from django.db.models import Count

from .queries.supplies import supplies_from


def count_contracts(
    terms_id: int, keys: Collection[str], day: date, **kwargs: Any
) -> dict[str, int]:
    """By contract type, those that are supplied on it on that day or later."""
    by_type = (
        supplies_from(day, terms_id).filter(contract_type__in=keys).values_list("contract_type")
    )
    return dict(by_type.annotate(Count("contract", distinct=True)))
