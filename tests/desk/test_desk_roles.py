"""Every address of the desk, under every role. A new page is tried as soon as it has an address."""

import pytest
from django.contrib import admin
from django.test import Client
from django.urls import reverse

from audit.models import Event
from config.roles import ROLES
from tariffs.models import Area, Provider, Revision, Terms
from tariffs.queries.revisions import fingerprint

from .visitor import Visitor

EVERYONE = set(ROLES)
READING = (
    "changelist",
    "change",
    "history",
    "simple_history",
    "comparison",
    "text",
    "notice",
    "file",
    "rate_table",
    "search",
    "clause_history",
)
APPROVING = ("approve", "send_back", "withdraw")


def roles_for(model, page):
    if model is Event:
        return set() if page in ("add", "delete") else EVERYONE - {"viewer"}
    if page in READING:
        return EVERYONE
    return {"approver"} if page in APPROVING else {"editor"}


@pytest.fixture
def addresses(draft):
    """Each page's address, with the roles that may open it."""
    rows = (draft, draft.terms, draft.terms.area, Provider.objects.first(), Event.objects.first())
    assert {type(row) for row in rows} == {Revision, Terms, Area, Provider, Event}
    found = {}
    for row in rows:
        prefix = f"{row._meta.app_label}_{row._meta.model_name}_"
        for pattern in admin.site.get_model_admin(type(row)).get_urls():
            if pattern.name:
                arguments = [row.pk] * min(pattern.pattern.regex.groups, 1)
                if pattern.pattern.regex.groups > 1:
                    arguments.append(row.history.first().history_id)
                url = reverse(f"admin:{pattern.name}", args=arguments)
                found[url] = roles_for(type(row), pattern.name.removeprefix(prefix))
    return found


@pytest.mark.slow
def test_each_role_opens_its_own_pages_and_no_others(addresses, staff):
    for role in ROLES:
        client = Visitor(staff(role, name=f"a {role}")).client
        statuses = {url: client.get(url).status_code for url in addresses}
        assert set(statuses.values()) <= {200, 302, 403}
        opened = {url for url, status in statuses.items() if status != 403}
        assert opened == {url for url, roles in addresses.items() if role in roles}, role


def test_a_stranger_is_sent_to_log_in(addresses):
    assert all("/login/" in Client().get(url).headers["Location"] for url in addresses)


@pytest.mark.parametrize("role", ["viewer", "auditor", "billing operator"])
@pytest.mark.slow
def test_those_who_only_read_tariffs_change_nothing(addresses, draft, staff, role):
    client = Visitor(staff(role)).client
    entries = {"name": "改称", "code": "other", "comment": "理由", "post": "yes", "_save": "1"}
    before = Event.objects.count(), fingerprint(draft)
    statuses = {url: client.post(url, entries).status_code for url in addresses}
    assert {statuses[url] for url, roles in addresses.items() if role not in roles} == {403}
    assert set(statuses.values()) <= {200, 403}
    draft.refresh_from_db()
    assert (Event.objects.count(), fingerprint(draft)) == before
