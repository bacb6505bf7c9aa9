"""For each exception, the form that mends it."""

from datetime import date
from typing import Any, NamedTuple

from django.utils.http import urlencode
from django.utils.translation import gettext as _

from customers.models import Contract, ContractValue, OneOff, Reading
from foundation.admin import admin_url
from imports.models import Upload
from tariffs.models import FuelPrice, MonthlyPrice, Terms
from tariffs.queries.prices import was_suspended
from tariffs.rating.holds import Cause
from tariffs.rating.needs import stated_mean_series

from ..models import Bill, BillingException, ExceptionKind, Run
from ..models.exceptions import NEWCOMER


class Remedy(NamedTuple):
    label: str
    url: str


def remedy_for(exception: BillingException) -> Remedy:
    match exception.kind:
        case ExceptionKind.GAP | ExceptionKind.OVERDUE:
            return _add_reading(exception)
        case ExceptionKind.OVERLAP:
            return _end_contract(exception)
        case ExceptionKind.UNBILLED:
            asked = {"month": f"{exception.month:%Y-%m}", "provider": exception.provider_id}
            return Remedy(_("Run billing"), _with(admin_url(Run, "start"), asked))
        case ExceptionKind.FLAGGED:
            return Remedy(_("Review the draft"), admin_url(Bill, "change", exception.bill_id))
        case ExceptionKind.HELD if remedy := _mend_hold(exception):
            return remedy
    return Remedy(_("Edit the reading"), admin_url(Reading, "change", exception.reading_id))


def _mend_hold(exception: BillingException) -> Remedy | None:
    if exception.cause == Cause.VALUE:
        return _enter_value(exception)
    if not exception.reading_id:
        url = _with(admin_url(OneOff, "changelist"), {"q": exception.contract.number})
        return Remedy(_("See the one-off charges"), url)
    if remedy := _state_market_price(exception):
        return remedy
    if exception.need:
        return _enter_price(*exception.need.split(":"))
    if exception.cause in (Cause.CONTRACT, Cause.OVERLAP):
        return Remedy(_("Edit the contract"), admin_url(Contract, "change", exception.contract_id))
    supplies = exception.contract.supplies.filter(start_date__lte=exception.end_date)
    if exception.cause in (Cause.REVISION, Cause.PRICE) and (supply := supplies.last()):
        return Remedy(_("Open the terms"), admin_url(Terms, "change", supply.terms_id))
    if exception.cause == Cause.METERING and _lacks_half_hours(exception):
        url = _with(admin_url(Upload, "add"), {"kind": "intervals"})
        return Remedy(_("Import half-hourly values"), url)
    return None


def _lacks_half_hours(exception: BillingException) -> bool:
    return "half-hourly values" in exception.message.template


def _add_reading(exception: BillingException) -> Remedy:
    last = exception.unread_until
    asked = {
        "contract": exception.contract_id,
        "start_date": exception.start_date,
        "end_date": last,
    }
    return Remedy(_("Add the reading"), _with(admin_url(Reading, "add"), asked))


def _enter_value(exception: BillingException) -> Remedy:
    if not (code := exception.need.partition(":")[2]):
        url = _with(admin_url(ContractValue, "changelist"), {"q": exception.contract.number})
        return Remedy(_("See the contract's values"), url)
    asked = {"contract": exception.contract_id, "code": code, "start_date": exception.start_date}
    return Remedy(_("Enter the value"), _with(admin_url(ContractValue, "add"), asked))


def _end_contract(exception: BillingException) -> Remedy:
    earlier = exception.other_contract_id if exception.cause == NEWCOMER else exception.contract_id
    return Remedy(_("End the earlier contract"), admin_url(Contract, "change", earlier))


def _state_market_price(exception: BillingException) -> Remedy | None:
    month = exception.message.values.get("month")
    if not (exception.need.startswith("spot:") and month):
        return None
    _kind, area, first, last, _daytime = exception.need.split(":")
    if not was_suspended(area, date.fromisoformat(first), date.fromisoformat(last)):
        return None
    asked = {"series": stated_mean_series(area), "month": month}
    return Remedy(_("State the market price"), _with(admin_url(MonthlyPrice, "add"), asked))


def _enter_price(kind: str, name: str, *months: str) -> Remedy:
    """From the parts of a `Need.key`."""
    if kind == "spot":
        return Remedy(
            _("Import spot prices"), _with(admin_url(Upload, "add"), {"kind": "spot-prices"})
        )
    model: Any = FuelPrice if kind == "fuel" else MonthlyPrice
    fields = ("commodity", "first_month", "last_month") if kind == "fuel" else ("series", "month")
    days = (date.fromisoformat(f"{month}-01") for month in months)
    stored = model.objects.filter(**dict(zip(fields, (name, *days), strict=True))).first()
    new = _with(admin_url(model, "add"), dict(zip(fields, (name, *months), strict=True)))
    return Remedy(_("Enter the price"), admin_url(stored, "change") if stored else new)


def _with(url: str, query: dict[str, Any]) -> str:
    return f"{url}?{urlencode(query)}"
