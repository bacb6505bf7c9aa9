"""A user who is limited to one provider meets nothing of another's, at any address."""

import io
import re
import zipfile

import pytest
from django.apps import apps
from django.contrib import admin
from django.contrib.auth.models import Permission
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from lxml import html

from audit.models import Action
from billing.models import Bill, BillingException, FeedEntry, IssuedSum, Run
from config.reach import RULES
from config.roles import ROLES
from customers.models import Contract, Customer, OneOff, Reading
from foundation.actors import Actor, Channel, acting_as
from foundation.admin import admin_url
from foundation.reach import within_reach
from imports.models import Upload
from imports.operations import import_file
from tabular.messages import Refused
from tariffs.models import Limit, Provider, Revision
from tariffs.operations import workflow
from tests.changes.conftest import APRIL, HOME, revise, words_on
from tests.desk.visitor import Visitor
from tests.office import JULY, JUNE, charge, contract, reading

OURS, THEIRS = "jcom-tokyo", "jcom-chiba"
SECRET = "ZZ"  # in every number, name and reason of theirs
SHARED = {"customer": "BOTH", "name": "見本 両方"}
THEIR_POINT = contract("ZZ1")["supply_point"]
THEIR_USE = 2_000


def theirs(number, **changes):
    return contract(number, provider=THEIRS, size="60A", **changes)


@pytest.fixture
def limited(office, staff):
    office.take(
        "contracts", contract("A"), contract("B", **SHARED), theirs("ZZ1"), theirs("ZZ2", **SHARED)
    )
    user = staff(*ROLES, name="limited")
    user.user_permissions.set(Permission.objects.all())
    Limit.objects.create(user=user, provider=Provider.objects.get(code=OURS))
    return Visitor(user)


@pytest.fixture
def busy(office, limited, tmp_path, admin_client):
    """Both providers have a row in every list."""
    office.take(
        "readings",
        *(reading(e, THEIR_USE if SECRET in e else 260) for e in ("A", "B", "ZZ1", "ZZ2")),
    )
    office.take("charges", charge(), charge(reference="ZZ-R", contract="ZZ2", reason=SECRET))
    office.bill_and_issue(JUNE)
    office.take(
        "readings", reading("A", 250), reading("ZZ2", THEIR_USE - 1), reading("ZZ1", "", of=JULY)
    )
    office.take(
        "contracts", theirs("ZZ3", supply_point=contract("A")["supply_point"], start="2023-08-01")
    )
    office.take(
        "intervals",
        *({"contract": e, "date": "2023-08-10", "slot": 1, "kwh": 1} for e in ("A", "ZZ1")),
    )
    office.take(
        "demand-history", *({"contract": e, "month": "2023-01", "demand": 3} for e in ("A", "ZZ1"))
    )
    office.bill(JULY)
    office.accept("overlap", "ZZ3")
    revise(
        {
            "contract_types.n": {"name": "新", "tiers": [{"price": "25"}]},
            "adjustments.fuel.cap": "60000",
        }
    )
    office.run("simulate_revision", HOME, APRIL, JUNE)
    table = office.table([{"contract": "ZZ1", "total": 1}])
    for place, provider in enumerate(([], ["--provider", OURS], ["--provider", THEIRS])):
        office.run(
            "write_notices",
            HOME,
            APRIL,
            JUNE,
            "--stage",
            "before",
            "--output",
            tmp_path / f"l{place}",
            *provider,
        )
        office.run("print_statements", JUNE, "--output", tmp_path / f"s{place}", *provider)
        office.run(
            "move_contracts", HOME, "b", "--to", "n", "--from", APRIL, "--dry-run", *provider
        )
    office.run("create_token", SECRET)
    sent = {
        "kind": "readings",
        "file": SimpleUploadedFile("ZZ.csv", office.table([reading("ZZ1", 1)]).read_bytes()),
    }
    admin_client.post(admin_url(Upload, "add"), sent)
    sent = {"month": JUNE, "file": SimpleUploadedFile("ZZ.csv", table.read_bytes())}
    admin_client.post(reverse("admin:billing_reconciliation_add"), sent)
    office.settle()


def every_address():
    """Each page with the key of every row, since some take that of another model."""
    borrowed = [Customer, Revision, Bill, apps.get_model("papers.Volume")]
    for model, pages in admin.site._registry.items():
        for pattern in (each for each in pages.get_urls() if each.name):
            if pattern.name.endswith("simple_history"):
                versions = model.history.values_list("id", "history_id")[:6]
                yield from (reverse(f"admin:{pattern.name}", args=each) for each in versions)
                continue
            names = pattern.pattern.regex.groupindex
            is_own = not re.search(
                "customer_statement|simulate|quote|write|_one|volume", pattern.name
            )
            keys = {pk for each in ([model] if is_own else borrowed) for pk in _keys(each)}
            for key in keys if names else [None]:
                known = dict.fromkeys(("pk", "id", "object_id"), key) | {
                    "name": "readings",
                    "suffix": "csv",
                }
                yield reverse(f"admin:{pattern.name}", kwargs={e: known.get(e, key) for e in names})


def _keys(model):
    keys = list(model._default_manager.order_by("-pk").values_list("pk", flat=True))
    return keys[:2] if model._meta.app_label == "tariffs" else keys


def asked_in_every_way():
    other = Provider.objects.get(code=THEIRS).pk
    for model in admin.site._registry:
        yield admin_url(model, "changelist") + "?q=見本"
        yield admin_url(model, "changelist") + f"?q={THEIR_POINT}"
    for typed in ("見本", "両方", "9", Bill.objects.filter(provider=other).first().number):
        yield f"/admin/search/?q={typed}"
    for model, field in (("supply", "customer"), ("reading", "contract")):
        yield f"/admin/autocomplete/?app_label=customers&model_name={model}&field_name={field}"
    for key in Contract.objects.values_list("pk", flat=True):
        yield admin_url(Contract, "move_in") + f"?after={key}"
        yield admin_url(Reading, "add") + f"?contract={key}"
    month_pages = [url for url in every_address() if re.search("billingmonth|issuedsum", url)]
    for provider in ("", other):
        for page in (admin_url(Bill, "export"), admin_url(Run, "issue"), *month_pages):
            yield f"{page}?month={JUNE}&provider={provider}"
            yield f"{page}?month={JUNE}&provider={provider}&format=csv"


def text_of(response):
    data, kind = response.getvalue(), response["Content-Type"]
    if "pdf" in kind:
        return words_on(io.BytesIO(data))
    if data.startswith(b"PK"):
        archive = zipfile.ZipFile(io.BytesIO(data))
        parts = [(name, archive.read(name)) for name in archive.namelist()]
        return " ".join(
            words_on(io.BytesIO(e)) if n.endswith("pdf") else e.decode(errors="replace")
            for n, e in parts
        )
    if "html" not in kind:
        return data.decode()
    page = html.fromstring(data.decode())
    values = page.xpath("//input[not(@type='hidden' or @name='q')]/@value")
    return " ".join([*page.xpath("//text()"), *values])


def telltales():
    """Their names and numbers, their bills' totals, and the month's total with theirs in it."""
    totals = [each.total for each in Bill.objects.filter(provider__code=THEIRS)]
    totals.append(sum(FeedEntry.objects.values_list("amount", flat=True)))
    figures = (rf"(?<![\d,]){each:{mark}}" for each in totals for mark in ("", ","))
    return re.compile("|".join((SECRET, THEIR_POINT, *figures)))


def leaks(client, urls):
    found, opened, pattern = {}, 0, telltales()
    for url in urls:
        response = client.get(url)
        assert response.status_code < 500, url
        if response.status_code == 200:
            opened += 1
            text = text_of(response).replace(THEIR_POINT if THEIR_POINT in url else "\0", "")
            if leak := pattern.search(text):
                found[url] = text[max(0, leak.start() - 30) : leak.end() + 30]
    return found, opened


@pytest.mark.slow
def test_no_address_shows_anything_of_another_provider(busy, limited, admin_client):
    urls = sorted({"/admin/", *every_address(), *asked_in_every_way()})
    found, opened = leaks(limited.client, urls)
    assert found == {}
    assert opened > 200
    lists = [
        admin_url(each, "changelist")
        for each in (Contract, Customer, Reading, Bill, FeedEntry, Upload)
    ]
    lists.append(admin_url(IssuedSum, "changelist") + f"?month={JUNE}")
    assert set(leaks(admin_client, lists)[0]) == set(lists)  # so the search can find a leak


def test_counts_and_suggested_months_are_of_their_own_contracts(office, limited):
    office.take("readings", reading("A"), reading("ZZ1", of=JULY))
    office.bill(JULY)
    draft = revise({"contract_types.b": None}, publish=False)
    assert "this revision lacks: 2." in limited.open(draft).text
    for url in (
        admin_url(BillingException, "changelist"),
        admin_url(Run, "simulate", draft.pk),
        reverse("admin:papers_printing_add"),
    ):
        assert not re.search(rf"{JULY}(?!-)", text_of(limited.client.get(url))), url


def test_every_model_with_a_page_is_ruled_or_meant_to_be_closed():
    closed = {
        each.__name__ for each in admin.site._registry if each._meta.concrete_model not in RULES
    }
    assert closed == {"User", "Group", "Token", "Webhook", "Schedule"}


def as_user(visitor):
    return acting_as(Actor("limited", Channel.ADMIN, visitor.user.pk))


@pytest.mark.parametrize(
    ("kind", "row"),
    [
        ("readings", reading("ZZ1")),
        ("intervals", {"contract": "ZZ1", "date": "2023-08-10", "slot": 1, "kwh": 1}),
        ("charges", charge(contract="ZZ1")),
        ("charges", charge(reference="ZZ-R")),
        ("contracts", theirs("NEW")),
        ("contracts", contract("ZZ1")),
        ("contracts", contract("NEW", customer="C-ZZ1")),
        ("customers", {"customer": "C-ZZ1", "address": "見本"}),
        ("providers", {"provider": THEIRS, "address": "見本"}),
    ],
)
def test_an_import_cannot_touch_them(office, limited, kind, row):
    office.take("charges", charge(reference="ZZ-R", contract="ZZ2"))
    with as_user(limited), pytest.raises(Refused):
        import_file(kind, office.table([row]))


def test_their_supply_points_are_not_ours_and_our_own_rows_import(office, limited):
    rows = [reading("", supply_point=contract(each)["supply_point"]) for each in ("A", "ZZ1")]
    with as_user(limited):
        report = import_file("readings", office.table(rows))
        import_file("contracts", office.table([contract("NEW")]))
    assert "No contract has the supply point" in str(report.warnings[0])
    assert [each.contract.number for each in Reading.objects.all()] == ["A"]


def test_a_form_cannot_name_them(office, limited):
    other = Contract.objects.get(number="ZZ1")
    entered = {"month": JUNE, "label": "見本", "amount": "1", "tax": "taxable", "reason": "見本"}
    assert "contract" in limited.open(OneOff, "add").send(entered, contract=other.pk).errors
    for provider in ("", other.provider_id):
        assert "provider" in limited.open(Run, "start").send(month=JUNE, provider=provider).errors


def test_terms_that_bind_another_provider_are_not_theirs_to_publish(office, limited):
    draft = revise(publish=False)
    workflow.submit([draft])
    assert "you cannot publish them" in limited.open(draft).text
    assert "binds another provider" in limited.open(draft, "approve").send().messages[0]
    assert (
        "binds another provider"
        in limited.open(Revision.objects.published().first(), "withdraw")
        .send(comment="見本")
        .messages[0]
    )

    for provider in Provider.objects.exclude(code=OURS):
        Limit.objects.create(user=limited.user, provider=provider)
    limited.open(draft, "approve").save()


def test_an_administrator_sets_the_limit_and_others_keep_their_reach(
    office, limited, staff, admin_user
):
    clerk = staff("viewer")
    with acting_as(Actor("viewer", Channel.ADMIN, clerk.pk)):
        assert within_reach(Contract.objects.all()).count() == 4
    Visitor(admin_user).open(clerk).save(providers=Provider.objects.get(code=THEIRS).pk)
    with acting_as(Actor("viewer", Channel.ADMIN, clerk.pk)):
        assert {each.number for each in within_reach(Contract.objects.all())} == {"ZZ1", "ZZ2"}
    event = (
        apps.get_model("audit.Event").objects.filter(action=Action.CHANGED, kind="auth.user").last()
    )
    assert event.changes[0]["new"] == THEIRS
