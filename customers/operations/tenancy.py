"""Moving in, moving out and changing plan. Each gives the notes of `save_contract`."""

from datetime import date
from itertools import count
from typing import Any

from django.db import transaction

from foundation import locks
from foundation.bulk import newest_key
from tabular.messages import Message, Refused, message

from ..models import Contract, Customer, Supply
from ..queries.supplies import Period, with_days
from .contracts import save_contract, save_customer


@transaction.atomic
def move_in(contract: Contract, customer: Customer, supply: Supply) -> list[Message]:
    """The contract and its period are unsaved; the customer may be. Missing numbers are given."""
    locks.hold(locks.Lock.INPUTS)
    if contract.supply_point and _is_entered(contract, supply):
        raise Refused(message("A contract already starts at this supply point on that day."))
    if not customer.pk:
        customer.code = _free(Customer, "code", customer.code, "K")
        save_customer(customer)
    contract.number = _free(Contract, "number", contract.number, "C")
    supply.customer = customer
    return save_contract(contract, [supply])


def _is_entered(contract: Contract, supply: Supply) -> bool:
    same = {"contract__supply_point": contract.supply_point, "start_date": supply.start_date}
    return Supply.objects.filter(**same).exists()


def _free(model: Any, field: str, typed: str, prefix: str) -> str:
    def is_taken(number: str) -> bool:
        return bool(model.objects.filter(**{field: number}).exists())

    if typed and is_taken(typed):
        raise Refused(message("The number {number} is in use.", number=typed))
    numbers = (f"{prefix}{serial:08}" for serial in count(newest_key(model) + 1))
    return typed or next(each for each in numbers if not is_taken(each))


@transaction.atomic
def move_out(contract: Contract, customer: Customer, last_day: date, reason: str) -> list[Message]:
    """Changes that were entered for the customer's later days go too."""
    locks.hold(locks.Lock.INPUTS)
    supplies = list(contract.supplies.all())
    ending = _supplying(supplies, last_day, customer, may_have_ended=True)
    ending.end_date = last_day
    kept = [e for e in supplies if e.start_date <= last_day or e.customer_id != customer.pk]
    return save_contract(contract, kept, reason)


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
