"""A document with an outline, from the file and the editor to its print and its history."""

import json
from io import BytesIO

import docx
import pytest
from django.core.management import CommandError
from playwright.sync_api import expect
from pypdf import PdfReader

from audit.models import Event
from tabular.yaml_documents import write_yaml
from tariffs.models import HouseStyle, Terms
from tariffs.queries.revisions import content
from tests.documents.reading import SAMPLES
from tests.office import Office

CLAUSES = {
    "general": {"kind": "chapter", "title": "総則"},
    "aim": {"after": "general", "title": "目的", "text": "{#(1) a} 甲\n{#(1) b} 乙\n{#(1) c} 丙"},
    "price": {"after": "aim", "title": "料金", "text": "単価は{b.tiers.1.price}とします。"},
    "pay": {"after": "price", "title": "支払", "text": "{@price}と{@aim.c}によります。"},
}
FIRST = {
    "effective": "2024-04-01",
    "tax": {"rate": "0.1", "prices": "included"},
    "clauses": CLAUSES,
}


def priced(price):
    return {"contract_types": {"b": {"name": "従量B", "tiers": [{"price": price}]}}}


@pytest.fixture
def load(db, command, tmp_path):
    def run(*later, flags=("--publish",), clauses=None):
        first = FIRST | priced("30") | {"clauses": CLAUSES | (clauses or {})}
        header = {"format": "1", "terms": "t", "name": "約款", "commodity": "electricity"}
        header |= {"area": "tokyo", "providers": [{"code": "p", "name": "見本電力"}]}
        (tmp_path / "t.yaml").write_text(
            write_yaml(header | {"revisions": [first, *later]}), "utf-8"
        )
        command("load_tariffs", tmp_path / "t.yaml", *flags)
        return Terms.objects.get(code="t")

    return run


def test_a_file_puts_in_one_clause_and_the_rest_follow(load, command, tmp_path):
    new = {"after": "aim", "title": "定義", "text": "文"}
    restated = {"title": "料金", "text": "{b.tiers.1.price}です。"}
    load({"effective": "2024-06-01", "clauses": {"new": new, "price": restated}})
    text = command("print_terms", "t", "2024-06-01")
    assert "第1章　総則\n\n第1条（目的）" in text
    assert "第3条（料金）\n30円00銭です。\n\n第4条（支払）\n第3条と第1条(3)によります。" in text
    (tmp_path / "dump.yaml").write_text(command("dump_tariffs", "t"), "utf-8")
    assert command("load_tariffs", tmp_path / "dump.yaml").count("unchanged") == 2


@pytest.mark.parametrize(
    ("clauses", "cause"),
    [
        ({"price": None}, "finds nothing"),
        ({"x": {"after": "pay", "number": "第2条", "text": "文"}}, "has this number too"),
        ({"x": {"after": "nowhere", "text": "文"}}, "no clause “nowhere”"),
    ],
)
def test_a_broken_outline_is_not_published(load, clauses, cause):
    with pytest.raises(CommandError, match=cause):
        load({"effective": "2024-06-01", "clauses": clauses})


def test_an_editor_moves_and_removes_clauses_and_the_history_follows(load, start, editor, publish):
    terms = load()
    draft = start(terms, day="2024-06-01")
    editor.open(draft, "clause", key="price").save(after="pay", change_reason="順序を整理")
    assert (
        "These cite 第1条（目的）"
        in editor.open(draft, "remove", section="clauses", key="aim").text
    )
    editor.open(draft, "contract_type", key="b").save(tiers={0: {"price": "31"}})
    publish(draft)
    latest, first = editor.open(terms, "clause_history", key="price").texts(
        "//section[contains(@class, 'version')]"
    )
    for said in (
        "第3条（料金） 単価は31円00銭",
        "第2条（料金）",
        "順序を整理",
        "editor",
        "approver",
    ):
        assert said in latest
    assert "31円" not in first
    assert "第3条（料金）" in editor.open(Terms, "search", q="３１円 単価").text


def test_the_api_lists_a_clauses_versions(load, client, command):
    removed = {"effective": "2024-08-01", "clauses": {"price": None, "pay": None}}
    load({"effective": "2024-06-01", **priced("40")}, {"effective": "2024-07-01"}, removed)
    headers = {"Authorization": f"Bearer {command('create_token', 'x').split()[-1]}"}
    versions = client.get("/api/v1/tariffs/t/clauses/price/", headers=headers).json()["results"]
    assert [(each["effective"], each["text"][3:6], each["removed"]) for each in versions] == [
        ("2024-04-01", "30円", False),
        ("2024-06-01", "40円", False),
        ("2024-08-01", "", True),
    ]
    assert client.get("/api/v1/tariffs/t/clauses/none/", headers=headers).status_code == 404


@pytest.mark.parametrize("word", ["基準単価", "別表２", "14銭2厘"])
def test_the_trail_finds_a_figure_by_the_clause_that_prints_it(draft, editor, word):
    editor.open(draft, "adjustment", key="fuel").save(base_unit_price="0.142", change_reason="的")
    editor.open(draft, "contract_type", key="c").save(name="改称", change_reason="別件")
    found = editor.open(Event, "changelist", search=word).text
    assert ("的" in found, "別件" in found) == (True, False)


def test_a_rise_that_a_later_revision_would_undo_is_told_and_carried_forward(load, command):
    terms = load({"effective": "2024-07-01", "reason": "字句"})
    load(rise := {"effective": "2024-06-01", **priced("40")})
    assert "2024-07-01 of t still holds what that of 2024-06-01 changes" in command.stderr
    load(rise, flags=("--publish", "--carry-forward"))
    assert content(terms.revisions.published().first()).contract_types["b"].tiers[0].price == 40
    load(
        rise,
        {"effective": "2024-07-01", "reason": "字句"},
        {"effective": "2024-09-01", **priced("30")},
    )
    load(rise, flags=("--publish", "--carry-forward"))  # September went back to 30 on purpose
    assert content(terms.revisions.published().first()).contract_types["b"].tiers[0].price == 30


def test_a_draft_that_was_copied_too_early_says_what_it_would_undo(load, start, editor):
    draft = start(load(), day="2024-07-01")
    load({"effective": "2024-06-01", **priced("40")})
    assert "would undo its changes" in editor.open(draft).text


def test_removing_a_type_that_has_contracts_needs_the_approvers_acceptance(
    tokyo, start, editor, approver, command, tmp_path
):
    Office(command, tmp_path).open().customers("A")
    draft = start(tokyo[0], day="2023-09-01")
    editor.open(draft, "remove", section="contract_types", key="b").save()
    editor.open(draft, "submit").save()
    refused = approver.open(draft, "approve").send()
    assert "Contracts still on “b”, which this revision lacks: 1." in refused.messages[0]
    assert refused.save(accept_holds="on").messages == ["Published."]


def test_a_plus_sign_over_a_price_is_questioned(draft, editor):
    page = editor.open(draft, "contract_type", key="b").send(tiers={0: {"price": "+1.20"}})
    assert "Is +1.20 a rise from 19.88?" in page.text


def test_a_revision_that_comes_first_is_simulated_apart(
    tokyo, start, editor, publish, command, tmp_path
):
    Office(command, tmp_path).open().customers("A")
    for day, price in (("2024-04-01", "20.88"), ("2024-10-01", "23.88")):
        draft = start(tokyo[0], day=day)
        editor.open(draft, "contract_type", key="b").save(tiers={0: {"price": price}})
        publish(draft)
    result = json.loads(command("simulate_revision", tokyo[0].code, day, "2023-06", "--json"))
    assert (result["earlier_difference"], result["difference"]) == (120, 360)


def test_the_whole_terms_have_real_headings_and_contents(load, command, tmp_path):
    more = {f"m{n}": {"after": "pay", "title": "雑則", "text": "文"} for n in range(10)}
    table = "| ก𠮷㎾CO₂≤ | {<} |\n| 甲 | {(}1{/}2{)} |\n| {^} | 乙 |"
    load(
        clauses=more | {"table": {"after": "pay", "kind": "schedule", "title": "表", "text": table}}
    )
    command("print_terms", "t", "2024-04-01", "--output", tmp_path / "t.docx")
    word = docx.Document(tmp_path / "t.docx")
    headings = [(e.style.name, e.text) for e in word.paragraphs if e.style.name.startswith("Head")]
    assert headings[:2] == [("Heading 1", "第1章　総則"), ("Heading 2", "第1条（目的）")]
    for part in ("w:instrText", "w:gridSpan", "w:vMerge", "m:f"):
        assert word.element.xpath(f"//{part}")
    command("print_terms", "t", "2024-04-01", "--output", tmp_path / "t.pdf")
    assert "lacks ก (U+0E01), so" in command.stderr
    pdf = PdfReader(BytesIO((tmp_path / "t.pdf").read_bytes()))
    assert pdf.outline[0].title == "第1章　総則"


def test_a_house_style_shapes_the_table(load, command):
    aim = {"title": "目的", "text": CLAUSES["aim"]["text"] + "\n{#(1) d} 丁"}
    terms = load({"effective": "2024-06-01", "clauses": {"aim": aim}})
    HouseStyle.objects.create(
        provider=terms.offers.get().provider,
        **{"letter": "ご案内します。", "marks": "government", "context": "numbers"},
        **{"has_eras": True, "has_date_row": False, "mark_column": "none"},
    )
    page = command("compare_revisions", "t", "2024-06-01").partition("<body>")[2]
    for said in ("お客様各位", "令和6年6月1日", "(1)～(3)　（略）", "（新設）", "<u>(4) 丁</u>"):
        assert said in page
    assert "付則" not in page
    assert "区分" not in page


def test_documents_that_change_alike_share_one_table(db, command):
    command("load_tariffs", *SAMPLES.glob("jcom-tokyo-*.yaml"))
    page = command(
        "compare_revisions", "jcom-tokyo-home", "2023-04-01", "--with", "jcom-tokyo-common"
    )
    assert (page.count("■"), page.count("<thead>")) == (2, 1)
    assert "別表19（電源調達調整）は別表10（電源調達調整）です。" in page


@pytest.mark.slow
def test_a_search_box_narrows_the_clauses(live_site, load, start, editor, log_in):
    draft = start(load(), day="2024-06-01")
    page = log_in(live_site, editor.user)
    for address, box, names in (
        ("change", "Search the clauses", "#clauses summary h3:visible"),
        ("clause", "Search the outline", "#outline header:visible"),
    ):
        page.goto(f"{live_site}/admin/tariffs/revision/{draft.pk}/{address}/")
        page.get_by_label(box).fill("支払")
        expect(page.locator(names)).to_have_count(1)
        expect(page.locator(names)).to_contain_text("第3条")


@pytest.mark.slow
def test_references_and_items_are_picked_in_the_editor(live_site, load, start, editor, log_in):
    draft = start(load(), day="2024-06-01")
    page = log_in(live_site, editor.user)
    page.goto(f"{live_site}/admin/tariffs/revision/{draft.pk}/clause/?after=general")
    page.get_by_label("Title").fill("前置き")
    page.locator("[data-item='(1)']").click()
    page.locator("[data-key=aim] summary").click(position={"x": 3, "y": 8})
    page.locator("[data-cite='aim.b']").click()
    expect(page.locator(".preview p").first).to_have_text("(1) 第2条(2)")
    expect(page.locator(".preview .note")).to_contain_text("renumbers: 3")
    page.locator("[data-item='(1)']").click()
    page.locator(".current [data-cite='clause.1']").click()
    expect(page.locator(".preview p").nth(1)).to_have_text("(2) 第1条(1)")
    page.get_by_role("button", name="stay here").click()
    expect(page.locator("#outline .current")).to_contain_text("第1条 前置き")


def test_a_rise_is_carried_past_a_revision_that_has_it_already(load):
    terms = load({"effective": "2024-08-01"})
    later = {"effective": "2024-06-01", **priced("40")}, {"effective": "2024-07-01"}
    load(*later, flags=("--publish", "--carry-forward"))
    assert content(terms.revisions.published().first()).contract_types["b"].tiers[0].price == 40


def test_a_draft_that_is_moved_past_a_rise_says_so(load, start, editor):
    draft = start(load({"effective": "2024-06-01", **priced("40")}), day="2024-05-01")
    assert "would undo" not in editor.open(draft).text
    assert "would undo" in editor.open(draft, "settings").save(effective_date="2024-07-01").text


def test_one_line_of_a_clause_is_carried_forward(load, command):
    def reworded(day, old, new):
        aim = {"title": "目的", "text": CLAUSES["aim"]["text"].replace(old, new)}
        return {"effective": day, "clauses": {"aim": aim}}

    load(reworded("2024-07-01", "丙", "七月"))
    load(reworded("2024-06-01", "甲", "六月"), flags=("--publish", "--carry-forward"))
    assert "(1) 六月\n(2) 乙\n(3) 七月" in command("print_terms", "t", "2024-07-01")


@pytest.mark.parametrize(
    ("restated", "expected"),
    [
        ({"first": None}, "別表1（乙）"),
        ({"price": CLAUSES["price"] | {"after": "last"}}, "第2条（支払）"),
    ],
)
def test_a_clause_keeps_its_kind_and_place_when_its_neighbour_goes(
    load, command, restated, expected
):
    clauses = {
        "first": {"after": "pay", "kind": "schedule", "title": "甲", "text": "文"},
        "second": {"after": "first", "title": "乙", "text": "文"},
        "last": {"number": "第9条", "text": "文"},
    }
    load({"effective": "2024-06-01", "clauses": restated}, clauses=clauses)
    assert expected in command("print_terms", "t", "2024-06-01")


def test_a_moved_heading_is_in_the_table(load, command):
    chapter = {"kind": "chapter", "title": "精算"}
    moved = {"effective": "2024-06-01", "clauses": {"second": chapter | {"after": "aim"}}}
    load(
        moved,
        clauses={
            "second": chapter | {"after": "price"},
            "pay": CLAUSES["pay"] | {"after": "second"},
        },
    )
    page = command("compare_revisions", "t", "2024-06-01")
    assert "<td>削除</td>" in page
    assert "<td>追加</td>" in page
