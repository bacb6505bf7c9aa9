import csv
import io
from datetime import datetime

import pytest
from django.db import connection
from django.template.loader import render_to_string
from django.test.utils import CaptureQueriesContext
from django.utils import timezone, translation

from audit.describing import describe, kind_name
from audit.models import Event
from foundation.admin import admin_url
from tariffs.differences import changes_between
from tests.desk.visitor import Visitor


@pytest.fixture
def auditor(db, staff):
    return Visitor(staff("auditor"))


def event(label, at="2024-04-01 12:00", **fields):
    moment = timezone.make_aware(datetime.fromisoformat(at))
    usual = {"actor": "editor", "channel": "admin", "action": "changed", "kind": "tariffs.offer"}
    return Event(label=label, at=moment, **(usual | fields))


def change(old, new):
    return [{"field": "price", "label": ["price"], "old": old, "new": new}]


def labels_on(page):
    return [each.split()[-2] for each in page.texts("//ol[@class='timeline']/li/div[2]")]


def exported(visitor, **query):
    response = visitor.client.get(admin_url(Event, "export"), query)
    return list(csv.DictReader(io.StringIO(response.getvalue().decode("utf-8-sig"))))


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ({}, "D C B A"),
        ({"parent": "terms:home"}, "A"),
        ({"parent": "contract:7"}, "B"),
        ({"subject": "reading:3"}, "B"),
        ({"actor": "operator"}, "B"),
        ({"action": "voided"}, "B"),
        ({"kind": "gone.model"}, "C"),
        ({"first_day": "令和6年4月2日"}, "D"),
        ({"last_day": "2024-03-31"}, "A"),
        ({"search": "検針"}, "B"),
        ({"search": "単価"}, "D"),
        ({"search": "43744"}, "C"),
        ({"search": "54,000 editor"}, "A"),
        ({"search": "%"}, ""),
        ({"first_day": "someday"}, ""),
    ],
)
def test_the_timeline_and_its_export_are_filtered_alike(auditor, query, found):
    voided = {
        "actor": "operator",
        "action": "voided",
        "subject": "reading:3",
        "reason": "検針の誤り",
    }
    Event.objects.bulk_create(
        [
            event("A", "2024-03-31 23:59", parent="terms:home", changes=change("44200", "54000")),
            event("B", "2024-04-01 00:00", parent="contract:7", **voided),
            event("C", kind="gone.model", changes=change("43,744", "41,744")),
            event("D", "2024-04-02 00:00", changes=change(None, "単価を改める")),
        ]
    )
    page = auditor.open(Event, "changelist", **query)
    numbers = page.tree.xpath("//div[@class='when']/a/@href")
    assert numbers == [admin_url(Event.objects.get(label=each), "change") for each in found.split()]
    if not page.errors:
        assert [row["what"] for row in exported(auditor, **query)] == found.split()


def test_paging_shows_every_event_once_and_never_counts(auditor):
    Event.objects.bulk_create(event(f"E{number}", parent="terms:home") for number in range(120))
    with CaptureQueriesContext(connection) as queries:
        page = auditor.open(Event, "changelist", parent="terms:home")
    assert len(queries) < 15
    assert not any("COUNT(" in each["sql"] or "OFFSET" in each["sql"] for each in queries)
    seen = labels_on(page)
    while "Older events" in page.text:
        page = page.follow("Older events")
        seen += labels_on(page)
    assert seen == [f"E{number}" for number in reversed(range(120))]


def test_the_export_keeps_text_as_text_and_amounts_as_numbers(auditor):
    event("=1+1", reason="@x", changes=change("-1,234.5", "0300111000000000000001")).save()
    (row,) = exported(auditor)
    assert (row["what"], row["reason"], row["when"]) == ("'=1+1", "'@x", "2024-04-01 12:00:00")
    assert (row["before"], row["after"]) == ("-1234.5", "0300111000000000000001")


def test_the_trail_names_commands_clauses_and_choices(draft, editor, auditor):
    editor.open(draft, "settings").save(tax_rate="8%", changeover_by="period_start")
    editor.open(draft, "clause", key="fuel").save(
        text="基準燃料価格は{fuel.base_price}です。\n以上"
    )
    page = auditor.open(Event, "changelist", parent=draft.audit_parent)
    assert page.texts("//div[@id='content']/h2") == [draft.terms.name]
    for said in (
        "(load_tariffs) · command published without approval",
        "Consumption tax › rate: 10% → 8%",
        "Changeover › rule: periods that start on or after the date",
        "Clauses › 別表2 燃料費調整 › text: … 基準単価は{fuel.base_unit_price}です。 → … 以上",
    ):
        assert said in page.text
    assert "基準燃料価格は" in auditor.open(Event.objects.first()).text


def test_an_event_is_shown_as_the_cause_of_something_else(db):
    cause = event("燃料価格", reason="入力の誤り", changes=change("43,744", "41,744"))
    shown = " ".join(render_to_string("audit/changes.html", {"event": cause}).split())
    for said in (">43,744</del> → <ins", "editor", "2024-04-01 12:00", "入力の誤り"):
        assert said in shown


def test_a_viewer_does_not_see_the_trail(db, staff):
    viewer, saved = Visitor(staff("viewer")), event("A")
    saved.save()
    for url in (
        admin_url(Event, "changelist"),
        admin_url(Event, "export"),
        admin_url(saved, "change"),
    ):
        assert viewer.client.get(url).status_code == 403


def test_a_cover_is_named_by_its_words_and_not_by_its_key():
    cover = {"after": "(start)", "kind": "note", "text": "電気供給約款\n2024年4月1日実施"}
    first = {"after": "c0ffee", "title": "適用", "text": "文"}
    changes = changes_between({}, {"clauses": {"c0ffee": cover, "scope": first}})
    with translation.override("ja"):
        places = [describe(each) for each in changes if each["field"].endswith(".after")]
    assert [(each.label, each.new) for each in places] == [
        ("条項 › 電気供給約款 › 直前の条項", "（先頭）"),
        ("条項 › 第1条 適用 › 直前の条項", "電気供給約款"),
    ]


@pytest.mark.parametrize("language", ["en", "ja"])
def test_a_provider_and_its_offer_of_terms_are_told_apart(language):
    with translation.override(language):
        assert kind_name("tariffs.offer") != kind_name("tariffs.provider")
