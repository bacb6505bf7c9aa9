"""Finds customers and contracts by what staff know of them, through indexes alone."""

import sys
from collections.abc import Callable

from django.db import connection
from django.db.models import Q

from tabular.spelling import narrow

from ..models import Contract, Customer, Supply

MOST_FOUND = 500

_Match = Callable[[str, str], Q]


def customers_matching(typed: str) -> set[int]:
    """A customer number or a name; failing that, the start of one."""
    spellings = _spellings(typed)
    return _customers(_exactly, spellings) or _customers(_starting, spellings)


def contracts_matching(typed: str) -> set[int]:
    """Like `customers_matching`, or by a contract or supply point number."""
    spellings = _spellings(typed)
    return _contracts(_exactly, spellings) or _contracts(_starting, spellings)


def _spellings(typed: str) -> set[str]:
    """Names are stored as they were typed, with a space of either width."""
    typed = typed.replace("\0", "").strip()
    spellings = {typed, narrow(typed), typed.replace(" ", "\u3000"), typed.replace("\u3000", " ")}
    if (digits := narrow(typed).replace("-", "").replace(" ", "")).isdigit():
        spellings.add(digits)  # a supply point number is printed in groups
    return spellings - {""}


def _customers(match: _Match, spellings: set[str]) -> set[int]:
    return _keys(Customer, ("code", "name"), match, spellings)


def _contracts(match: _Match, spellings: set[str]) -> set[int]:
    owned = Supply.objects.filter(customer__among=_customers(match, spellings)).order_by()
    numbered = _keys(Contract, ("number", "supply_point"), match, spellings)
    return numbered.union(owned.values_list("contract_id", flat=True))


def _keys(
    model: type[Contract | Customer], fields: tuple[str, ...], match: _Match, spellings: set[str]
) -> set[int]:
    keys = model.objects.order_by().values_list("pk", flat=True)
    return {
        key
        for field in fields
        for text in spellings
        for key in keys.filter(match(field, text))[:MOST_FOUND]
    }


def _exactly(field: str, text: str) -> Q:
    return Q((field, text))


def _starting(field: str, text: str) -> Q:
    if connection.vendor == "sqlite":  # whose LIKE ignores case, and so cannot use the index
        return Q((f"{field}__range", (text, text + chr(sys.maxunicode))))
    return Q((f"{field}__startswith", text))
