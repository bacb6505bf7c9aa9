"""A small retailer in mid-work: months issued, one in draft, a correction, a change to approve."""

import secrets
from collections.abc import Callable
from datetime import date
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from django.contrib.auth.models import Group, User
from django.db import transaction

from billing.models import Run
from billing.operations.runs import start_billing, start_issuing
from customers.models import Reading
from customers.operations.readings import save_reading
from foundation.actors import Actor, Channel, acting_as
from imports.operations import import_file
from tariffs.operations import drafts, workflow
from tariffs.operations.loading import load_files
from tariffs.queries.revisions import terms_by_code
from tariffs.rows import read_document

from . import mishaps, ownership
from .catalogue import DATA, load_catalogue
from .plans import PLANS
from .population import (
    Account,
    Row,
    accounts,
    contract_row,
    customer_row,
    interval_rows,
    made_up_spot_rows,
    provider_row,
    reading_row,
    write_table,
)

LOGINS = {
    "admin": None,
    "editor": "editor",
    "approver": "approver",
    "operator": "billing operator",
    "auditor": "auditor",
    "viewer": "viewer",
}
DRAFT_MONTH = date(2023, 7, 1)
_CORRECTED_MONTH = date(2023, 6, 1)

SeeThrough = Callable[[Callable[[], Run]], Run]


def set_passwords() -> dict[str, str]:
    """New ones each time, so that none needs to be kept."""
    passwords = {name: secrets.token_urlsafe(12) for name in LOGINS}
    for name, role in LOGINS.items():
        user, _ = User.objects.get_or_create(
            username=name, defaults={"is_staff": True, "is_superuser": role is None}
        )
        user.set_password(passwords[name])
        user.save()
        user.groups.add(*Group.objects.filter(name=role))
    return passwords


def fill(see_through: SeeThrough) -> None:
    """Each step can be repeated, so a demo that was stopped midway goes on."""
    load_catalogue()
    load_files(sorted((DATA / "whole").glob("*.yaml")), publish=True)
    _import_customers()
    for month in sorted({mishaps.HELD_MONTH, *(month for plan in PLANS for month in plan.months)}):
        see_through(partial(start_billing, month))
        if month != DRAFT_MONTH:
            see_through(partial(start_issuing, month))
    with transaction.atomic():
        _correct_a_reading()
        mishaps.accept_what_has_no_sample()
        _propose_a_cap()
        ownership.leave(ownership.FILLED)
    see_through(partial(start_billing, _CORRECTED_MONTH))


def _import_customers() -> None:
    everyone = list(accounts(plan for plan in PLANS for _ in range(plan.weight)))
    read = [(account, month) for account in everyone for month in account.plan.months]
    tables: dict[str, list[Row]] = {
        "contracts": [contract_row(account, _last_day(account)) for account in everyone],
        "customers": [customer_row(account) for account in everyone],
        "providers": [provider_row(code) for code in {each.provider for each in everyone}],
        "intervals": [
            row for each in read if each[0].plan.by_half_hours for row in interval_rows(*each)
        ],
        "readings": [reading_row(*each) for each in read],
        "contract-values": [
            (each.number, code, each.start, figure)
            for each in everyone
            for code, figure in each.plan.values
        ],
        "spot-prices": list(made_up_spot_rows(date(2023, 5, 1), date(2023, 7, 31))),
        "charges": [
            ("SAMPLE-1", everyone[1].number, DRAFT_MONTH, "延滞利息", 17, "exempt", "見本")
        ],
    }
    with TemporaryDirectory() as folder:
        for kind, rows in tables.items():
            import_file(kind, write_table(Path(folder), kind, rows))
        import_file("contracts", write_table(Path(folder), "contracts", mishaps.contract_rows()))
        readings = mishaps.reading_rows(), mishaps.READING_HEADER
        import_file("readings", write_table(Path(folder), "readings", *readings))


def _last_day(account: Account) -> date | None:
    """Customers of an earlier era have left, so that later months do not await their readings."""
    last_month = account.plan.months[-1]
    return account.period(last_month)[1] if last_month < DRAFT_MONTH else None


def _as(name: str) -> Actor:
    return Actor(name, Channel.ADMIN, User.objects.get(username=name).pk)


def _correct_a_reading() -> None:
    reading = Reading.objects.filter(month=_CORRECTED_MONTH, quantity__isnull=False).earliest("pk")
    reading.quantity -= 40
    with acting_as(_as("operator")):
        save_reading(reading, "検針値の読み誤り（見本）")


def _propose_a_cap() -> None:
    heading = {
        "effective": "2023-09-01",
        "reason": "燃料費調整に上限を設ける（見本の改定案）",
    }
    with acting_as(_as("editor")):
        draft = drafts.start_revision(terms_by_code("kansai-low-voltage-power"), heading)
        document = read_document(draft)
        document["adjustments"]["fuel"]["cap"] = "40700"
        document["assumed"] = "実施日と上限は説明用の仮の値。料金表と算式は関西電力の公表値で代用。"
        drafts.rewrite(draft, document)
        workflow.submit([draft])
