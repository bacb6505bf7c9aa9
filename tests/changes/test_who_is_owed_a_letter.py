"""Contracts and revisions that change around the letters."""

from datetime import UTC, datetime
from unittest.mock import patch

from django.utils import timezone

from papers.letters.duties import duties_of
from papers.models import Mailing
from tariffs.operations import drafts, workflow
from tariffs.rows import put, read_document
from tests.changes.conftest import ADDRESS, APRIL, HOME, revise
from tests.office import contract
from tests.paths import EXAMPLES

NEW = {"name": "新B", "basic": {"per_contract": "900"}, "tiers": [{"price": "25"}]}
ON_C = {"contract_type": "c", "size": "8kVA"}
RISE_OF_C = {"contract_types.c.tiers.1.price": "21"}


def post():
    Mailing.objects.update(posted_on=timezone.localdate())


def untold(revision):
    return duties_of(revision, timezone.localdate())[0].contracts


def test_a_letter_to_the_last_tenant_does_not_count_for_the_next(office, write):
    revision = revise()
    write()
    post()
    office.take("contracts", contract("A", customer="NEXT", start="2040-03-20"))
    assert untold(revision) == 1
    assert write("--untold")["A"]["customer"] == "NEXT"


def test_one_who_takes_over_after_the_change_is_owed_a_letter_too(office, write):
    office.take("contracts", contract("A", customer="NEXT", start="2040-04-15"))
    office.take("customers", {"customer": "NEXT"} | ADDRESS)
    revision = revise()
    assert "2040-04-15" in write()["A"]["note"]
    post()
    assert write("--untold")["A"]["customer"] == "NEXT"
    post()
    assert untold(revision) == 0


def test_one_who_is_about_to_join_a_plan_that_changes_is_affected(office, write):
    office.take("contracts", contract("A", start="2040-04-10", **ON_C))
    revise(RISE_OF_C)
    row = write()["A"]
    assert row["status"] == "post"
    assert "19.88円→21.00円" in row["words"]


def test_one_who_is_moved_at_the_next_reading_is_told_from_when(office, write):
    revise({"contract_types.n": NEW})
    office.run("move_contracts", HOME, "b", "--to", "n", "--from", APRIL, "--at-next-reading")
    row = write()["A"]
    assert row["status"] == "post"
    assert "従量B→新B" in row["words"]
    assert "2040年4月10日" in row["words"]


def test_one_who_comes_from_other_terms_is_shown_the_prices_that_they_had(office, write):
    text = (EXAMPLES / f"{HOME}.yaml").read_text("utf-8")
    office.load(text.replace(f"terms: {HOME}", "terms: other").replace("19.88", "25.55"))
    revise({"contract_types.b.tiers.1.price": "24"}, terms="other")
    office.run("move_contracts", HOME, "b", "--to", "b", "--to-terms", "other", "--from", APRIL)
    row = write(terms="other")["A"]
    assert (row["before"], row["after"]) == ("10697", "11191")
    assert "19.88円→24.00円" in row["words"]


def test_unaffected_holds_only_for_the_plan_that_was_looked_at(office, write):
    revision = revise(RISE_OF_C)
    assert write()["A"]["status"] == "unaffected"
    assert untold(revision) == 0
    office.take("contracts", contract("A", start="2040-02-10", **ON_C))
    assert untold(revision) == 1


def test_unaffected_holds_only_while_no_revision_comes_between(write):
    revision = revise(RISE_OF_C)
    write()
    revise({"contract_types.b.tiers.1.price": "15"}, day="2040-01-01")
    assert untold(revision) == 1
    assert "15.00円→19.88円" in write("--untold")["A"]["words"]


def test_staff_learn_who_was_told_of_a_rise_that_a_correction_takes_back(write):
    revision = revise({"contract_types.b.tiers.1.price": "22"} | RISE_OF_C)
    write()
    post()
    draft = drafts.start_correction(revision, "誤り")
    put(document := read_document(draft), "contract_types.b.tiers.1.price", "19.88")
    drafts.rewrite(draft, document)
    workflow.publish_without_approval(draft, "")
    assert "since been corrected" in write()["A"]["note"]


def test_a_withdrawal_counts_even_if_the_letters_are_dated_before_it(office, write, operator):
    mail = {"email": "a@example.com", "email_consent": "2020-01-01"}
    office.take("customers", {"customer": "C-A", "email_withdrawn": "2021-01-01"} | mail)
    operator.open(revise()).follow("Write the letters").save(dated="2020-12-01")
    office.settle()
    assert Mailing.objects.get().letters.get().route == "post"


def test_one_who_had_the_letter_before_is_owed_the_one_after(office, write):
    office.take("contracts", contract("SOON", start="2040-04-15"))
    revise()
    assert write()["SOON"]["status"] == "no_address"
    with patch("django.utils.timezone.now", return_value=datetime(2040, 4, 20, tzinfo=UTC)):
        assert write(stage="after")["SOON"]["status"] == "no_address"
