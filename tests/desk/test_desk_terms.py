from datetime import date

import pytest

from audit.models import Event
from customers.models import Contract, Customer
from foundation.admin import admin_url
from tariffs import signals
from tariffs.files import read_tariff_file
from tariffs.models import Area, Provider, Terms
from tariffs.queries.revisions import content
from tests.desk.visitor import Visitor


@pytest.fixture
def announcements():
    heard = []

    def listen(**kwargs):
        heard.append(kwargs["first_month"])

    signals.tariffs_changed.connect(listen)
    yield heard
    signals.tariffs_changed.disconnect(listen)


def test_a_terms_document_is_entered_from_nothing(editor, publish, command):
    editor.open(Provider, "add").save(code="sample", name="見本電力")
    form = editor.open(Terms, "add")
    entries = {"code": "new", "name": "見本の約款", "commodity": "electricity"}
    entries["area"] = Area.objects.get(code="tokyo").pk
    assert "at least one provider" in form.send(entries).text

    page = form.save(entries, offers={0: {"provider": Provider.objects.get().pk}})
    page = page.follow("New revision").save(effective_date="2024-04-01", reason="制定")
    assert "Add at least one contract type." in page.text
    assert "no file was made" in editor.open(Terms.objects.get(), "file").messages[0]
    page.follow("Add a clause").save(text="税率は{tax.rate}です。")
    page.follow("Add an adjustment").follow("levy").save()
    page.follow("Mend this").follow("By amperes").save(
        key="flat", name="一律", tiers={0: {"price": "30"}}
    )
    revision = publish(Terms.objects.get().revisions.get())

    download = editor.client.get(admin_url(revision.terms, "file"))
    assert download.content.decode() == command("dump_tariffs", "new")
    assert read_tariff_file(download.content).revisions == [content(revision)]


def test_codes_and_commodity_never_change(tokyo, editor):
    form = editor.open(tokyo[0], "edit")
    data = form.values | {"code": "other", "commodity": "gas", "name": "改称"}
    editor.client.post(form.url, data)
    terms = Terms.objects.get(pk=tokyo[0].pk)
    assert (terms.code, terms.commodity, terms.name) == (tokyo[0].code, "electricity", "改称")


def test_changing_a_provider_or_an_offer_is_recorded_and_prices_nothing(
    tokyo, editor, announcements
):
    provider = tokyo[0].offers.first().provider
    editor.open(provider).save(registration_number="T1234567890123")
    editor.open(tokyo[0], "edit").save(offers={0: {"DELETE": "on"}}, change_reason="撤退")
    assert announcements == []
    event = Event.objects.first()
    assert (event.action, event.parent, event.reason) == ("deleted", tokyo[0].audit_parent, "撤退")


@pytest.mark.parametrize("how", ["removed", "replaced"])
def test_an_offer_that_contracts_use_stays(tokyo, editor, how):
    offer, other = tokyo[0].offers.first(), Provider.objects.create(code="other", name="別の会社")
    customer = Customer.objects.create(code="1", name="見本")
    contract = Contract.objects.create(number="1", provider=offer.provider)
    contract.supplies.create(
        customer=customer, start_date=date(2023, 1, 1), terms=tokyo[0], contract_type="b"
    )

    row = {"DELETE": "on"} if how == "removed" else {"provider": other.pk}
    page = editor.open(tokyo[0], "edit").send(offers={0: row})
    assert "has contracts under these terms" in page.errors[""]
    assert tokyo[0].offers.filter(provider=offer.provider).exists()
    editor.open(tokyo[1], "edit").save(offers={0: row})


def test_a_viewer_reads_a_draft_but_is_offered_nothing_to_change(draft, staff):
    page = Visitor(staff("viewer")).open(draft)
    for shown in ("44,200円", "23銭2厘", "26.48", draft.assumed):
        assert shown in page.text
    assert not page.texts("//div[@id='content']//a[.='Edit' or .='Remove' or @class='addlink']")
    assert "Audit trail" not in page.text


@pytest.mark.parametrize("role", ["viewer", "editor"])
def test_nobody_writes_through_a_history_page(tokyo, draft, staff, role):
    visitor = Visitor(staff(role, name="visitor"))
    for row in (draft, tokyo[0], tokyo[0].area, Provider.objects.first()):
        versions = row.history.count()
        url = admin_url(row, "simple_history", row.history.first().history_id)
        assert visitor.client.get(admin_url(row, "history")).status_code == 200
        assert visitor.client.get(url).status_code == 200
        assert visitor.client.post(url, {"name": "書換え", "code": "x"}).status_code == 403
        assert row.history.count() == versions
