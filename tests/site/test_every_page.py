"""Every address of the admin, under every role, with something behind each."""

import re

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from lxml import html

from config.roles import ROLES
from tests.office import JUNE

WRITES = re.compile(r'(?:INSERT (?:OR \w+ )?INTO|UPDATE|DELETE FROM|COPY) "?(?!django_session)')


def signed_in(user, **options):
    client = Client(**options)
    client.force_login(user)
    return client


@pytest.mark.slow
def test_no_page_fails_under_any_role_or_opens_without_one(everywhere, staff, admin_user):
    def opened(client):
        statuses = {url: client.get(url).status_code for url in everywhere}
        assert set(statuses.values()) <= {200, 302, 403, 404, 405}
        return {url for url, status in statuses.items() if status == 200}

    seen = {role: opened(signed_in(staff(role))) for role in ROLES}
    everything = opened(signed_in(admin_user, headers={"Accept-Language": "ja"}))

    assert len(everything) > 100
    assert all(seen["viewer"] < seen[role] < everything for role in ROLES if role != "viewer")
    assert not any("/auth/" in url for urls in seen.values() for url in urls)
    assert opened(signed_in(staff(name="no-role"))) == {"/admin/"}
    assert opened(Client()) == set()


@pytest.mark.slow
def test_a_viewer_who_also_audits_can_change_nothing(everywhere, staff, admin_client):
    """They send what an administrator's form would send, and ask for every list's actions."""
    client = signed_in(staff("viewer", "auditor"))
    always = {"post": "yes", "reason": "x", "comment": "x", "month": JUNE}
    keys = sorted(set(re.findall(r"\d+", " ".join(everywhere))))
    chosen = {"_selected_action": keys, "newest": 10**6, "settlement": "difference"}
    actions = [chosen | {"action": a} for a in ("issue", "release", "revoke", "delete_selected")]
    forms = {url: _form_at(admin_client, url) for url in everywhere}
    assert sum(map(bool, forms.values())) > 30

    for url, form in forms.items():
        for data in actions if "action" in form else [form]:
            with CaptureQueriesContext(connection) as captured:
                client.post(url, data | always)
            assert not [query for query in captured if WRITES.match(query["sql"])], url


def _form_at(client, url):
    response = client.get(url)
    if response.status_code != 200 or "html" not in response["Content-Type"]:
        return {}
    forms = html.fromstring(response.getvalue()).xpath("//div[@id='content']//form[@method='post']")
    return dict(forms[0].form_values()) if forms else {}
