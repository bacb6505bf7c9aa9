"""One change, applied to several terms documents."""

import pytest

from tariffs.merging import merge
from tariffs.models import Revision
from tariffs.queries.revisions import content, events_of
from tariffs.rows import read_document
from tests.desk.tokyo import FUEL_FIGURES, FUEL_TEXT
from tests.desk.visitor import Visitor
from tests.replaying import build_once


@pytest.fixture
def changed(draft, editor):
    """The draft of 家庭用, with the notice's change."""

    def change():
        editor.open(draft, "adjustment", key="fuel").save(FUEL_FIGURES)
        editor.open(draft, "adjustment", kind="per_unit").save(key="procurement", price="21.36")
        editor.open(draft, "clause").save(
            key="new", number="19", title="調達", text="{procurement.price}"
        )

    build_once(("changed", editor.user.pk), change)
    return draft


@pytest.fixture
def applied(changed, tokyo, editor):
    """The draft of 共用部 that applying it made."""
    editor.open(changed, "apply", terms=tokyo[1].pk).save({f"{tokyo[1].pk}-new": "10"})
    return tokyo[1].revisions.open().get()


def numbers_in(revision):
    return {key: clause.number for key, clause in content(revision).clauses.items()}


def test_each_document_keeps_its_own_clause_numbers_and_rate_tables(changed, applied):
    assert content(applied).adjustments == content(changed).adjustments
    assert numbers_in(changed) == {"fuel": "別表2", "new": "19"}
    assert numbers_in(applied) == {"fuel": "別表1", "new": "10"}
    assert list(content(applied).contract_types) == ["b"]
    assert (applied.effective_date, applied.reason) == (changed.effective_date, changed.reason)
    assert "adjustments.fuel.base_price" in [
        each["field"] for each in events_of(applied)[0].changes
    ]


def test_an_added_clause_needs_its_number(changed, tokyo, editor):
    page = editor.open(changed, "apply", terms=tokyo[1].pk).send()
    assert list(page.errors) == [f"{tokyo[1].pk}-new"]
    assert not tokyo[1].revisions.open().exists()


def test_applying_again_follows_edits_and_keeps_the_others_own(changed, applied, editor):
    editor.open(applied, "adjustment", key="fuel").save(base_unit_price="0.15")
    editor.open(changed, "adjustment", key="fuel").save(base_price="44200")  # as it was before
    editor.open(changed, "settings").save(effective_date="2023-04-10")
    page = editor.open(changed, "clause", key="new").save(text="単価は{procurement.price}")

    page = page.follow("Apply them").save()
    assert "have not been applied" not in page.text
    applied.refresh_from_db()
    document = read_document(applied)
    fuel = document["adjustments"]["fuel"]
    assert (fuel["base_price"], fuel["base_unit_price"]) == ("44200", "0.15")
    assert document["effective"] == "2023-04-10"
    assert document["clauses"]["new"]["number"] == "10"
    assert document["clauses"]["new"]["text"] == "単価は{procurement.price}"


def test_what_is_taken_out_again_is_taken_out_of_the_other(changed, applied, editor):
    editor.open(changed, "remove", section="clauses", key="new").save()
    editor.open(changed, "apply").save()
    assert numbers_in(applied) == {"fuel": "別表1"}


def test_what_cannot_be_applied_is_listed(draft, tokyo, editor):
    editor.open(draft, "contract_type", key="c").save({"basic.per_kva": "295"})
    editor.open(draft, "clause", key="fuel").save(number="別表3", text=f"{FUEL_TEXT}\n以上")
    page = editor.open(draft, "apply", terms=tokyo[1].pk)
    assert page.texts("//div[@class='note warn']//li") == [
        "Contract types › 従量C: This document does not have it.",
        "Clauses › 別表3 燃料費調整 › number: Each document keeps its own clause numbers.",
    ]
    assert len([each for each in page.save().messages if "Not applied" in each]) == 2
    clause = content(tokyo[1].revisions.open().get()).clauses["fuel"]
    assert (clause.number, clause.text) == ("別表1", f"{FUEL_TEXT}\n以上")


def test_only_what_was_previewed_is_applied(changed, applied, editor):
    editor.open(changed, "adjustment", key="fuel").save(base_price="55000")
    opened = editor.open(changed, "apply")
    editor.open(applied, "adjustment", key="fuel").save(base_price="56000")
    assert "Read it again" in opened.send().messages[0]
    assert content(applied).adjustments["fuel"].base_price == 56000


def test_the_whole_change_moves_together_unless_one_is_unticked(changed, applied, editor, approver):
    def statuses():
        return [Revision.objects.get(pk=each.pk).status for each in (changed, applied)]

    editor.open(changed, "submit").save()
    assert statuses() == ["submitted", "submitted"]
    approver.open(applied, "send_back").save(comment="確認を")
    assert statuses() == ["draft", "draft"]
    editor.open(changed, "submit").save()
    approver.open(changed, "approve").save(also=[])
    assert statuses() == ["published", "submitted"]


def test_if_one_cannot_be_submitted_none_is(changed, applied, editor):
    editor.open(applied, "remove", section="contract_types", key="b").save()
    assert "共用部" in editor.open(changed, "submit").send().messages[0]
    assert not Revision.objects.filter(status="submitted").exists()


def test_the_author_of_a_change_cannot_approve_it_in_another_document(draft, tokyo, editor, staff):
    author = Visitor(staff("editor", "approver"))
    author.open(draft, "adjustment", key="fuel").save(base_price="54000")
    editor.open(draft, "apply", terms=tokyo[1].pk).save()
    editor.open(draft, "submit").save()
    page = author.open(tokyo[1].revisions.open().get(), "approve").send(also=[])
    assert "someone else must approve it" in page.messages[0]


def test_a_correction_applied_elsewhere_is_a_correction_there(tokyo, editor):
    editor.open(tokyo[0].revisions.get(), "correct").save(comment="誤記")
    correction = tokyo[0].revisions.open().get()
    editor.open(correction, "adjustment", key="fuel").save(base_price="44300")
    editor.open(correction, "apply", terms=tokyo[1].pk).save()
    other = tokyo[1].revisions.published().get().corrections.get()
    assert content(other).adjustments["fuel"].base_price == 44300


def tiers(*prices):
    return {"contract_types": {"b": {"tiers": [{"price": each} for each in prices]}}}


def wording(*lines):
    return {"clauses": {"k": {"text": "\n".join(lines)}}}


def adjustment(kind="fuel", **keys):
    return {"contract_types": {"a": {"name": "A"}}, "adjustments": {"k": {"kind": kind, **keys}}}


@pytest.mark.parametrize(
    ("before", "after", "own", "merged"),
    [
        (tiers("1", "2"), tiers("1", "3"), tiers("7", "8"), tiers("7", "3")),
        (wording("a", "b"), wording("a", "c"), wording("x", "b"), wording("x", "c")),
        (wording("a", "b"), wording("n", "a", "b"), wording("a", "x"), wording("n", "a", "x")),
        (wording("a", "b"), wording("a"), wording("x", "b", "y"), wording("x", "y")),
        (adjustment(cap="1"), adjustment(), adjustment(cap="2", name="n"), adjustment(name="n")),
    ],
)
def test_a_change_is_made_figure_by_figure_and_line_by_line(before, after, own, merged):
    assert merge(before, after, own) == (merged, [])


@pytest.mark.parametrize(
    ("before", "after", "own", "path"),
    [
        (tiers("1", "2"), tiers("1", "3"), tiers("1", "2", "9"), "contract_types.b.tiers"),
        (wording("a"), wording("b"), wording("x"), "clauses.k.text"),
        (wording("a"), wording("b"), wording("a", "a"), "clauses.k.text"),
        (adjustment(cap="1"), adjustment(cap="2"), adjustment("discount"), "adjustments.k"),
        (adjustment(cap="1"), adjustment(cap="2"), adjustment(), "adjustments.k.cap"),
        (adjustment(), adjustment(only=["z"]), adjustment(), "adjustments.k"),
    ],
)
def test_what_does_not_fit_is_left_as_it_was(before, after, own, path):
    document, left_out = merge(before, after, own)
    assert (document, [each.path for each in left_out]) == (own, [path])
