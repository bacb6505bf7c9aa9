"""Our own Word and PDF tables, files that are refused, and drafts that already exist."""

import io
from copy import deepcopy

import pytest
from django.core.management import CommandError
from reportlab.pdfgen.canvas import Canvas

from tariffs.differences import flatten
from tariffs.models import Revision
from tariffs.notices.layout import NOTICE
from tariffs.rows import read_document

from .conftest import DAY, table

BASE = ("基準燃料価格は41,300円です。", "基準燃料価格は52,800円です。")


def revise_power(new):
    new["adjustments"]["fuel"].update(base_price="52800", cap="79200", base_unit_price="0.2")
    new["adjustments"]["fuel"]["weights"]["crude"] = "0.0725"
    new["adjustments"]["charge"] = {"kind": "per_unit", "name": "安定供給費", "price": "1.08"}
    new["contract_types"]["home"]["basic"]["by_ampere"] = {"30": "935.25", "40": "1247"}
    new["contract_types"]["home"]["tiers"][1].update(up_to="280", price="31.4")
    new["contract_types"]["home"]["tiers"][2]["price"] = "33"
    new["contract_types"]["shop"]["tiers"][0]["price"] = "22.75"


def revise_gas(new):
    new["tax"]["rate"] = "0.1"
    new["adjustments"]["material"].update(base_price="70100", cap="112160")
    new["contract_types"]["home"]["tables"][0].update(basic="760", price="147")
    new["transitional"] = [
        {
            "supplied_by": "2025-03-31",
            "first_obligation": {"from": DAY, "to": "2025-04-30"},
            "tax": {"rate": "0.08", "prices": "excluded"},
        }
    ]


@pytest.mark.parametrize(("code", "revise"), [("power", revise_power), ("gas", revise_gas)])
@pytest.mark.parametrize("first", ["after", "before"])
@pytest.mark.parametrize("extension", ["docx", "pdf"])
@pytest.mark.slow
def test_our_own_table_reads_back(load, read, command, tmp_path, code, revise, first, extension):
    def add_revision(revisions):
        revisions.append(deepcopy(revisions[0]) | {"effective": DAY})
        revise(revisions[1])

    load(code, add_revision, publish=False)
    path, written = tmp_path / f"table.{extension}", Revision.objects.get(effective_date=DAY)
    command("compare_revisions", code, DAY, "--first", first, "--output", path)
    expected = dict(flatten(read_document(written) | {"reason": ""}))
    written.delete()
    assert read(path.read_bytes(), code)["unread"] == []
    draft = Revision.objects.get(effective_date=DAY)
    assert dict(flatten(read_document(draft) | {"reason": ""})) == expected


def pdf(pages=1, **options):
    stream = io.BytesIO()
    canvas = Canvas(stream, **options)
    for _ in range(pages):
        canvas.showPage()
    canvas.save()
    return stream.getvalue()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (pdf, "may be a scan"),
        (lambda: pdf(encrypt="secret"), "has a password"),
        (lambda: pdf(NOTICE.pages + 1), "more than 50 pages"),
        (lambda: b"PK\x03\x04 cut short", "damaged"),
        (lambda: b"\xd0\xcf\x11\xe0", "old Word"),
        (lambda: b" " * (NOTICE.size + 1), "larger than 10 MB"),
        (lambda: "料金改定のお知らせです。", "No table of old and new"),
    ],
)
def test_a_file_that_cannot_be_read_is_refused(load, read, make, cause):
    load()
    with pytest.raises(CommandError, match=cause):
        read(make())


def test_a_draft_is_reused_but_its_own_changes_are_kept(load, read):
    load()
    assert read(table(BASE))["draft"] == read(table(BASE))["draft"]
    with pytest.raises(CommandError, match="already has another change"):
        read(table((BASE[0], "基準燃料価格は60,000円です。")))
