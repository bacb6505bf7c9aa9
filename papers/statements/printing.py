from datetime import date, datetime, timedelta

from billing.exports.estimates import notes_said
from billing.models import Bill, Kind, Run
from billing.operations.runs import start
from billing.queries.bill_texts import texts_of
from foundation.bulk import delete_rows
from tabular.messages import Message
from tabular.writing import csv_chunks

from ..models import Volume
from ..volumes import Tables

KEPT = timedelta(days=7)  # they can be printed again
_LISTED = ("contract", "customer", "number", "version", "total", "envelope", "page", "pages")


def start_printing(month: date, provider_id: int | None, issued_from: date | None = None) -> Run:
    return start(Kind.STATEMENTS, month, provider_id=provider_id, issued_from=issued_from)


def print_one(bill: Bill) -> tuple[bytes, list[Message]]:
    from ..drawing.sheet import Sheets
    from ..drawing.statements import draw_statement

    (text,) = texts_of([bill])
    sheets = Sheets(text.title, bill.names.provider_name)
    draw_statement(sheets, text)
    return sheets.finish(), sheets.take_faults()


def tables_of(run: Run) -> Tables:
    found = run.volumes.order_by("name").values_list("name", "listing").iterator(chunk_size=10)
    rows = ((name, *row, notes_said(notes)) for name, listing in found for *row, notes in listing)
    return {"statements.csv": csv_chunks(("file", *_LISTED, "note"), rows)}


def clear_old(now: datetime) -> None:
    old = Run.objects.filter(kind=Kind.STATEMENTS, finished_at__lt=now - KEPT)
    if (volumes := Volume.objects.filter(run__in=old)).exists():
        delete_rows(volumes)
