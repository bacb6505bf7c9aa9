"""The checks that other tests lean on can themselves fail."""

from django.contrib.auth.models import User


def test_the_browser_and_the_test_share_a_database(live_site, log_in, staff):
    log_in(live_site, staff("viewer"))
    assert User.objects.get().last_login is not None


def test_a_console_error_is_a_fault(page):
    page.evaluate("console.error('broken')")
    assert page.faults.pop().startswith("broken")
