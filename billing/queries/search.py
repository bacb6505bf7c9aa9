"""Finds readings by what staff know of them, through indexes alone."""

from customers.models import Reading
from customers.queries.search import contracts_matching


def readings_matching(typed: str) -> list[int]:
    """A contract, customer or supply point number; failing that, the start of one or of a name."""
    readings = Reading.objects.filter(contract__among=contracts_matching(typed))
    return list(readings.values_list("pk", flat=True))
