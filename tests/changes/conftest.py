import csv
import io

import pdfplumber
import pytest

from tariffs.models import Revision
from tariffs.operations import drafts, workflow
from tariffs.queries.revisions import terms_by_code
from tariffs.rows import put, read_document
from tests.desk.conftest import approver, editor  # noqa: F401
from tests.desk.visitor import Visitor

HOME, APRIL = "jcom-tokyo-home", "2040-04-01"
RISE = {
    f"contract_types.b.tiers.{n}.price": p for n, p in enumerate(("21.08", "27.68", "31.77"), 1)
}
ADDRESS = {"postal_code": "1000001", "address": "東京都見本区見本町1-2-3"}


@pytest.fixture
def operator(db, staff):
    return Visitor(staff("billing operator"))


def revise(changes=None, day=APRIL, publish=True, terms=HOME):
    draft = drafts.start_revision(terms_by_code(terms), {"effective": day, "reason": "見本の改定"})
    document = read_document(draft)
    for path, value in (RISE if changes is None else changes).items():
        put(document, path, value)
    drafts.rewrite(draft, document)
    if publish:
        workflow.publish_without_approval(draft, "")
    return Revision.objects.get(pk=draft.pk)


def rows_in(source):
    text = (
        source.read_text("utf-8-sig")
        if hasattr(source, "read_text")
        else source.getvalue().decode("utf-8-sig")
    )
    return list(csv.DictReader(io.StringIO(text)))


def words_on(path, row=None):
    """Of a whole PDF, or of the pages that a row of its list names."""
    with pdfplumber.open(path) as pdf:
        first = int(row["page"]) - 1 if row else 0
        pages = pdf.pages[first : first + int(row["pages"])] if row else pdf.pages
        return "".join(c["text"] for page in pages for c in page.chars if c["text"].strip())
