"""Why a reading cannot be priced."""

from enum import StrEnum

from tabular.messages import Message


class Cause(StrEnum):
    PRICE = "missing_price"
    REVISION = "no_revision"
    CONTRACT = "contract_mismatch"
    OUTSIDE = "outside_contract"
    VALUE = "missing_value"
    METERING = "metering"
    NO_READING = "no_reading"
    METER = "meter"
    OVERLAP = "overlap"
    FAULT = "fault"


class Held(Exception):
    """An input is missing or contradicts another. Nothing stands in for it."""

    def __init__(self, cause: Cause, reason: Message, need: str = "") -> None:
        super().__init__(cause, reason)
        self.cause = cause
        self.reason = reason
        self.need = need  # the key of a missing price

    def __str__(self) -> str:
        return str(self.reason)
