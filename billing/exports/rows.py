"""All that a version of a bill says, as one flat row. Files and the API are both made from it."""

from collections.abc import Iterator
from datetime import date, datetime
from typing import Any, NamedTuple

from django.conf import settings
from django.db.models import Min, TextField
from django.db.models.functions import Coalesce

from foundation.bulk import through_indexes
from foundation.garbage import collected_afterwards
from tariffs.models import Provider, Terms

from ..models import BillStatus
from ..models.bills import TODAYS_NAMES, BillQuerySet
from ..owing import Owed, owed
from ..queries.figures import Figures
from ..queries.versions import figures_by_key

ASCII_UNITS = {"electricity": "kWh", "gas": "m3"}


class BillRow(NamedTuple):
    id: int
    serial: int
    reading_id: int | None
    number: str
    version: int
    is_cancellation: bool
    month: date
    start_date: date
    end_date: date
    previous_total: int | None
    causes: str
    contract_number: str
    customer_code: str
    issued_at: datetime | None
    waived: int
    customer_name: str
    supply_point: str
    provider_name: str
    registration_number: str
    provider_code: str
    terms_code: str
    is_flagged: bool
    figures: Figures

    @property
    def status(self) -> str:
        return _STATUSES[self.issued_at is None, self.is_cancellation]

    @property
    def public_number(self) -> str | None:
        return None if self.issued_at is None and self.version == 1 else self.number

    @property
    def owed(self) -> Owed:
        return owed(self.figures, self.waived)


_STATUSES = {(d, c): BillStatus.of(d, c).value for d in (False, True) for c in (False, True)}
_COLUMNS: tuple[Any, ...] = (
    *BillRow._fields[:11],
    *("contract__number", "customer__code", "entry__issued_at"),
    Coalesce("entry__total_waived", "draft__total_waived"),
    *(
        Coalesce(f"entry__{name}", today, output_field=TextField())
        for name, today in TODAYS_NAMES._asdict().items()
    ),
    *("provider_id", "terms_id", "draft__flags", "draft__released_by", "calculation_id"),
)


def rows_of(bills: BillQuerySet) -> list[BillRow]:
    if not (rows := list(bills.values_list(*_COLUMNS))):
        return []
    figures = figures_by_key({row[-1] for row in rows})
    providers, terms = (dict(e.objects.values_list("pk", "code")) for e in (Provider, Terms))
    return [
        BillRow._make(
            (
                *row[:19],
                providers[row[19]],
                terms[row[20]],
                bool(row[21] and not row[22]),
                figures[row[23]],
            )
        )
        for row in rows
    ]


def rows_in_batches(bills: BillQuerySet, *, issued_only: bool) -> Iterator[list[BillRow]]:
    """The latest versions among `bills`, in order of serial. No cursor stays open meanwhile."""
    after = 0
    while first := bills.filter(serial__gt=after).aggregate(first=Min("serial"))["first"]:
        after = first + settings.CHUNK_SIZE - 1
        near = bills.filter(serial__range=(first, after)).order_by("serial")
        with through_indexes(), collected_afterwards():
            rows = rows_of(near.standing() if issued_only else near.current())
        yield rows
