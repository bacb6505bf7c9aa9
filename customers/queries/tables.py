"""Contracts and customers in the layouts in which they are imported."""

from collections.abc import Iterator

from django.db.models import QuerySet

from tabular.writing import csv_chunks

from ..models import Contract, Customer, Supply

_OF_CONTRACTS = {
    "contract": "contract__number",
    "customer": "customer__code",
    "name": "customer__name",
    "provider": "contract__provider__code",
    "terms": "terms__code",
    "contract_type": "contract_type",
    "supply_point": "contract__supply_point",
    "start": "start_date",
    "end": "end_date",
    **{name: name for name in ("size", "reading_day", "options", "levy_exemption")},
    "signed_on": "contract__signed_on",
    "site_address": "contract__site_address",
}
_ROWS_A_FETCH = 5000


def contracts_csv(contracts: QuerySet[Contract]) -> Iterator[str]:
    """A row for each of their periods of supply."""
    supplies = Supply.objects.filter(contract__in=contracts.order_by().values("pk"))
    rows = supplies.values_list(*_OF_CONTRACTS.values())
    return csv_chunks(list(_OF_CONTRACTS), rows.iterator(_ROWS_A_FETCH))


def customers_csv(customers: QuerySet[Customer]) -> Iterator[str]:
    fields = [each.name for each in Customer._meta.fields if each.editable and not each.primary_key]
    rows = customers.values_list(*fields)
    return csv_chunks(["customer", *fields[1:]], rows.iterator(_ROWS_A_FETCH))
