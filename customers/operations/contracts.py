"""Entering and correcting one customer, or one contract with its periods of supply."""

from collections.abc import Iterator, Sequence

from django.db import transaction

from foundation import locks
from tabular.intake import Fault
from tabular.messages import Message, Refused, message

from .. import rules
from ..models import Contract, Customer, Supply
from ..queries.catalogue import Catalogue
from ..queries.parties import PROVIDER_IS_FIXED, leaves_its_issuer
from ..queries.supplies import Period
from ..queries.supply_points import overlap_warnings
from . import announcing
from .recording import delete_row, save_row

NO_SUPPLY = message("A contract needs at least one period of supply.")


@transaction.atomic
def save_customer(customer: Customer, reason: str = "") -> None:
    locks.hold(locks.Lock.INPUTS)
    save_row(customer, reason)


@transaction.atomic
def save_contract(
    contract: Contract, supplies: Sequence[Supply], reason: str = ""
) -> list[Message]:
    """`supplies` are all the periods that it is to have. Gives notes and warnings."""
    locks.hold(locks.Lock.INPUTS)
    if not supplies:
        raise Refused(NO_SUPPLY)
    if leaves_its_issuer(contract):
        raise Refused(PROVIDER_IS_FIXED)
    if fault := rules.supply_point_fault(contract.supply_point, contract.commodity):
        raise Refused(fault.cause)
    if causes := [fault.cause for _, fault in faults_in(contract, supplies)]:
        raise Refused(*causes)
    former_point = dict(Contract.objects.filter(pk=contract.pk).values_list("pk", "supply_point"))
    is_changed = save_row(contract, reason)
    with announcing.changing_supplies([contract.pk]):
        for removed in contract.supplies.exclude(pk__in=[each.pk for each in supplies if each.pk]):
            delete_row(removed, reason)
        for supply in supplies:
            supply.contract = contract
            save_row(supply, reason)
    if is_changed:
        announcing.contracts_changed(former_point)
    unknown = Catalogue().unknown_options
    notes = [note for each in supplies for note in unknown(each.terms_id, each.options)]
    return notes + overlap_warnings({contract.pk})


@transaction.atomic
def delete_contract(contract: Contract) -> None:
    """Only one without readings can be deleted; the database protects any other."""
    locks.hold(locks.Lock.INPUTS)
    former_point = {contract.pk: contract.supply_point}
    for row in (*contract.supplies.all(), contract):
        delete_row(row)
    announcing.contracts_changed(former_point)


def faults_in(contract: Contract, supplies: Sequence[Supply]) -> Iterator[tuple[Supply, Fault]]:
    """What an import would find wrong with each period, if these were all that the contract had."""
    catalogue = Catalogue()
    kept = Supply.objects.filter(pk__in=[each.pk for each in supplies if each.pk])
    stored = {each.pk: Period.of(each) for each in kept}
    for supply in supplies:
        period, terms = Period.of(supply), catalogue.terms[supply.terms_id]
        others = [each for each in supplies if each is not supply]
        if terms.commodity != contract.commodity:
            fault: Fault | None = rules.commodity_fault(terms.code, contract.commodity)
        else:
            fault = catalogue.offer_fault(contract.provider_id, terms.pk)
        if not fault and period != stored.get(supply.pk):
            fault = (
                rules.supply_fault(period)
                or catalogue.fault_in(terms.pk, period.contract_type, period.size)
                or catalogue.closure_fault(period, stored.get(supply.pk), map(Period.of, others))
                or _start_fault(period, others, stored)
                or rules.supply_overlap(period, map(Period.of, others), is_new=not supply.pk)
            )
        if fault:
            yield supply, fault


def _start_fault(period: Period, others: list[Supply], stored: dict[int, Period]) -> Fault | None:
    """Rows are saved one by one, so a day that another is leaving is still taken."""
    leaving = {stored[each.pk].start_date for each in others if each.pk}
    if period.start_date not in leaving | {each.start_date for each in others}:
        return None
    cause = message("Another period starts on this day. Move that one first, and save.")
    return Fault("start_date", period.start_date, cause)
