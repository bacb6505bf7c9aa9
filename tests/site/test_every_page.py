"""Every address of the admin, under every role, with something behind each."""

import re
from datetime import date

import pytest
from django.apps import apps
from django.contrib import admin
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from lxml import html

from billing.models import Schedule
from billing.operations import reconciliations
from config.roles import ROLES
from customers.models import Contract, Customer
from integrations.models import Webhook
from integrations.operations.webhooks import start_delivering
from tariffs.models import Revision
from tests.office import JULY, JUNE, charge, contract, reading

BORROWED_KEYS = {
    "billing_bill_customer_statement": Customer,
    "billing_run_simulate": Revision,
    "billing_run_quote": Revision,
}
WRITES = re.compile(r'(?:INSERT (?:OR \w+ )?INTO|UPDATE|DELETE FROM|COPY) "?(?!django_session)')


@pytest.fixture
def full(office, admin_client):
    """At least one row in each list."""
    office.take("contracts", contract("A"), contract("B"))
    office.take("readings", reading("A"), reading("B", ""), reading("A", of=JULY))
    office.bill_and_issue(JUNE)
    office.bill(JULY)
    office.take("readings", reading("A", 250))
    office.amend("price: 21.36", "price: 20.36", publish=False)
    office.take("intervals", {"contract": "B", "date": "2023-05-10", "slot": 1, "kwh": 1})
    office.take("trade-statistics", {"month": JUNE, "fuel": "lng", "quantity": 10, "value": 900})
    office.take("charges", charge(month=JULY))
    office.take("demand-history", {"contract": "A", "month": "2023-01", "demand": 3})
    Contract.objects.first().own_values.create(code="lamps", start_date="2023-01-01", value=1)
    office.accept("overdue", last_day=date(2023, 7, 31))
    office.run("create_token", "sample")
    apps.get_model("tariffs.SpotPrice").objects.create(date="2024-04-01", slot=1, system=1000)
    Schedule.objects.create(time="03:00")
    start_delivering(
        Webhook.objects.create(name="sample", url="http://127.0.0.1/", is_active=False)
    )
    table = SimpleUploadedFile("a.csv", office.table([reading("A", 240)]).read_bytes())
    admin_client.post(reverse("admin:imports_upload_add"), {"kind": "readings", "file": table})
    theirs = SimpleUploadedFile("b.csv", b"contract,total\nA,1\n")
    reconciliations.work_on(reconciliations.start(date(2023, 6, 1), None, theirs).pk)


def addresses(request):
    for model, pages in admin.site._registry.items():
        for pattern in pages.get_urls():
            if pattern.name:
                rows = pages.get_queryset(request)
                if borrowed := BORROWED_KEYS.get(pattern.name):
                    rows = borrowed.objects.all()
                assert rows.exists(), f"Add a {model.__name__} to `full`."
                # A draft and a published revision have different pages.
                for row in {rows.first(), rows.last()} if rows.model is Revision else rows[:1]:
                    yield _address(pattern, row)
    yield from (reverse("admin:app_list", args=[app]) for app in ("billing", "tariffs"))
    yield reverse("admin:index")


def _address(pattern, row):
    if pattern.name.endswith("simple_history"):
        version = row.history.first()
        return reverse(f"admin:{pattern.name}", args=[row.pk, version.pk if version else 1])
    known = dict.fromkeys(("pk", "id", "object_id"), row.pk) | {"name": "readings", "suffix": "csv"}
    names = pattern.pattern.regex.groupindex
    return reverse(f"admin:{pattern.name}", kwargs={name: known.get(name, 1) for name in names})


@pytest.fixture
def everywhere(full, rf, admin_user):
    request = rf.get("/")
    request.user = admin_user
    return sorted(set(addresses(request)))


def signed_in(user, **options):
    client = Client(**options)
    client.force_login(user)
    return client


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
