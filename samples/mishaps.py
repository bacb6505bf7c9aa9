"""The demo's exceptions: a few more contracts, each with one ordinary accident."""

from collections.abc import Iterator
from datetime import date

from billing.models import Acceptance, ExceptionKind
from billing.operations.changes import days_changed
from customers.days import without
from customers.models import Contract

from .population import Row

HELD_MONTH = date(2023, 5, 1)  # no fuel price has been found for it
READING_HEADER = ("contract", "from", "to", "quantity", "previous", "current")
_JUNE, _JULY = ("2023-05-10", "2023-06-09"), ("2023-06-10", "2023-07-09")
_FIRST_SERIAL = 901
_FAR_OFF = date(2099, 12, 31)
_NO_SAMPLE = "見本データには、この期間の検針値がありません。"

# Each contract's first and last day, and its readings.
_MISHAPS: dict[str, tuple[str, str | None, list[Row]]] = {
    "検針の抜け": (_JUNE[0], _JULY[1], [(*_JUNE, 260), ("2023-06-13", _JULY[1], 240)]),
    "検針の遅れ": (_JUNE[0], None, [(*_JUNE, 260)]),
    "指針の不連続": (_JUNE[0], _JULY[1], [(*_JUNE, None, 1000, 1260), (*_JULY, None, 1000, 1500)]),
    "未計算の月": (_JULY[0], "2023-08-09", [(*_JULY, 260), ("2023-07-10", "2023-08-09", 310)]),
    "単価の不足": ("2023-04-10", "2023-05-09", [("2023-04-10", "2023-05-09", 250)]),
    "桁の誤り": (_JUNE[0], _JULY[1], [(*_JUNE, 260), (*_JULY, 26_000)]),
    "転出の遅れ": (_JUNE[0], _JULY[1], [(*_JUNE, 260)]),
    "転入": (_JULY[0], _JULY[1], [(*_JULY, 180)]),  # at the supply point of the one before
}
_SERIALS = dict(zip(_MISHAPS, range(_FIRST_SERIAL, _FIRST_SERIAL + len(_MISHAPS)), strict=True))


def contract_rows() -> Iterator[Row]:
    for name, (start, end, _) in _MISHAPS.items():
        serial = _SERIALS[name]
        point = f"99{serial - (name == '転入'):020d}"
        customer = f"C-{serial:04d}", f"見本顧客（{name}）"
        yield (
            _number(name),
            *customer,
            "jcom-tokyo",
            "jcom-tokyo-home",
            "b",
            point,
            start,
            end,
            "30A",
            10,
        )


def reading_rows() -> Iterator[Row]:
    for name, (_, _, readings) in _MISHAPS.items():
        yield from ((_number(name), *row, None, None)[: len(READING_HEADER)] for row in readings)


def _number(name: str) -> str:
    return f"SAMPLE-{_SERIALS[name]:04d}"


def accept_what_has_no_sample() -> None:
    """The other contracts are read only in the months for which real prices are known."""
    staged = [_number(name) for name in _MISHAPS if name != "転出の遅れ"]
    contracts = list(Contract.objects.exclude(number__in=staged).prefetch_related("readings"))
    acceptances = []
    for contract in contracts:
        read = sorted((each.start_date, each.end_date) for each in contract.readings.all())
        acceptances += [
            Acceptance(
                kind=ExceptionKind.OVERDUE if last == _FAR_OFF else ExceptionKind.GAP,
                contract=contract,
                start_date=first,
                end_date=last,
                accepted=str(contract.customer_on().pk),
                reason=_NO_SAMPLE,
                accepted_by="operator",
            )
            for first, last in without([(read[0][0], _FAR_OFF)], read)
        ]
    Acceptance.objects.bulk_create(acceptances)
    days_changed({each.pk: date.min for each in contracts})
