"""What a parallel run from the admin found."""

import json
from collections.abc import Iterator, Sequence

from django.conf import settings
from django.db.models import QuerySet

from customers.models import Contract
from foundation.reach import within_reach

from ..models import Bill, Difference, Reconciliation
from ..reconciling.findings import Finding


def findings_in(differences: QuerySet[Difference]) -> list[Finding]:
    return [Finding._make(json.loads(each.finding)) for each in differences]


def every_finding(reconciliation: Reconciliation) -> Iterator[Finding]:
    """Group by group, in flat memory. No cursor stays open meanwhile."""
    for group in range(len(reconciliation.summary["groups"])):
        own, after = reconciliation.differences.filter(group=group).order_by("pk"), 0
        while batch := own.filter(pk__gt=after)[: settings.CHUNK_SIZE]:
            yield from findings_in(batch)
            after = list(batch)[-1].pk


def with_links(findings: Sequence[Finding]) -> list[tuple[Finding, Contract | None, Bill | None]]:
    """Each with its contract and today's version of its bill, since a draft may be replaced."""
    named = Contract.objects.filter(number__among=[each.contract for each in findings])
    contracts = {each.number: each for each in within_reach(named)}
    versions = Bill.objects.filter(serial__among=[each.serial for each in findings if each.serial])
    bills = {each.serial: each for each in within_reach(versions).order_by("version")}
    return [(each, contracts.get(each.contract), bills.get(each.serial or 0)) for each in findings]
