"""The home page: what needs doing. No query here grows with the number of bills."""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any, NamedTuple

from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from billing.admin.exceptions import tone_of
from billing.models import (
    Bill,
    BillingException,
    Correction,
    Draft,
    ExceptionKind,
    Kind,
    Run,
    State,
)
from foundation.admin import MOST_COUNTED, admin_url
from foundation.filters import distinct_months
from foundation.language import say
from foundation.reach import within_reach
from imports.models import OPEN, Upload
from integrations.models import Webhook
from tariffs.models import FuelPrice, MonthlyPrice, Revision, SpotPrice, Status, Terms
from tariffs.queries.unit_prices import unit_prices
from tariffs.rating.months import add_months, month_of, month_text

from .checklist import checklist

MOST_ITEMS = 12
_PRICE_LISTS = {"fuel": FuelPrice, "raw_material": FuelPrice, "market": SpotPrice}
_EXCEPTIONS = {
    ExceptionKind.GAP: gettext_lazy("Days between two readings"),
    ExceptionKind.OVERDUE: gettext_lazy("Readings that have not come"),
    ExceptionKind.OVERLAP: gettext_lazy("Days on two contracts"),
    ExceptionKind.METER: gettext_lazy("Meter values that do not follow on"),
    ExceptionKind.UNBILLED: gettext_lazy("Readings that no run has priced"),
    ExceptionKind.HELD: gettext_lazy("Readings that cannot be priced"),
    ExceptionKind.FLAGGED: gettext_lazy("Drafts that wait for release"),
}


class Item(NamedTuple):
    text: object
    url: str
    badge: object
    tone: str = ""


class Section(NamedTuple):
    title: object
    permission: str
    items: Callable[[], Iterator[Item]]


def _own(model: Any) -> Any:
    return within_reach(model.objects.all())


def _drafts() -> Iterator[Item]:
    for revision in _own(Revision).open().select_related("terms").order_by("-status", "-id"):
        yield Item(
            revision, admin_url(revision, "change"), revision.get_status_display(), revision.status
        )


def _taking_effect() -> Iterator[Item]:
    today = timezone.localdate()
    coming = _own(Revision).filter(status=Status.PUBLISHED, effective_date__gte=today)
    for revision in coming.select_related("terms").order_by("effective_date"):
        days = (revision.effective_date - today).days
        when = {0: _("today"), 1: _("tomorrow")}.get(days, _("in %(days)s days") % {"days": days})
        yield Item(revision, admin_url(revision, "change"), when, "good")


def _missing_prices() -> Iterator[Item]:
    month, documents = month_of(timezone.localdate()), set(_own(Terms))
    missing = {
        (each.sheet.month, say(each.missing)): _PRICE_LISTS.get(each.adjustment.kind, MonthlyPrice)
        for each in unit_prices(month, add_months(month, 1))
        if each.missing and each.terms in documents
    }
    for (month, reason), prices in sorted(missing.items()):
        yield Item(reason, admin_url(prices, "changelist"), month_text(month), "warn")


def _counted(rows: QuerySet[Any]) -> str:
    count = rows.values("pk")[: MOST_COUNTED + 1].count()
    return "" if not count else f"{count:,}" if count <= MOST_COUNTED else f"{MOST_COUNTED:,}+"


def _exceptions() -> Iterator[Item]:
    url, today = admin_url(BillingException, "changelist"), timezone.localdate()
    for kind in ExceptionKind:
        if count := _counted(_own(BillingException).listed(today, kind).in_order()):
            yield Item(_EXCEPTIONS[kind], f"{url}?kind={kind}", count, tone_of(kind))


def _bills() -> Iterator[Item]:
    bills, corrections = admin_url(Bill, "changelist"), admin_url(Correction, "changelist")
    for is_correction, text, url, tone in (
        (True, _("corrections"), f"{corrections}?", "warn"),
        (False, _("drafts to issue"), f"{bills}?status__exact=draft&", ""),
    ):
        drafts = _own(Draft).filter(is_correction=is_correction)
        for month in distinct_months(drafts):
            count, shown = _counted(drafts.filter(month=month)), month_text(month)
            yield Item(f"{shown} {text}", f"{url}month={shown}", count, tone)


def _jobs() -> Iterator[Item]:
    for run in _own(Run).filter(state__in=(State.RUNNING, State.FAILED)):
        if run.is_running or not (run.kind == Kind.SIMULATION or _is_made_good(run)):
            yield Item(run, admin_url(run, "change"), run.get_state_display(), run.state)
    for upload in _own(Upload).filter(state__in=OPEN):
        yield Item(upload, admin_url(upload, "change"), upload.get_state_display(), "running")
    for webhook in _own(Webhook).filter(is_active=True, delivery__error__isnull=False):
        yield Item(webhook, admin_url(Webhook, "changelist"), _("webhook failing"), "bad")


def _is_made_good(failed: Run) -> bool:
    """By a later run of its kind over the same months."""
    later = Run.objects.filter(pk__gt=failed.pk, state=State.DONE, provider=None)
    kind = Kind.BILLING if failed.kind == Kind.RECALCULATION else failed.kind
    months = set(failed.chunks.filter(state=State.FAILED).values_list("month", flat=True))
    return months <= set(later.filter(kind=kind).values_list("month", flat=True))


SECTIONS = (
    Section(
        gettext_lazy("Not billed as it should be"), "billing.view_billingexception", _exceptions
    ),
    Section(gettext_lazy("Revisions to finish or approve"), "tariffs.view_revision", _drafts),
    Section(gettext_lazy("About to take effect"), "tariffs.view_revision", _taking_effect),
    Section(gettext_lazy("Bills to review and issue"), "billing.view_bill", _bills),
    Section(
        gettext_lazy("Prices missing for this month and next"),
        "tariffs.view_fuelprice",
        _missing_prices,
    ),
    Section(gettext_lazy("Jobs running or failed"), "billing.view_run", _jobs),
)


def what_needs_doing(request: HttpRequest) -> dict[str, Any]:
    sections = []
    for title, permission, items in SECTIONS:
        if request.user.has_perm(permission):
            found = list(islice(items(), MOST_ITEMS + 1))
            sections.append((title, found[:MOST_ITEMS], len(found) > MOST_ITEMS))
    return {"sections": sections, "checklist": checklist(request) if sections else []}
