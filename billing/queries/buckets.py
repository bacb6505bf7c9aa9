"""A bucket is a range of contracts' keys. All that concerns one contract is done under its lock."""

from typing import Any

from django.conf import settings
from django.db.models import Count, F, Q, QuerySet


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
