import io
from decimal import Decimal

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from audit.models import Action, Event
from foundation.admin import admin_url
from tariffs.models import Revision
from tariffs.operations import change_sets, drafts
from tariffs.queries.revisions import content
from tariffs.rating.parameters import parameters
from tariffs.repricing.prices import ENERGY, prices_in
from tariffs.repricing.proposals import Draft
from tariffs.repricing.workbooks import read_rate_table, write_rate_table
from tariffs.rows import put, read_document
from tests.changes.conftest import revise
from tests.desk.conftest import start, tokyo  # noqa: F401
from tests.desk.visitor import Page, Visitor
from tests.paths import ROOT


def tiers(revision, key="b"):
    return [str(each.price) for each in content(revision).contract_types[key].tiers]


def preview(editor, draft, **rule):
    plans = editor.open(draft, "prices").tree.xpath("//input[@name='plans']/@value")
    usual = {"charges": ENERGY, "plans": plans, "per": "yen", "rounding": "round", "unit": "0.01"}
    return editor.open(draft, "prices", **usual | rule)


def test_a_rise_reaches_every_document_of_the_change_and_only_once(editor, tokyo, start):  # noqa: F811
    draft = start(*tokyo)
    shown = preview(editor, draft, amount="+1.20")
    assert "19.88 21.08 +1.20" in " ".join(shown.texts("//*[@id='preview']//td"))

    after = shown.save()
    for each in Revision.objects.open():
        assert tiers(each) == ["21.08", "27.68", "31.77"]
    assert content(draft).contract_types["b"].basic.by_ampere[30] == 858
    assert "have not been applied" not in after.text
    assert "nothing was stored" in shown.send().messages[0]
    assert tiers(draft)[0] == "21.08"
    assert "Already changed from 19.88" in preview(editor, draft, amount="1.2").text


@pytest.mark.parametrize(
    ("rounding", "unit", "price"),
    [("round", "0.01", "20.58"), ("cut", "0.01", "20.57"), ("up", "1", "21")],
)
def test_a_percentage_is_rounded_as_stated(office, editor, rounding, unit, price):
    draft = revise({}, publish=False)
    rule = {"per": "percent", "rounding": rounding, "unit": unit, "plans": f"{draft.pk}:b"}
    preview(editor, draft, amount="3.5", **rule).save()
    assert (tiers(draft)[0], tiers(draft, "c")[0]) == (price, "19.88")


def test_an_implausible_move_is_questioned_and_the_approver_is_told(office, editor):
    draft = revise({}, publish=False)
    shown = preview(editor, draft, amount="120")
    assert "is_meant" in shown.send().errors
    assert "moves from 19.88 to 139.88 yen" in shown.save(is_meant="on").text


def test_no_price_goes_below_zero(office, editor):
    draft = revise({}, publish=False)
    assert preview(editor, draft, amount="-25").send(is_meant="on").messages
    assert tiers(draft) == ["19.88", "26.48", "30.57"]


def edited_table(editor, draft, **prices):
    book = openpyxl.load_workbook(
        io.BytesIO(editor.client.get(admin_url(draft, "rate_table")).content)
    )
    for row in book.active.iter_rows(min_row=2):
        row[4].value = prices.get(row[5].value, row[4].value)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def upload(editor, draft, data):
    sent = {"upload": "", "file": SimpleUploadedFile("a.xlsx", data)}
    return Page(editor.client, editor.client.post(admin_url(draft, "prices"), sent))


def test_a_rate_table_comes_back_from_excel_and_undoes_nobodys_edit(office, editor):
    draft = revise({}, publish=False)
    data = edited_table(editor, draft, **{"contract_types.b.basic.by_ampere.30": 935.25})
    clashing = edited_table(editor, draft, **{"contract_types.b.tiers.1.price": 20})
    preview(editor, draft, amount="1.2").save()

    upload(editor, draft, data).save()
    assert content(draft).contract_types["b"].basic.by_ampere[30] == Decimal("935.25")
    assert tiers(draft)[0] == "21.08"
    assert "now 21.08, and not 19.88" in upload(editor, draft, clashing).errors["file"]
    assert "No price would change" in upload(editor, draft, data).text


def test_every_price_of_the_sample_tariffs_is_listed_under_its_own_path(db, command):
    command("load_tariffs", *sorted((ROOT / "samples/data/tariffs").glob("*.yaml")))
    for tariff in map(content, Revision.objects.all()):
        figures = {each.path: each.value for each in parameters(tariff).values()}
        listed = {each.path: each.figure for each in prices_in(tariff)}
        assert listed.items() <= figures.items()
        ends = (".price", ".amount", ".per_kva", ".per_kw", ".minimum", ".flow_basic")
        assert {p for p in figures if p.startswith("contract_types") and p.endswith(ends)} <= {
            *listed
        }


def test_the_only_user_is_told_the_ways_on_and_may_approve_once_allowed(office, staff, settings):
    alone, draft = Visitor(staff("editor", "approver")), revise(publish=False)
    assert "YAKKAN_SELF_APPROVAL" in alone.open(draft, "submit").save().text
    assert "someone else must approve" in alone.open(draft, "approve").send().messages[0]

    settings.SELF_APPROVAL = True
    page = alone.open(draft).follow("Approve and publish")
    assert "comment" in page.send().errors
    page.save(comment="代表者のみの会社")
    assert Event.objects.get(action=Action.SELF_APPROVED).reason == "代表者のみの会社"


def test_applying_a_change_keeps_another_documents_own_rise(editor, tokyo, start):  # noqa: F811
    revise({"contract_types.b.tiers.1.price": "20"}, day="2023-01-01", terms=tokyo[1].code)
    draft = start(*tokyo)
    assert "have not been applied" not in preview(editor, draft, amount="1.2").save().text
    other = tokyo[1].revisions.open().get()
    put(document := read_document(draft), "contract_types.b.minimum", "300")
    drafts.rewrite(draft, document)
    change_sets.apply(draft, other.terms, {})
    change_sets.apply(other, draft.terms, {})
    assert (tiers(draft)[0], tiers(other)[0]) == ("21.08", "21.2")
    assert content(other).contract_types["b"].minimum == 300


def test_every_sample_price_comes_back_from_excel_to_its_own_place(db, command, tmp_path):
    command("load_tariffs", *sorted((ROOT / "samples/data/tariffs").glob("*.yaml")))
    for draft in map(Draft.of, Revision.objects.all()):
        book = openpyxl.load_workbook(io.BytesIO(write_rate_table([draft])))
        for row in book.active.iter_rows(min_row=2):
            row[4].value += 1.2
        book.save(path := tmp_path / "a.xlsx")
        changes = read_rate_table(path, [draft]).changes
        assert [each.difference for each in changes] == [Decimal("1.2")] * (book.active.max_row - 1)


def test_prices_that_a_rule_leaves_alone_are_named(office, editor):
    tiers_of_c = [{"up_to": "400", "amount": "13000"}, {"price": "contract.energy"}]
    own = {"values.energy": {"name": "単価"}, "contract_types.c.tiers": tiers_of_c}
    shown = preview(editor, revise(own, publish=False), amount="1.2").text
    assert "is a flat sum for some of the use, and stays" in shown
    assert "is each contract's own, and stays" in shown
