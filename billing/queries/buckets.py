"""A bucket is a range of contracts' keys. All that concerns one contract is done under its lock."""

from datetime import date
from typing import Any, TypeVar

from django.conf import settings
from django.db.models import Count, F, Q, QuerySet

from customers.models import Contract

Rows = TypeVar("Rows", bound=QuerySet[Any])


def bucket_of(contract_id: Any) -> Any:
    """Of a key, or of an expression that gives one."""
    if isinstance(contract_id, int):
        return contract_id // settings.CHUNK_SIZE
    return contract_id / settings.CHUNK_SIZE


def in_bucket(bucket: int, field: str = "contract__id") -> Q:
    first = bucket * settings.CHUNK_SIZE
    return Q(**{f"{field}__range": (first, first + settings.CHUNK_SIZE - 1)})


def count_by_bucket(rows: QuerySet[Any], field: str = "contract_id") -> dict[int, int]:
    buckets = rows.order_by().values(bucket=bucket_of(F(field))).annotate(count=Count("*"))
    return dict(buckets.values_list("bucket", "count"))


def every_bucket() -> range:
    keys = Contract.objects.order_by("pk").values_list("pk", flat=True)
    first, last = keys.first(), keys.last()
    return range(bucket_of(first), bucket_of(last) + 1) if first and last else range(0)


def of_month(rows: Rows, month: date) -> Rows:
    """Of some contracts' rows. For an equality, SQLite would go through the whole month."""
    return rows.exclude(month__lt=month).exclude(month__gt=month)
