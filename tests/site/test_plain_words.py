"""Pages say what a clerk needs, in names and not in codes."""

import re

import pytest
from django.utils import timezone, translation

from audit.describing import describe, label_of, table_rows
from audit.models import Event
from billing.models import BillingMonth, Move, Run
from customers.models import Customer
from foundation.admin import admin_url
from papers.models import Mailing
from tariffs.models import Closure
from tariffs.queries.revisions import terms_by_code
from tests.changes.conftest import APRIL, HOME, addressee, revise, write  # noqa: F401
from tests.changes.test_closing_a_plan import NEW
from tests.desk.visitor import Page, Visitor
from tests.office import JULY, JUNE, charge, contract, finish_work, reading


@pytest.fixture
def clerk(office, admin_user):
    return Visitor(admin_user)


def finished(clerk, model):
    finish_work()
    return clerk.open(model.objects.latest("pk"))


def test_the_trail_names_choices_in_the_readers_language(office, write, clerk):  # noqa: F811
    revise()
    write()
    office.take("charges", charge())
    clerk.client.defaults["HTTP_ACCEPT_LANGUAGE"] = "ja"
    mailing = Event.objects.get(kind="papers.mailing")
    for page in (clerk.open(Event, "changelist"), clerk.open(mailing)):
        assert f"{APRIL} 変更前" in page.text
        assert "いいえ" in page.text
        assert not re.search("before|taxable|False", page.text)
    with translation.override("ja"):
        assert "before" not in str(list(table_rows([mailing])))
    assert {"before", "False"} <= {each["new"] for each in mailing.changes}


def test_the_trail_leaves_alone_what_is_not_a_choice():
    change = {"field": "name", "label": ["name"], "old": "True", "new": "company"}
    with translation.override("ja"):
        for kind in ("customers.customer", "gone.model", ""):
            assert describe(change, kind)[1:] == ("True", "company")
            assert label_of(Event(kind=kind, label="C-1 A company")) == "C-1 A company"


def test_an_impact_of_no_bills_is_not_shown_as_zero_yen(office, clerk):
    office.customers("A")
    clerk.open(revise(publish=False)).follow("Impact").save(month=JULY)
    page = finished(clerk, Run)
    assert "No bill was compared" in page.text
    assert "yen before" not in page.text
    page.follow("Try another month").save(month=JUNE)
    page = finished(clerk, Run)
    assert "yen before" in page.text
    assert "Try another month" not in page.text


def test_the_approver_is_told_when_few_contracts_were_read(office, clerk, staff):
    office.take("contracts", *map(contract, "ABC"))
    office.take("readings", reading("A"))
    clerk.open(draft := revise(publish=False), "submit").save()
    finish_work()
    assert "only a part of the impact" in Visitor(staff("approver")).open(draft, "approve").text


def test_a_document_offers_its_own_plans_to_close_and_to_move_from(office, clerk):
    def documents(page, name="plan"):
        return {each.partition(":")[0] for each in page.form.inputs[name].value_options if each}

    office.open("enex-kansai")
    terms = terms_by_code(HOME)
    closing, moving = map(clerk.open(terms).follow, ("Close a plan", "Move contracts"))
    assert documents(closing) == documents(moving) == {str(terms.pk)}
    assert documents(moving, "to_plan") == documents(clerk.open(Closure, "add")) > {str(terms.pk)}
    closing.save(plan=f"{terms.pk}:b", closed_from=APRIL)


def test_an_undone_move_no_longer_counts_contracts_as_moved(office, clerk):
    terms = revise({"contract_types.n": NEW}, day="2023-05-01").terms_id
    office.customers("A")
    clerk.open(Move, "add").save(plan=f"{terms}:b", to_plan=f"{terms}:n", day=APRIL, reason="見本")
    finished(clerk, Move).save()
    finished(clerk, Move).send()
    page = finished(clerk, Move)
    assert page.texts("//*[@class='tile']") == ["1undone", "0cannot be undone"]


def test_letters_for_afterwards_are_not_dated_before_the_change(office, clerk):
    revision = revise()

    def dated(stage):
        url = f"{admin_url(Mailing, 'write', revision.pk)}?stage={stage}"
        return Page(clerk.client, clerk.client.get(url)).values["dated"][0]

    assert dated("before") < dated("after") == APRIL


def test_a_volume_says_whose_it_is_and_how_it_goes(write, clerk):  # noqa: F811
    revise()
    write()
    assert "株式会社ジェイコム東京by post · short form" in clerk.open(Mailing.objects.get()).text


def test_the_calendar_says_by_which_route_letters_went(write, clerk):  # noqa: F811
    revision, today = revise(), timezone.localdate()
    write()
    clerk.open(Mailing.objects.get(), "sent").save(posted_on=today)
    (calendar,) = clerk.open(revision).texts("//*[@id='calendar']")
    assert f"posted on {today}" in calendar
    assert "e-mailed on" not in calendar


def test_a_new_month_leads_to_the_last_ones_drafts_and_issuing_to_printing(office, clerk):
    office.customers("A", months=(JUNE, JULY))
    office.bill(JUNE)
    assert clerk.open(BillingMonth, "changelist").texts("//*[@id='earlier']/a") == [JUNE]
    office.issue(JUNE)
    assert not clerk.open(BillingMonth, "changelist").texts("//*[@id='earlier']")
    page = clerk.open(Run.objects.get(kind="issuing")).follow("Print statements")
    assert page.values["month"] == [JUNE]


def test_a_customers_page_has_both_months_use_and_says_if_post_cannot_reach(office, clerk):
    office.customers("A")
    office.take("readings", reading("A", 300, of=JULY))
    office.bill_and_issue(JUNE, JULY)
    page = clerk.open(Customer.objects.get())
    (why,) = page.texts("//*[@id='why']")
    assert "260 kWh" in why
    assert "300 kWh" in why
    assert "no address" in page.text
    assert "by post" not in page.text


def test_a_revisions_cards_fold_their_codes_away(office, clerk):
    page = clerk.open(revise())
    assert "subsidy" not in " ".join(page.texts("//article/dl/dd")).replace("Subsidy", "")
    assert {"subsidy", "subsidy_low", "b"} <= set(page.texts("//article/details//code"))
