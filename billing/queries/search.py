"""Finds readings by what staff know of them, through indexes alone."""

import unicodedata

from customers.models import Contract, Customer, Reading

_MOST = 500


def readings_matching(typed: str) -> list[int]:
    """A contract, customer or supply point number; failing that, the start of one or of a name."""
    typed = typed.strip().replace("\0", "")
    spellings = {typed, unicodedata.normalize("NFKC", typed)}
    contracts = _contracts("exact", spellings) or _contracts("startswith", spellings)
    return list(Reading.objects.filter(contract__among=contracts).values_list("pk", flat=True))


def _contracts(lookup: str, spellings: set[str]) -> set[int]:
    def keys(model: type[Contract | Customer], *fields: str) -> set[int]:
        return {
            key
            for field in fields
            for text in spellings
            for key in model.objects.filter(**{f"{field}__{lookup}": text})
            .order_by()
            .values_list("pk", flat=True)[:_MOST]
        }

    of_customers = Contract.objects.filter(customer__among=keys(Customer, "code", "name"))
    return keys(Contract, "number", "supply_point") | set(
        of_customers.order_by().values_list("pk", flat=True)
    )
