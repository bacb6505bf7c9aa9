"""Every address of the admin, with something behind each."""

from datetime import date

import pytest
from django.apps import apps
from django.contrib import admin
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from billing.models import Bill, Kind, Schedule
from billing.operations import reconciliations
from customers.models import Contract, Customer
from integrations.models import Webhook
from integrations.operations.webhooks import start_delivering
from papers.models import Announcement, Volume
from tariffs.models import Closure, Revision
from tests.changes.conftest import ADDRESS, APRIL, HOME, revise
from tests.office import JULY, JUNE, charge, contract, reading

# The pages whose address has the key of another model's row.
BORROWED_KEYS = {
    "billing_bill_customer_statement": Customer.objects,
    "billing_run_simulate": Revision.objects,
    "billing_run_quote": Revision.objects,
    "papers_mailing_write": Revision.objects,
    "papers_mailing_volume": Volume.objects.filter(run__kind=Kind.LETTERS),
    "papers_printing_one": Bill.objects,
    "papers_printing_volume": Volume.objects.filter(run__kind=Kind.STATEMENTS),
}
NEW_PLAN = {"name": "新B", "basic": {"by_ampere": {"30": "900"}}, "tiers": [{"price": "25"}]}


@pytest.fixture
def full(office, admin_client):
    """At least one row in each list."""
    office.take("contracts", contract("A"), contract("B"))
    office.take("readings", reading("A"), reading("B", ""), reading("A", of=JULY))
    office.bill_and_issue(JUNE)
    office.bill(JULY)
    office.take("readings", reading("A", 250))
    _change_prices_and_plans(office)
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


def _change_prices_and_plans(office):
    revision = revise({"contract_types.n": NEW_PLAN, "contract_types.b.tiers.1.price": "21.08"})
    Closure.objects.create(terms=revision.terms, contract_type="c", closed_from=APRIL)
    Announcement.objects.create(revision=revision, day="2024-01-01", place="見本")
    office.take("customers", {"customer": "C-A"} | ADDRESS)
    office.run("simulate_revision", HOME, APRIL, JUNE)
    office.run(
        "write_notices", HOME, APRIL, JUNE, "--stage", "before", "--output", office.folder / "l"
    )
    office.run("print_statements", JUNE, "--output", office.folder / "s")
    office.run("move_contracts", HOME, "b", "--to", "n", "--from", APRIL)
    office.settle()


def addresses(request):
    for model, pages in admin.site._registry.items():
        for pattern in pages.get_urls():
            if pattern.name:
                rows = pages.get_queryset(request)
                if (borrowed := BORROWED_KEYS.get(pattern.name)) is not None:
                    rows = borrowed.all()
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
