"""Staff who are limited to some providers meet only those providers' rows.

`config.reach` has the rule of every model. Pages, forms and imports pass what they look up through
`within_reach`. Billing itself does not: what it finds must never depend on who asked.
"""

from collections.abc import Callable
from typing import Any, TypeVar

from django.db.models import Model, Q, QuerySet

from .actors import current_actor

Providers = frozenset[int]
Rows = TypeVar("Rows", bound=QuerySet[Any])

rules: dict[type[Model], Callable[[Providers], Q]] = {}


def is_limited() -> bool:
    return current_actor().providers is not None


def within_reach(rows: Rows) -> Rows:
    """A model without a rule is closed, so a new one cannot leak."""
    if (providers := current_actor().providers) is None:
        return rows
    rule = rules.get(rows.model._meta.concrete_model)
    return rows.filter(rule(providers)) if rule else rows.none()


def reaches(provider_id: int | None) -> bool:
    """None stands for every provider."""
    providers = current_actor().providers
    return providers is None or provider_id in providers


def is_closed(model: type[Model]) -> bool:
    return is_limited() and model._meta.concrete_model not in rules
