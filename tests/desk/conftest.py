import pytest

from tariffs.models import Revision, Terms
from tests.desk.tokyo import COMMON, HOME, load_before_the_notice
from tests.desk.visitor import Visitor
from tests.paths import EXAMPLES
from tests.replaying import build_once


@pytest.fixture
def editor(db, staff):
    return Visitor(staff("editor"))


@pytest.fixture
def approver(db, staff):
    return Visitor(staff("approver"))


@pytest.fixture
def example(db, command):
    """`example("eco-boiler")` loads and publishes that file, and returns its terms."""

    def load(code):
        build_once(code, lambda: command("load_tariffs", "--publish", EXAMPLES / f"{code}.yaml"))
        return Terms.objects.get(code=code)

    return load


@pytest.fixture
def tokyo(db, command, tmp_path):
    """The two Tokyo documents, 家庭用 and 共用部, as they were before the notice."""
    build_once("tokyo", lambda: load_before_the_notice(command, tmp_path))
    return [Terms.objects.get(code=code) for code in (HOME, COMMON)]


@pytest.fixture
def start(editor):
    """`start(terms)` is a new draft of the first of the documents given."""

    def new_revision(*documents, day="2023-04-01", **entries):
        page = editor.open(Revision, "add", terms=[each.pk for each in documents])
        page.save(effective_date=day, reason="見直し", **entries)
        return documents[0].revisions.open().latest("id")

    return new_revision


@pytest.fixture
def draft(tokyo, start, editor):
    build_once(("draft", editor.user.pk), lambda: start(tokyo[0]))
    return tokyo[0].revisions.open().latest("id")


@pytest.fixture
def publish(editor, approver):
    def submit_and_approve(revision):
        editor.open(revision, "submit").save()
        approver.open(revision, "approve").save()
        revision.refresh_from_db()
        return revision

    return submit_and_approve
