"""Versions of bills as plain objects, read a chunk at a time."""

import json
from collections.abc import Collection, Sequence
from dataclasses import dataclass, fields
from datetime import date

from django.db.models import Q

from customers.days import Days
from tabular.messages import Message

from ..models import Bill, Calculation
from ..models.bills import BillQuerySet
from ..numbers import BLOCK
from .figures import Figures


@dataclass(slots=True)
class Version:
    serial: int
    version: int
    number: str
    reading_id: int | None
    contract_id: int
    provider_id: int
    customer_id: int
    terms_id: int
    month: date
    start_date: date
    end_date: date
    is_shared: bool
    run_id: int
    last_event_id: int
    figures: Figures
    causes: str = ""
    id: int = 0
    calculation_id: int = 0
    total_waived: int = 0
    is_draft: bool = True
    is_reissue: bool = False
    flags: str = ""
    released_by: str = ""
    corrects: "Version | None" = None  # of a draft: the issued version before it

    @property
    def days(self) -> Days:
        return self.start_date, self.end_date

    @property
    def is_cancellation(self) -> bool:
        return not self.figures.inputs

    @property
    def replaces(self) -> "Version | None":
        """What it corrects, unless that charges nothing."""
        return before if (before := self.corrects) and before.figures.inputs else None

    @property
    def moves_days(self) -> bool:
        """It charges for other days than the version that it corrects."""
        return (before := self.corrects) is not None and (
            before.start_date != self.start_date
            or before.end_date != self.end_date
            or before.is_cancellation != self.is_cancellation
        )

    @property
    def awaits_release(self) -> bool:
        return bool(self.flags) and not self.released_by

    def says_the_same(self, other: "Version") -> bool:
        """A new name, label or clause number is no correction."""
        return self.figures.charges_as(other.figures) and self._stated() == other._stated()

    def _stated(self) -> tuple[object, ...]:
        parties = self.provider_id, self.customer_id, self.terms_id, self.figures.contract_type
        return parties, self.month, self.days, self.total_waived, self.is_cancellation

    def review(self, flags: Sequence[Message]) -> bool:
        """Whether that changed it. A release covers the flags that were seen, and no new kind."""
        before = self.flags, self.released_by
        if self.released_by:
            seen = {each["template"] for each in json.loads(self.flags)}
            if all(flag.template in seen for flag in flags):
                return False
        self.flags = json.dumps([flag.to_json() for flag in flags]) if flags else ""
        self.released_by = ""
        return (self.flags, self.released_by) != before


_BEFORE_FIGURES = [each.name for each in fields(Version)][:14]
_DRAFT = ("total_waived", "is_reissue", "flags", "released_by")


def latest_versions(bills: BillQuerySet) -> dict[int, Version]:
    """By serial. `bills` must hold whole bills: each draft comes with what it corrects."""
    columns = (*_BEFORE_FIGURES, "causes", "id", "calculation_id", "entry__total_waived")
    rows = list(
        bills.order_by("serial", "version").values_list(*columns, *(f"draft__{c}" for c in _DRAFT))
    )
    figures = figures_by_key({row[16] for row in rows})
    latest: dict[int, Version] = {}
    for row in rows:
        version = Version(*row[:14], figures[row[16]], *row[14:17])  # type: ignore[call-arg]
        if row[17] is None:
            version.total_waived, version.is_reissue, version.flags, version.released_by = row[18:]
            version.corrects = latest.get(version.serial)
        else:
            version.total_waived, version.is_draft = row[17], False
        latest[version.serial] = version
    return latest


def figures_by_key(keys: Collection[int]) -> dict[int, Figures]:
    rows = Calculation.objects.filter(pk__among=keys).values_list("pk", *Figures._fields)
    return {row[0]: Figures._make(row[1:]) for row in rows} if keys else {}


def bills_of_readings(reading_ids: Collection[int]) -> BillQuerySet:
    if not reading_ids:
        return Bill.objects.none()
    further = Bill.objects.filter(Q(serial__gte=BLOCK), reading__among=reading_ids)
    return Bill.objects.filter(
        serial__among=[*reading_ids, *further.values_list("serial", flat=True)]
    )


def drafts_among(bills: BillQuerySet) -> list[Version]:
    if not (serials := list(bills.drafts().values_list("serial", flat=True))):
        return []
    return list(latest_versions(Bill.objects.filter(serial__among=serials)).values())
