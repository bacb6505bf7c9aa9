"""The database itself refuses, whatever code asks."""

from contextlib import contextmanager

import pytest
from django.db import IntegrityError, connection, transaction

from audit.models import Event
from tariffs import models
from tariffs.operations import drafts, workflow
from tests.paths import EXAMPLES

CHILDREN = (
    models.Measure,
    models.Adjustment,
    models.ContractType,
    models.Clause,
)


@contextmanager
def refused(cause="A published revision cannot change"):
    with pytest.raises(IntegrityError, match=cause), transaction.atomic():
        yield


def run(sql, *values):
    with connection.cursor() as cursor:
        cursor.execute(sql, values or None)


@pytest.fixture(params=["published", "superseded", "withdrawn"])
def frozen(request, tokyo, command):
    """Revisions of that status, which between them have every kind of row."""
    files = (EXAMPLES / f"{code}.yaml" for code in ("eco-boiler", "kansai-time-of-use"))
    command("load_tariffs", "--publish", *files)
    revisions = list(models.Revision.objects.all())
    for revision in revisions:
        if request.param == "withdrawn":
            workflow.withdraw(revision, "試験")
        elif request.param == "superseded":
            workflow.publish_without_approval(drafts.start_correction(revision, "試験"), "試験")
    return models.Revision.objects.filter(status=request.param)


def test_a_published_revision_and_every_child_are_frozen(frozen):
    revision = frozen.first()
    row = models.Revision.objects.filter(pk=revision.pk)
    for change in (
        {"reason": "x"},
        {"tax_rate": "0.05"},
        {"status": "draft", "published_at": None},
    ):
        with refused():
            row.update(**change)
    with refused():
        run("DELETE FROM tariffs_revision WHERE id = %s", revision.pk)

    for model in CHILDREN:
        child, table = (
            model.objects.filter(revision__in=frozen).first(),
            model._meta.db_table,
        )
        with refused():
            child.save()
        with refused():
            run(f"DELETE FROM {table} WHERE id = %s", child.pk)
        child.pk, child.key = None, "new"
        with refused():
            child.save()


def test_a_row_cannot_be_moved_into_or_out_of_a_published_revision(tokyo, draft):
    published = tokyo[0].revisions.published().get()
    with refused():
        draft.clauses.update(revision=published, key="moved")
    with refused():
        published.clauses.update(revision=draft, key="moved")


def test_every_table_that_hangs_on_a_revision_is_among_those_tried():
    related = [*models.Revision._meta.related_objects, *models.ContractType._meta.related_objects]
    own = {
        each.related_model for each in related if each.related_model._meta.app_label == "tariffs"
    }
    assert own == {*CHILDREN, models.Revision, models.AppliedChange}


def test_the_trail_is_append_only(tokyo):
    with refused("append-only"):
        Event.objects.update(actor="someone else")
    with refused("append-only"):
        Event.objects.all().delete()


@pytest.mark.postgres_only
def test_tables_cannot_be_truncated(db):
    for table in ("audit_event", "tariffs_revision", "tariffs_contracttype"):
        with refused("append-only|cannot change"):
            run(f"TRUNCATE {table} CASCADE")
