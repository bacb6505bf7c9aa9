"""Two people with the same draft open."""

import pytest

from tariffs.queries.revisions import events_of
from tariffs.rows import read_document
from tests.desk.visitor import Visitor

CONFLICT = "Someone changed this after you opened it"


@pytest.fixture
def colleague(staff):
    return Visitor(staff("editor", name="colleague"))


@pytest.mark.parametrize(
    ("page", "key", "theirs", "mine"),
    [
        ("adjustment", "fuel", {"base_price": "50000"}, {"cap": "70000"}),
        ("clause", "fuel", {"text": "同僚の文"}, {"title": "私の題"}),
        ("settings", "", {"tax_rate": "8%"}, {"source": "私の出典"}),
        ("contract_type", "b", {"tiers": {1: {"price": "27"}}}, {"minimum": "240"}),
        (
            "contract_type",
            "b",
            {"basic.by_ampere": {0: {"DELETE": "on"}}},
            {"basic.by_ampere": {0: {"figure": "300"}}},
        ),
    ],
)
def test_the_second_to_save_is_told_and_may_then_insist(
    draft, editor, colleague, page, key, theirs, mine
):
    opened = editor.open(draft, page, key=key)
    colleague.open(draft, page, key=key).save(theirs)

    told = opened.send(mine)
    assert CONFLICT in told.errors[""]
    assert events_of(draft).first().actor == "colleague"

    told.save()
    assert events_of(draft).first().actor == "editor"


def test_edits_to_different_parts_both_stand(draft, editor, colleague):
    opened = editor.open(draft, "adjustment", key="fuel")
    colleague.open(draft, "contract_type", key="b").save(minimum="240")
    opened.save(base_price="54000")
    document = read_document(draft)
    assert document["adjustments"]["fuel"]["base_price"] == "54000"
    assert document["contract_types"]["b"]["minimum"] == "240"


@pytest.mark.parametrize(
    ("section", "page", "key"),
    [("adjustments", "adjustment", "fuel"), ("contract_types", "contract_type", "b")],
)
def test_saving_a_part_that_was_removed_meanwhile(draft, editor, colleague, section, page, key):
    before, opened = read_document(draft), editor.open(draft, page, key=key)
    colleague.open(draft, "remove", section=section, key=key).save()
    told = opened.send()
    assert CONFLICT in told.errors[""]
    told.save()
    assert read_document(draft) == before


def test_removing_a_part_that_was_edited_meanwhile(draft, editor, colleague):
    opened = editor.open(draft, "remove", section="adjustments", key="fuel")
    colleague.open(draft, "adjustment", key="fuel").save(base_price="50000")
    assert CONFLICT in opened.send().messages[0]
    assert "fuel" in read_document(draft)["adjustments"]


def test_saving_after_the_draft_was_submitted_keeps_what_was_typed(draft, editor, colleague):
    before, opened = read_document(draft), editor.open(draft, "clause", key="fuel")
    colleague.open(draft, "submit").save()
    told = opened.send(text="長い時間をかけた文")
    assert "no longer a draft" in told.messages[0]
    assert told.values["text"] == ["長い時間をかけた文"]
    assert read_document(draft) == before


def test_a_providers_note_is_not_overwritten_silently(tokyo, editor, colleague):
    opened = editor.open(tokyo[0], "edit")
    colleague.open(tokyo[0], "edit").save(offers={0: {"note": "同僚の注記"}})
    assert CONFLICT in opened.send(name="新しい名前").errors[""]
    assert tokyo[0].offers.first().note == "同僚の注記"
