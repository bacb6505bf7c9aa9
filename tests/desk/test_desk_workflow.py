from datetime import date
from decimal import Decimal
from unittest.mock import Mock

import pytest

from audit.models import Event
from audit.queries import end_of
from foundation.admin import admin_url
from tabular.messages import Refused, message
from tariffs import signals
from tariffs.models import Revision
from tariffs.queries.rate_book import RateBook
from tariffs.queries.revisions import content, events_of, in_force
from tests.desk.visitor import Visitor


def status_of(revision):
    return Revision.objects.get(pk=revision.pk).status


def story_of(revision):
    return [(each.actor, each.action) for each in events_of(revision).order_by("id")]


def set_base_price(editor, draft, price):
    return editor.open(draft, "adjustment", key="fuel").save(base_price=price)


def base_price_of(revision):
    return content(revision).adjustments["fuel"].base_price


def correct(editor, revision):
    editor.open(revision, "correct").save(comment="入力の誤り")
    return revision.corrections.open().get()


def test_a_new_revision_copies_the_one_in_force(tokyo, draft):
    old, new = content(in_force(tokyo[0], date(2023, 4, 1))), content(draft)
    assert new == old.model_copy(update={"effective": date(2023, 4, 1), "reason": "見直し"})


def test_a_taken_date_starts_no_draft_in_any_document(tokyo, draft, editor):
    page = editor.open(Revision, "add", terms=[each.pk for each in tokyo])
    page = page.send(effective_date="2023-04-01", reason="二度目")
    assert "already has a draft" in page.errors["effective_date"]
    assert list(Revision.objects.open()) == [draft]


def test_a_draft_is_submitted_sent_back_mended_and_published(draft, editor, approver, publish):
    set_base_price(editor, draft, "45,000")
    editor.open(draft).follow("Submit for approval").save()
    assert "no longer a draft" in editor.open(draft, "adjustment", key="fuel").messages[0]

    sending_back = approver.open(draft).follow("Send back")
    assert "comment" in sending_back.send(comment=" ").errors
    sending_back.save(comment="54,000円のはず")
    assert "54,000円のはず" in editor.open(draft).texts("//p[@class='note warn']")[0]

    set_base_price(editor, draft, "54,000")
    assert base_price_of(publish(draft)) == 54000
    assert (draft.status, draft.author, draft.approver) == ("published", "editor", "approver")
    assert story_of(draft) == [
        ("editor", "created"),
        ("editor", "changed"),
        ("editor", "submitted"),
        ("approver", "sent_back"),
        ("editor", "changed"),
        ("editor", "submitted"),
        ("approver", "published"),
    ]


def test_an_editor_takes_a_submission_back(draft, editor):
    editor.open(draft, "submit").save().follow("Take back").save(comment="書き漏れ")
    assert status_of(draft) == "draft"


@pytest.mark.parametrize("part", ["edits", "submits"])
def test_an_author_cannot_approve_their_own_revision(draft, editor, staff, part):
    both = Visitor(staff("editor", "approver"))
    set_base_price(both if part == "edits" else editor, draft, "54000")
    (both if part == "submits" else editor).open(draft, "submit").save()

    assert "someone else must approve it" in both.open(draft, "approve").send().messages[0]
    assert status_of(draft) == "submitted"


@pytest.mark.parametrize("page", ["approve", "send_back", "withdraw"])
def test_an_editor_cannot_act_as_an_approver(draft, editor, page):
    editor.open(draft, "submit").save()
    assert editor.client.post(admin_url(draft, page), {"comment": "可"}).status_code == 403


def test_an_approver_publishes_only_what_they_looked_at(draft, editor, approver):
    editor.open(draft, "submit").save()
    overview, approval = approver.open(draft), approver.open(draft, "approve")
    editor.open(draft, "take_back").save(comment="直します")
    set_base_price(editor, draft, "99,000")
    editor.open(draft, "submit").save()

    assert "has changed since" in overview.follow("Approve and publish").messages[0]
    again = approval.send()
    assert "has changed since you looked at it" in again.messages[0]
    assert status_of(draft) == "submitted"
    assert "44,200 → 99,000" in again.text
    again.save()
    assert status_of(draft) == "published"


def test_a_second_approval_is_a_message(draft, editor, approver):
    editor.open(draft, "submit").save()
    page = approver.open(draft, "approve")
    page.save()
    assert "not possible now" in page.send().messages[0]
    assert events_of(draft).filter(action="published").count() == 1


def test_a_draft_with_problems_cannot_be_submitted(draft, editor):
    editor.open(draft, "contract_type", key="b").save(tiers={2: {"up_to": "500"}})
    page = editor.open(draft, "submit").send()
    assert "has problems to mend" in page.messages[0]
    assert "従量B › tiers › 3 › up to: The last one must have no limit." in page.text
    assert page.follow("Mend this").url.endswith("/contract-type/?key=b")
    assert status_of(draft) == "draft"


def test_an_approved_future_revision_is_replaced_by_a_correction(tokyo, start, editor, publish):
    first = start(tokyo[0], day="2099-04-01")
    set_base_price(editor, first, "45000")
    second = correct(editor, publish(first))
    set_base_price(editor, second, "54000")
    publish(second)

    assert (status_of(first), base_price_of(first)) == ("superseded", 45000)
    (sheet,) = RateBook().sheets_for(tokyo[0].pk, date(2099, 4, 1))
    assert sheet.tariff.adjustments["fuel"].base_price == 54000
    assert story_of(first)[-2:] == [("approver", "published"), ("approver", "superseded")]
    assert events_of(second).first().reason == "入力の誤り"
    trail = editor.open(Event, "changelist", parent=tokyo[0].audit_parent).text
    assert "44,200 → 45,000" in trail
    assert "45,000 → 54,000" in trail


def test_a_correction_is_carried_into_a_later_revision(tokyo, draft, editor, publish):
    editor.open(draft, "adjustment", key="fuel").save(base_unit_price="0.142")
    later = publish(draft)
    correction = correct(editor, tokyo[0].revisions.get(effective_date="2022-10-01"))
    form = editor.open(correction, "adjustment", key="fuel")
    page = form.save(base_price="44,300", base_unit_price="0.233")

    (warning,) = page.texts("//form[@class='note warn']")
    assert "44,200 → 44,300" in warning
    assert "0.233" not in warning
    page.send(later=later.pk)
    assert "Correct it too" not in editor.open(correction).text

    publish(correction)
    fuel = content(in_force(tokyo[0], date(2023, 4, 1))).adjustments["fuel"]
    assert (fuel.base_price, fuel.base_unit_price) == (44300, Decimal("0.142"))


def test_withdrawing_brings_back_the_revision_before(tokyo, draft, approver, publish):
    approver.open(publish(draft), "withdraw").save(comment="実施を見送り")
    assert status_of(draft) == "withdrawn"
    assert in_force(tokyo[0], date(2023, 4, 1)).effective_date == date(2022, 10, 1)


def test_a_refused_withdrawal_is_a_message(draft, approver, publish):
    def refuse(**kwargs):
        raise Refused(message("A bill uses it."))

    signals.withdrawing.connect(refuse)
    try:
        page = approver.open(publish(draft), "withdraw").send(comment="見送り")
    finally:
        signals.withdrawing.disconnect(refuse)
    assert page.messages == ["A bill uses it."]
    assert status_of(draft) == "published"


def test_a_discarded_draft_stays_in_the_trail(draft, editor):
    set_base_price(editor, draft, "54000")
    open_form = editor.open(draft, "adjustment", key="fuel")
    editor.open(draft).follow("Discard the draft").save()

    assert not Revision.objects.open().exists()
    assert "54000" in [each["new"] for each in events_of(draft).get(action="deleted").changes]
    assert "may have been discarded" in open_form.send().messages[0]


def test_a_published_revision_cannot_be_discarded(draft, editor, publish):
    assert "not possible now" in editor.open(publish(draft), "delete").messages[0]


def test_what_was_in_force_as_known_on_a_day(tokyo, start, editor, approver, publish, monkeypatch):
    def on(day):
        moment = end_of(date.fromisoformat(day))
        monkeypatch.setattr("tariffs.operations.workflow.timezone", Mock(now=lambda: moment))

    def answer(day, known):
        page = editor.open(tokyo[0], day=day, known=known)
        return page.tree.xpath("//output/a/@href") or page.texts("//output")

    original = tokyo[0].revisions.get()
    on("2098-01-10")
    first = publish(start(tokyo[0], day="2098-04-01"))
    on("2098-06-10")
    second = publish(correct(editor, first))
    on("2098-08-10")
    approver.open(second, "withdraw").save(comment="見送り")

    for known, expected in {
        "2098-01-09": original,
        "2098-01-10": first,
        "2098-06-09": first,
        "2098-06-10": second,
        "2098-08-10": original,
        "": original,
    }.items():
        assert answer("2098-05-01", known) == [admin_url(expected, "change")]
    assert answer("2098-03-31", "2098-07-01") == [admin_url(original, "change")]
    assert answer("2020-01-01", "") == ["No revision was in force."]
