from datetime import date, datetime, timedelta

from django.utils import translation

from billing.models import Bill, Kind, Run
from billing.models.impacts import notes_in
from billing.operations.runs import start
from billing.queries.bill_texts import texts_of
from foundation.bulk import delete_rows
from foundation.language import say
from tabular.messages import Message
from tabular.writing import csv_chunks

from ..models import Volume
from ..volumes import Tables

KEPT = timedelta(days=7)  # they can be printed again
_LISTED = ("contract", "customer", "number", "version", "total", "envelope", "page", "pages")


def start_printing(month: date, provider_id: int | None) -> Run:
    return start(Kind.STATEMENTS, month, provider_id=provider_id)


def print_one(bill: Bill) -> tuple[bytes, list[Message]]:
    from ..drawing.sheet import Sheets
    from ..drawing.statements import draw_statement

    (text,) = texts_of([bill])
    sheets = Sheets(text.title, bill.names.provider_name)
    draw_statement(sheets, text)
    return sheets.finish(), sheets.take_faults()


def tables_of(run: Run) -> Tables:
    language = translation.get_language()

    def said(notes: str) -> str:
        with translation.override(language):
            return " ".join(map(say, notes_in(notes)))

    found = run.volumes.order_by("name").values_list("name", "listing").iterator(chunk_size=10)
    rows = (
        (name, *row, notes and said(notes)) for name, listing in found for *row, notes in listing
    )
    return {"statements.csv": csv_chunks(("file", *_LISTED, "note"), rows)}


def clear_old(now: datetime) -> None:
    old = Run.objects.filter(kind=Kind.STATEMENTS, finished_at__lt=now - KEPT)
    if (volumes := Volume.objects.filter(run__in=old)).exists():
        delete_rows(volumes)
