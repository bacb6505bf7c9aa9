import gc
import io

import pytest
from django.apps import apps
from django.contrib.auth.models import Group
from django.core.cache import cache
from django.core.management import call_command
from django.db import connection
from hypothesis import settings as hypothesis_settings

from foundation import guards
from samples.benchmark.servers import NotInstalled

pytest_plugins = ["tests.browser", "tests.office", "tests.stacks"]

hypothesis_settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
hypothesis_settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--fail-on-skip", action="store_true", help="Fail if any test is skipped.")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    for item in items:
        if {"stack", "new_stack"} & set(item.fixturenames):
            item.add_marker("processes")
    other = "sqlite_only" if connection.vendor == "postgresql" else "postgres_only"
    config.hook.pytest_deselected(items=[item for item in items if item.get_closest_marker(other)])
    items[:] = [item for item in items if not item.get_closest_marker(other)]


@pytest.hookimpl(wrapper=True, trylast=True)
def pytest_runtest_setup():
    """A test that needs a program that is not installed is skipped."""
    try:
        return (yield)
    except NotInstalled as error:
        pytest.skip(str(error))


pytest_runtest_call = pytest_runtest_setup


def pytest_sessionfinish(session):
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if session.config.getoption("--fail-on-skip") and reporter and reporter.stats.get("skipped"):
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup):
    gc.collect()
    gc.freeze()  # or each full collection would walk every module again


@pytest.fixture(autouse=True)
def _empty_cache():
    cache.clear()


@pytest.fixture
def committing_db(transactional_db):
    """Real commits, so that background work runs. The guards would refuse the final flush."""
    yield
    for app in apps.get_app_configs():
        guards.lift(app.label, connection)


@pytest.fixture
def command():
    """Run a management command and return its standard output; `.stderr` keeps the rest."""

    def run(*words):
        out, err = io.StringIO(), io.StringIO()
        call_command(*map(str, words), stdout=out, stderr=err)
        run.stderr = err.getvalue()
        return out.getvalue()

    return run


@pytest.fixture
def staff(django_user_model):
    """`staff("editor")` is a user with that role, whose password is "password"."""

    def make(*roles, name=None):
        name = name or "-".join(roles).replace(" ", "-")
        user = django_user_model.objects.create_user(name, password="password", is_staff=True)
        user.groups.set([Group.objects.get(name=role) for role in roles])
        return user

    return make
