"""Versions of bills as plain rows, read and written a chunk at a time."""

from collections.abc import Collection, Iterable
from datetime import date
from typing import NamedTuple

from foundation.bulk import insert_rows
from tariffs.rating.sheets import PriceSheet

from ..models import Bill, BillStatus, StoredSheet
from ..queries.figures import Figures

_DRAFT = BillStatus.DRAFT.value


class Issuer(NamedTuple):
    provider_id: int
    provider_code: str
    provider_name: str
    registration_number: str


class Heading(NamedTuple):
    month: date
    start_date: date
    end_date: date
    contract_number: str
    supply_point: str
    customer_code: str
    customer_name: str
    terms_code: str


class Standing(NamedTuple):
    reading_id: int
    version: int
    number: str
    is_cancellation: bool
    previous_total: int | None
    flags: str
    run_id: int
    last_event_id: int
    causes: str = ""
    released_by: str = ""


class Version(NamedTuple):
    standing: Standing
    heading: Heading
    issuer: Issuer
    figures: Figures


_COLUMNS = (*Standing._fields, *Heading._fields, *Issuer._fields, *Figures._fields, "status")
_HEADING = len(Standing._fields)
_ISSUER = _HEADING + len(Heading._fields)
_FIGURES = _ISSUER + len(Issuer._fields)


def latest_versions(reading_ids: Collection[int]) -> tuple[dict[int, Version], dict[int, Version]]:
    """By reading: the last issued version, and the draft."""
    issued: dict[int, Version] = {}
    drafts: dict[int, Version] = {}
    bills = Bill.objects.filter(reading__among=reading_ids).order_by("reading_id", "version")
    for row in bills.values_list(*_COLUMNS):
        (drafts if row[-1] == _DRAFT else issued)[row[0]] = Version(
            Standing._make(row[:_HEADING]),
            Heading._make(row[_HEADING:_ISSUER]),
            Issuer._make(row[_ISSUER:_FIGURES]),
            Figures._make(row[_FIGURES:-1]),
        )
    return issued, drafts


def replace_drafts(outdated_readings: Collection[int], drafts: Iterable[Version]) -> None:
    if outdated_readings:
        Bill.objects.drafts().filter(reading__among=outdated_readings).delete()
    rows = (
        (*standing, *heading, *issuer, *figures, _DRAFT)
        for standing, heading, issuer, figures in drafts
    )
    insert_rows(Bill, _COLUMNS, rows)


def store_sheets(sheets: Iterable[PriceSheet]) -> None:
    by_digest = {sheet.digest: sheet for sheet in sheets}
    stored = StoredSheet.objects.filter(pk__in=by_digest).values_list("pk", flat=True)
    # In one order, so that two workers that add the same sheets cannot deadlock.
    new = [by_digest[digest] for digest in sorted(by_digest.keys() - set(stored))]
    StoredSheet.objects.bulk_create(
        [StoredSheet(each.digest, each.revision_id, each.month, each.document) for each in new],
        ignore_conflicts=True,
    )
