"""Two editors in one outline, and what the editor tells of a change before it is saved."""

import pytest

from tariffs.models import Terms
from tariffs.outlines import outline_of
from tariffs.rows import read_document
from tests.desk.visitor import Page, Visitor


@pytest.fixture
def colleague(staff):
    return Visitor(staff("editor", name="colleague"))


def entries(draft):
    return outline_of(read_document(draft)).entries


def test_both_may_add_a_clause_at_once(draft, editor, colleague):
    opened = editor.open(draft, "clause")
    colleague.open(draft, "clause").save(title="甲", text="文")
    opened.save(title="乙", text="{#(1) 1} 文\r\n{#(1) 2} {@clause.1}")
    assert entries(draft)["clause"].title == "甲"
    assert entries(draft)["clause-2"].lines[1] == "{#(1) 2} {@clause-2.1}"


def test_a_new_clause_that_is_sent_twice_is_added_once(draft, editor):
    opened = editor.open(draft, "clause")
    opened.save(title="甲", text="文")
    assert "already has this key" in opened.send(title="甲", text="文").errors["key"]


def test_a_clause_put_in_above_neither_stops_an_edit_nor_is_passed(draft, editor, colleague):
    editor.open(draft, "clause").save(key="a", after="(start)", text="文")
    opened = editor.open(draft, "clause", key="a")
    colleague.open(draft, "clause").save(key="b", after="(start)", text="文")
    opened.save(text="改めた文")
    assert [(key, e.lines) for key, e in entries(draft).items()][:2] == [
        ("b", ["文"]),
        ("a", ["改めた文"]),
    ]


def test_the_second_to_save_sees_what_the_first_wrote(draft, editor, colleague):
    opened = editor.open(draft, "clause", key="fuel")
    colleague.open(draft, "clause", key="fuel").save(text="毎月、書面で知らせます。")
    refused = opened.send(text="毎月、電話で知らせます。")
    assert refused.texts("//*[@id='theirs']//u") == ["書面"]
    assert not opened.texts("//*[@id='theirs']")


def test_the_preview_says_who_cites_a_deleted_item(draft, editor):
    editor.open(draft, "clause").save(key="a", number="第1条", text="{#(1) p} 甲\r\n{#(1) q} 乙")
    editor.open(draft, "clause").save(key="b", number="第2条", text="{@a.q}")
    page = editor.open(draft, "clause", key="a")
    [url] = page.tree.xpath("//@data-preview")
    for text, notes in (("{#(1) q} 乙", []), ("{#(1) p} 甲", ["第2条"])):
        preview = Page(page.client, page.client.post(url, page.values | {"text": text}))
        assert [each[-3:] for each in preview.texts("//p[@class='note warn']")] == notes


def test_search_shows_a_row_as_a_table_and_counts_what_it_leaves_out(draft, editor):
    editor.open(draft, "clause").save(title="表", text="| 振込 | 110円 |\r\n" * 7)
    found = editor.open(Terms, "search", q="振込")
    assert found.texts("//table[@class='rows']//td") == ["振込", "110円"] * 5
    assert "More lines that have it: 2" in found.text
