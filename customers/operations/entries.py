"""Checking and entering a contract's own value, one-off charge or past demand."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal

from django.db import transaction
from django.utils import timezone

from foundation import locks
from tabular.intake import Fault
from tabular.messages import Message, Refused, message
from tariffs.queries.plans import published_plans
from tariffs.rating.charges import Input
from tariffs.rating.months import add_months, month_text
from tariffs.rating.values import check_figure

from ..models import ContractValue, OneOff, PastDemand, Supply
from ..queries.catalogue import Catalogue
from ..queries.supplies import on_plans
from ..rules import day_fault
from . import announcing
from .recording import delete_row, save_row

AnyEntry = ContractValue | OneOff | PastDemand
_FIGURES = {ContractValue: "value", OneOff: "amount", PastDemand: "demand"}


def fault_in(entry: AnyEntry, declared: Mapping[str, str]) -> Fault | None:
    """`declared` are the values of the contract's terms."""
    figure = getattr(entry, field := _FIGURES[type(entry)])
    try:
        check_figure(Decimal(figure))
    except Refused as refusal:
        return Fault(field, figure, refusal.causes[0])
    if isinstance(entry, PastDemand) and figure < 0:
        return Fault(field, figure, message("{value} is negative.", value=figure))
    if not isinstance(entry, ContractValue):
        return day_fault("month", entry.month)
    if entry.code not in declared:
        cause = message(
            "The contract's terms declare no value “{code}”. They have: {codes}",
            code=entry.code,
            codes=", ".join(declared) or "–",
        )
        return Fault("code", entry.code, cause)
    return day_fault("start_date", entry.start_date)


def doubts_about(entry: AnyEntry) -> Iterator[Message]:
    if isinstance(entry, OneOff) and entry.month > add_months(timezone.localdate(), 12):
        yield message("{month} is more than a year ahead.", month=month_text(entry.month))
    by_demand = published_plans().needing(Input.PAST_DEMAND)
    if isinstance(entry, PastDemand) and not on_plans([entry.contract_id], by_demand):
        yield message("This contract's power does not follow its demand, so this has no effect.")


def declared_values(contract_ids: Iterable[int], catalogue: Catalogue) -> dict[int, dict[str, str]]:
    found: dict[int, dict[str, str]] = {pk: {} for pk in contract_ids}
    for pk, terms in Supply.objects.filter(contract__among=found).values_list("contract", "terms"):
        found[pk] |= catalogue.values_of([terms])
    return found


@transaction.atomic
def save_entry(entry: AnyEntry, reason: str = "") -> None:
    locks.hold(locks.Lock.INPUTS)
    if fault := fault_in(
        entry, declared_values([entry.contract_id], Catalogue())[entry.contract_id]
    ):
        raise Refused(fault.cause)
    stored = type(entry).objects.filter(pk=entry.pk).first()
    if save_row(entry, reason or getattr(entry, "reason", "")):
        announcing.entries_changed([entry, stored or entry])


@transaction.atomic
def delete_entry(entry: AnyEntry, reason: str = "") -> None:
    locks.hold(locks.Lock.INPUTS)
    delete_row(entry, reason)
    announcing.entries_changed([entry])
