import csv
import io
import itertools

import pytest
from pypdf import PdfReader

from tariffs.models import Revision
from tariffs.operations import drafts, workflow
from tariffs.queries.revisions import terms_by_code
from tariffs.rows import put, read_document
from tests.desk.conftest import approver, editor  # noqa: F401
from tests.desk.visitor import Visitor
from tests.office import JUNE
from tests.replaying import replayed

HOME, APRIL = "jcom-tokyo-home", "2040-04-01"
RISE = {
    f"contract_types.b.tiers.{n}.price": p for n, p in enumerate(("21.08", "27.68", "31.77"), 1)
}
ADDRESS = {"postal_code": "1000001", "address": "東京都見本区見本町1-2-3"}
AGREED = {"short_form_consent": "2020-01-01"}
PROVIDER = {"provider": "jcom-tokyo", "retail_number": "A0000", "phone": "03-0000-0000"} | ADDRESS


@pytest.fixture
def operator(db, staff):
    return Visitor(staff("billing operator"))


@pytest.fixture
@replayed
def addressee(office):
    office.customers("A")
    office.take("customers", {"customer": "C-A"} | ADDRESS | AGREED)
    office.take("providers", PROVIDER | {"standing_text": "契約期間は1年です（見本）。"})


@pytest.fixture
def write(office, addressee, tmp_path):
    folders = (tmp_path / f"out{number}" for number in itertools.count())

    def write_notices(*options, stage="before", day=APRIL, terms=HOME):
        write_notices.folder = folder = next(folders)
        office.run(
            "write_notices", terms, day, JUNE, "--stage", stage, "--output", folder, *options
        )
        rows = {row["contract"]: row for row in rows_in(folder / "recipients.csv")}
        for row in (each for each in rows.values() if each["file"]):
            row["words"] = words_on(folder / row["file"], row)
        return rows

    return write_notices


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
    pages = PdfReader(path).pages
    if row:
        pages = pages[(first := int(row["page"]) - 1) : first + int(row["pages"])]
    return "".join(word for page in pages for word in page.extract_text().split())
