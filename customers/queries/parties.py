"""Whose a contract is, and has been."""

from collections.abc import Collection
from typing import Any

from tabular.messages import message

from ..models import Contract, Supply
from ..signals import asking_which_are_issued

PROVIDER_IS_FIXED = message(
    "Bills have been issued for this contract, so its provider cannot change. "
    "End it, and add a new contract."
)
NUMBER_IS_TAKEN = message("This number is in use at another provider.")


def bound_to_provider(contract_ids: Collection[int]) -> set[int]:
    """Whoever issued a bill must be the one to correct it."""
    answers: list[tuple[Any, Any]] = asking_which_are_issued.send(
        sender=None, contract_ids=contract_ids
    )
    return {contract_id for _, issued in answers for contract_id in issued}


def leaves_its_issuer(contract: Contract) -> bool:
    elsewhere = Contract.objects.filter(pk=contract.pk).exclude(provider=contract.provider_id)
    return elsewhere.exists() and bool(bound_to_provider([contract.pk]))


def contracts_ever_of(customer_id: int) -> set[int]:
    versions = (Supply.objects, Supply.history)
    return {
        pk
        for rows in versions
        for pk in rows.filter(customer=customer_id).order_by().values_list("contract_id", flat=True)
    }
