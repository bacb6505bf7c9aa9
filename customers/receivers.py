"""What this app answers when the tariffs ask."""

from collections.abc import Collection
from datetime import date
from typing import Any

from django.db.models import Count, Exists, OuterRef

from .models import Supply


def count_contracts(
    terms_id: int, keys: Collection[str], day: date, **kwargs: Any
) -> dict[str, int]:
    """By contract type, those that are supplied on it on that day or later."""
    replaced = Supply.objects.filter(
        contract=OuterRef("contract"), start_date__gt=OuterRef("start_date"), start_date__lte=day
    )
    supplies = Supply.objects.filter(~Exists(replaced), terms=terms_id, contract_type__in=keys)
    by_type = supplies.exclude(end_date__lt=day).order_by().values_list("contract_type")
    return dict(by_type.annotate(Count("contract", distinct=True)))
