"""The grid operators' monthly files of confirmed use."""

from django.utils.translation import gettext_lazy as _

from customers.models import IntervalDay, Reading
from customers.operations.grid_import import GridImport, PointUse
from customers.operations.grid_periods import Edition
from tabular.dates import read_month
from tabular.messages import message
from tabular.reading import Table
from tariffs.rating.months import month_text

from .base import Kind, Outcome, Rows, Source
from .grid_file import COLUMNS, GridFile, open_grid_file


def _load(table: Table, rows: Rows, source: Source) -> Outcome:
    assert isinstance(table, GridFile)
    edition = Edition(table.name[:255], table.revision)
    work = GridImport(table, source.origin, edition, again=source.again)
    tally = work.run(PointUse(n, point, month, *rest) for n, (point, month, _, _, *rest) in rows)
    if work.is_later and not (tally.new or tally.changed):
        table.note(message("It changes no use, but importing it keeps older revisions out."))
    warnings = [*work.warnings, *work.placing.warnings]
    return Outcome(tally, warnings, only_adds=not tally.changed, is_later=work.is_later)


GRID_USAGE = Kind(
    "grid-usage",
    _("grid operators' usage files"),
    (Reading, IntervalDay),
    (COLUMNS,),
    _load,
    notations={read_month: month_text},
    own_format=open_grid_file,
)
