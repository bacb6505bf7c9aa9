"""The checks that other tests lean on can themselves fail."""

import pytest
from django.contrib.auth.models import User
from django.db import transaction

from tariffs.models import Provider
from tests.replaying import build_once


def test_the_browser_and_the_test_share_a_database(live_site, log_in, staff):
    log_in(live_site, staff("viewer"))
    assert User.objects.get().last_login is not None


def test_a_console_error_is_a_fault(page):
    page.evaluate("console.error('broken')")
    assert page.faults.pop().startswith("broken")


@pytest.mark.sqlite_only
def test_rows_are_built_once_and_then_replayed(db):
    built = []
    for _ in range(2):
        with transaction.atomic():
            build_once("twice", lambda: built.append(Provider.objects.create(code="once")))
            assert Provider.objects.get().code == "once"
            transaction.set_rollback(True)
    assert len(built) == 1
