import io

import pytest
from django.apps import apps
from django.contrib.auth.models import Group
from django.core.management import call_command
from django.db import connection
from hypothesis import settings as hypothesis_settings

from foundation import guards

hypothesis_settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
hypothesis_settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _quick_passwords(settings):
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]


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
