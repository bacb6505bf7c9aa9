"""A change is applied to a document that has one of its keys for another clause."""

import pytest

from legal.provisions import START, documents_of
from tariffs.merging import merge
from tariffs.outlines import provisions_of
from tariffs.rows import read_document
from tests.legal.test_outline import chain, put, text

FEE, RATE = {"title": "違約金", "text": "乙"}, {"title": "割引", "text": "{#(1) a} 甲"}
BEFORE, OWN = chain(pay="支払"), chain(x=FEE, pay="支払", end="{@x}")
AFTER = chain(pay="支払は{@x.a}による。", x=RATE, y="{@x|relative}")


def merged(*documents):
    document, left_out = merge(*({"clauses": documents_of(each)} for each in documents))
    return provisions_of(document), [each.path for each in left_out]


def test_a_new_clause_takes_a_free_key_and_its_references_follow():
    result, left_out = merged(BEFORE, AFTER, OWN)
    assert (result["x"], left_out) == (OWN["x"], [])
    assert [text(result, key) for key in ("pay", "x-new", "y", "end")] == [
        "支払は第3条(1)による。",
        "(1) 甲",
        "前条",
        "第1条",
    ]


def test_later_changes_reach_it_under_that_key():
    own, _ = merged(BEFORE, AFTER, OWN)
    result, left_out = merged(AFTER, put(AFTER, "x", "pay", text="{#(1) a} 丙"), own)
    assert (text(result, "x-new"), text(result, "x"), left_out) == ("(1) 丙", "乙", [])
    assert merged(AFTER, BEFORE, own) == (OWN, [])


@pytest.mark.parametrize("kind", ["untitled", "chapter"])
def test_clauses_are_not_one_because_both_lack_a_title_or_a_text(kind):
    ours, theirs = (
        chain(x=each if kind == "untitled" else {"kind": kind, "title": each}) for each in "甲乙"
    )
    assert set(merged({}, ours, theirs)[0]) == {"x", "x-new"}


def test_removing_or_citing_the_other_clause_is_reported():
    before = put(BEFORE, "x", START, **RATE)
    assert merged(before, BEFORE, OWN) == (OWN, ["clauses.x"])
    assert merged(before, put(before, "y", "pay", text="{@x}"), OWN)[1] == ["clauses.x"]


def test_the_desk_asks_for_its_number_and_can_apply_it_again(tokyo, start, editor):
    source, target = start(*tokyo), tokyo[1].revisions.open().get()
    editor.open(target, "clause").save(key="x", number="別表7", **FEE)
    editor.open(source, "clause").save(key="x", number="別表8", **RATE)
    page = editor.open(source, "apply")
    assert "Number of 割引" in page.text
    assert "it comes from: 別表8." in page.text
    page.save({f"{tokyo[1].pk}-x-new": "別表9"})
    editor.open(source, "clause", key="x").save(text="{#(1) a} {@x}の丙")
    editor.open(source, "apply").save()
    result = provisions_of(read_document(target))
    assert (text(result, "x"), text(result, "x-new")) == ("乙", "(1) 別表9の丙")
