"""Finds customers and contracts by what staff know of them.

On PostgreSQL every look-up has an index. SQLite has none for a part of a name, and reads them all.
"""

import sys
from collections.abc import Callable
from typing import Any

from django.db import connection
from django.db.models import BooleanField, Q, QuerySet
from django.db.models.expressions import RawSQL
from django.db.models.functions import Right

from foundation.reach import within_reach
from tabular.contacts import as_heard, phone_digits
from tabular.spelling import narrow

from ..models import Contract, Customer, Supply
from ..models.customers import PHONE_ENDING

MOST_FOUND = 500
_HAS_PIECES = "name_pieces(heard_name || ' ' || heard_kana) @> name_pieces(%s)"

_Match = Callable[[str, str], Q]


def customers_matching(typed: str) -> set[int]:
    """By its number; failing that, by a number's start, a phone, or any part of a name."""
    spellings = _spellings(typed)
    return _numbered(Customer, _exactly, spellings) or _customers_like(typed, spellings)


def contracts_matching(typed: str) -> set[int]:
    """Those of `customers_matching`, or by a contract or supply point number."""
    spellings = _spellings(typed)
    exact = _numbered(Contract, _exactly, spellings)
    if exact := exact | _contracts_of(_numbered(Customer, _exactly, spellings)):
        return exact
    return _numbered(Contract, _starting, spellings) | _contracts_of(
        _customers_like(typed, spellings)
    )


def anyone_matching(typed: str) -> set[int]:
    """Customers, by anything of their own or of their contracts. An exact number hides nobody."""
    spellings = _spellings(typed)
    contracts = _numbered(Contract, _exactly, spellings)
    exact = _numbered(Customer, _exactly, spellings) | _customers_of(contracts)
    if exact:
        return exact | _by_phone(typed)
    contracts = _numbered(Contract, _starting, spellings)
    return _customers_like(typed, spellings) | _customers_of(contracts)


def _spellings(typed: str) -> set[str]:
    typed = narrow(typed.replace("\0", ""))
    spellings = {typed, typed.upper()}
    if (digits := typed.replace("-", "").replace(" ", "")).isdigit():
        spellings.add(digits)  # a supply point number is printed in groups
    return spellings - {""}


def _customers_like(typed: str, spellings: set[str]) -> set[int]:
    return _numbered(Customer, _starting, spellings) | _by_phone(typed) | _by_name(typed)


def _by_name(typed: str) -> set[int]:
    """Each word, in the name or in its kana."""
    if not (words := [each for each in map(as_heard, typed.split()) if each]):
        return set()
    found = Customer.objects.all()
    for word in words:
        found = found.filter(Q(heard_name__contains=word) | Q(heard_kana__contains=word))
        if connection.vendor == "postgresql":
            found = found.filter(RawSQL(_HAS_PIECES, [word], BooleanField()))
    return _keys(found)


def _by_phone(typed: str) -> set[int]:
    digits = phone_digits(typed)
    if len(digits) < PHONE_ENDING or any(each.isalpha() and each not in "ーｰ" for each in typed):
        return set()
    ending = Customer.objects.alias(ending=Right("phone_digits", PHONE_ENDING))
    ending = ending.filter(ending=digits[-PHONE_ENDING:], phone_digits__endswith=digits)
    return _keys(ending) | _keys(Customer.objects.filter(_starting("phone_digits", digits)))


def _contracts_of(customers: set[int]) -> set[int]:
    supplies = within_reach(Supply.objects.filter(customer__among=customers)).order_by()
    return set(supplies.values_list("contract_id", flat=True))


def _customers_of(contracts: set[int]) -> set[int]:
    supplies = Supply.objects.filter(contract__among=contracts).order_by()
    return set(supplies.values_list("customer_id", flat=True))


def _numbered(model: type[Contract | Customer], match: _Match, spellings: set[str]) -> set[int]:
    fields = ("code",) if model is Customer else ("number", "supply_point")
    found = (model.objects.filter(match(field, text)) for field in fields for text in spellings)
    return set().union(*map(_keys, found))


def _keys(rows: QuerySet[Any]) -> set[int]:
    return set(within_reach(rows).order_by().values_list("pk", flat=True)[:MOST_FOUND])


def _exactly(field: str, text: str) -> Q:
    return Q((field, text))


def _starting(field: str, text: str) -> Q:
    if connection.vendor == "sqlite":  # whose LIKE ignores case, and so cannot use the index
        return Q((f"{field}__range", (text, text + chr(sys.maxunicode))))
    return Q((f"{field}__startswith", text))
