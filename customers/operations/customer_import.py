"""Customers' names, addresses and consents in bulk."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from foundation.reach import is_limited
from tabular.intake import Fault, Findings
from tabular.messages import message

from ..models import Customer
from .batches import BatchImport
from .registers import Register

# An empty cell erases none of these. A list that lacks a withdrawal must not bring e-mail back.
_KEPT = (
    *("name", "kind"),
    *("short_form_consent", "short_form_withdrawn", "email_consent", "email_withdrawn"),
)
_WITHDRAWALS = ("short_form_withdrawn", "email_withdrawn")


class CustomerRow(NamedTuple):
    number: int
    code: str
    cells: dict[str, Any]  # by field


class CustomerImport(BatchImport[CustomerRow]):
    def __init__(self, findings: Findings, origin: str, fields: Sequence[str]) -> None:
        super().__init__(findings, origin)
        self._register = Register(Customer, "code", *dict.fromkeys(("name", *fields)))
        self._blank = tuple(getattr(Customer(), each) for each in self._register.fields)

    def write(self, rows: list[CustomerRow]) -> None:
        self._register.load({row.code for row in rows})
        for row in rows:
            self._take(row)
        self._register.save(self.origin)

    def _take(self, row: CustomerRow) -> None:
        register = self._register
        known = register.values.get(row.code)
        values = tuple(
            _merged(field, row.cells.get(field), stored)
            for field, stored in zip(register.fields, known or self._blank, strict=True)
        )
        if row.code in register.beyond_reach or (not known and (is_limited() or not values[0])):
            cause = message("There is no customer “{code}”.", code=row.code)
            if not is_limited():
                cause = message("The customer “{code}” is new, so it needs a name.", code=row.code)
            self.reject(row.number, Fault("customer", row.code, cause))
        elif (place := register.take(row.code, values)) is not None:
            self.findings.reject_repeat(row.number, register.fields[place], values[place], row.code)
        elif known is None:
            self.tally.new += 1
        elif known == values:
            self.tally.unchanged += 1
        else:
            self.tally.changed += 1


def _merged(field: str, cell: Any, stored: Any) -> Any:
    if cell is None:
        return stored if field in _KEPT else ""
    return max(cell, stored) if stored and field in _WITHDRAWALS else cell
