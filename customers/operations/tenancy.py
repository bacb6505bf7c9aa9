"""Moving in, moving out and changing plan. Each gives the notes of `save_contract`."""

from collections.abc import Iterator
from datetime import date
from itertools import count, pairwise
from typing import Any

from django.db import transaction

from foundation import locks
from foundation.bulk import newest_key
from tabular.messages import Message, Refused, message
from tariffs.rating.months import ONE_DAY

from ..models import Contract, Customer, Supply
from ..queries.supplies import Period, with_days
from .contracts import save_contract, save_customer


@transaction.atomic
def move_in(contract: Contract, customer: Customer, supply: Supply) -> list[Message]:
    """The contract and its period are unsaved; the customer may be. Missing numbers are given."""
    locks.hold(locks.Lock.INPUTS)
    starting = Supply.objects.filter(
        contract__supply_point=contract.supply_point, start_date=supply.start_date
    )
    if contract.supply_point and starting.exists():
        raise Refused(message("A contract already starts at this supply point on that day."))
    same = {"customer__name": customer.name, "contract__site_address": contract.site_address}
    if starting.filter(terms=supply.terms_id, **same).exists():  # LP gas has no supply point
        raise Refused(message("A contract in this name already starts at this site on that day."))
    if not customer.pk:
        customer.code = _free(Customer, "code", customer.code, "K")
        save_customer(customer)
    contract.number = _free(Contract, "number", contract.number, "C")
    supply.customer = customer
    return save_contract(contract, [supply])


def _free(model: Any, field: str, typed: str, prefix: str) -> str:
    def is_taken(number: str) -> bool:
        return bool(model.objects.filter(**{field: number}).exists())

    if typed and is_taken(typed):
        raise Refused(message("The number {number} is in use.", number=typed))
    numbers = (f"{prefix}{serial:08}" for serial in count(newest_key(model) + 1))
    return typed or next(each for each in numbers if not is_taken(each))


@transaction.atomic
def move_out(contract: Contract, customer: Customer, last_day: date, reason: str) -> list[Message]:
    """Changes that were entered for later days of that tenancy go too."""
    locks.hold(locks.Lock.INPUTS)
    supplies = list(contract.supplies.all())
    ending = _supplying(supplies, last_day, customer, may_have_ended=True)
    gone = list(_going_on(ending, supplies))
    ending.end_date = last_day
    notes = [
        message("The change that was entered from {day} has been removed.", day=each.start_date)
        for each in gone
    ]
    return [*notes, *save_contract(contract, [e for e in supplies if e not in gone], reason)]


def _going_on(first: Supply, supplies: list[Supply]) -> Iterator[Supply]:
    """The periods after it, up to a break or another customer."""
    for before, each in pairwise(supplies[supplies.index(first) :]):
        has_break = before.end_date and before.end_date + ONE_DAY < each.start_date
        if has_break or each.customer_id != first.customer_id:
            return
        yield each


@transaction.atomic
def change_plan(
    contract: Contract, customer: Customer, day: date, conditions: dict[str, Any], reason: str
) -> list[Message]:
    """`conditions` are fields of `Supply`. They hold until any change that is entered for later."""
    locks.hold(locks.Lock.INPUTS)
    supplies = list(contract.supplies.all())
    now = _supplying(supplies, day, customer)
    changed = Period.of(now)._replace(start_date=day, **conditions)
    if changed.conditions == Period.of(now).conditions:
        raise Refused(message("That is what the contract has on that day already."))
    notes = [
        message("Another period starts on {day}, and keeps its own plan.", day=each.start_date)
        for each in supplies
        if each.start_date > day
    ]
    if now.start_date == day:
        supplies[supplies.index(now)] = Supply(pk=now.pk, **changed._asdict())
    else:
        now.end_date = None
        supplies.append(Supply(**changed._asdict()))
    return [*notes, *save_contract(contract, supplies, reason)]


def _supplying(
    supplies: list[Supply], day: date, customer: Customer, *, may_have_ended: bool = False
) -> Supply:
    """With `may_have_ended`, a last day that was entered can be put off."""
    dated = zip(supplies, with_days([*map(Period.of, supplies)]), strict=True)
    begun = [(supply, days) for supply, (days, _) in dated if days[0] <= day]
    if (
        begun
        and begun[-1][0].customer_id == customer.pk
        and (may_have_ended or day <= begun[-1][1][1])
    ):
        return begun[-1][0]
    raise Refused(message("The contract does not supply this customer on {day}.", day=day))
