"""A supply point's number in place of a contract's."""

from tabular.columns import Column
from tabular.messages import Refused, message
from tabular.reading import Table
from tabular.sheets import Unreadable
from tabular.texts import read_digits

from .base import Rows


def _read_point(value: object) -> str | Unreadable:
    """A number that Excel has damaged does no harm beside a contract's."""
    try:
        return read_digits(value)
    except Refused as refusal:
        return Unreadable(str(value), refusal.causes[0])


SUPPLY_POINT = Column(
    "supply_point",
    "供給地点特定番号",
    _read_point,
    ("supply point number", "供給地点番号", "地点番号"),
    required=False,
    stands_for=("contract",),
    read_beside=True,
)


def identified(table: Table, rows: Rows) -> Rows:
    """Those rows whose first two values hold a contract's number, a sound point's, or both."""
    return _identified(table, rows) if SUPPLY_POINT.name in table.found else rows


def _identified(table: Table, rows: Rows) -> Rows:
    for row in rows:
        number, (contract, point, *rest) = row
        if isinstance(point, Unreadable):
            if contract:
                yield number, (contract, None, *rest)
            else:
                table.reject(number, SUPPLY_POINT.name, point, point.cause)
        elif contract or point:
            yield row
        else:
            cause = message("Give the contract or the supply point.")
            table.reject(number, SUPPLY_POINT.name, None, cause)
