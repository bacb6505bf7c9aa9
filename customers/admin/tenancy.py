"""The short forms for what customers phone about: moving in, moving out and changing plan."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern
from django.utils import timezone
from django.utils.translation import gettext as _

from foundation.admin import BaseAdmin, admin_url, asked_row, posted
from foundation.language import as_validation_error, say
from tabular.messages import Message, Refused
from tariffs.rating.months import ONE_DAY

from ..models import Contract, Customer, Supply
from ..operations import tenancy
from ..operations.contracts import save_customer
from .plans import plan_choice
from .tenancy_forms import ChangePlanForm, MoveInForm, MoveOutForm

Done = tuple[Customer, list[Message]]


class TenancyPages(BaseAdmin):
    """Of the contracts' admin. `?customer=` says whose tenancy is meant; by default, the last."""

    def pages(self) -> list[URLPattern]:
        change = "customers.change_contract"
        return [
            *super().pages(),
            self.page("move-in/", self.move_in, "move_in", "customers.add_contract"),
            self.page("<int:pk>/move-out/", self.move_out, "move_out", change),
            self.page("<int:pk>/change-plan/", self.change_plan, "change_plan", change),
        ]

    def move_in(self, request: HttpRequest) -> HttpResponse:
        customer, initial = (
            asked_row(request, "customer", Customer),
            {"signed_on": timezone.localdate()},
        )
        if before := asked_row(request, "after", Contract):
            initial |= _following(before)
        form = MoveInForm(posted(request), customer=customer, initial=initial)

        def act() -> Done:
            rows = form.rows()
            return rows[1], tenancy.move_in(*rows)

        intro = (
            "" if customer else _("For someone who is a customer already, start from their page.")
        )
        return self._ask(request, _("Moving in"), form, act, subtitle=customer, intro=intro)

    def move_out(self, request: HttpRequest, pk: int) -> HttpResponse:
        contract, last = self._tenancy(request, pk)
        form, customer = (
            MoveOutForm(posted(request), initial={"last_day": last.end_date}),
            last.customer,
        )

        def act() -> Done:
            said = form.cleaned_data
            notes = tenancy.move_out(contract, customer, said["last_day"], said["reason"])
            if said["address"]:
                customer.refresh_from_db()
                customer.postal_code, customer.address = said["postal_code"], said["address"]
                save_customer(customer, said["reason"])
            return customer, notes

        intro = _("The last reading is listed as an exception until it comes.")
        return self._ask(
            request, _("Moving out"), form, act, subtitle=f"{contract} {customer}", intro=intro
        )

    def change_plan(self, request: HttpRequest, pk: int) -> HttpResponse:
        contract, last = self._tenancy(request, pk)
        initial = _conditions(last) | {"options": last.options.split()}
        form = ChangePlanForm(posted(request), commodity=contract.commodity, initial=initial)

        def act() -> Done:
            day, reason = form.cleaned_data["day"], form.cleaned_data["reason"]
            return last.customer, tenancy.change_plan(
                contract, last.customer, day, form.conditions, reason
            )

        return self._ask(
            request, _("Change plan"), form, act, subtitle=f"{contract} {last.customer}"
        )

    def _tenancy(self, request: HttpRequest, pk: int) -> tuple[Contract, Supply]:
        contract, customer = self.find(request, pk), asked_row(request, "customer", Customer)
        supplies = contract.supplies.filter(customer=customer) if customer else contract.supplies
        if (last := supplies.last()) is None:
            raise Http404
        return Contract.objects.get(pk=contract.pk), last

    def _ask(
        self,
        request: HttpRequest,
        title: str,
        form: forms.Form,
        act: Callable[[], Done],
        **context: Any,
    ) -> HttpResponse:
        if form.is_valid():
            try:
                with transaction.atomic():
                    customer, notes = act()
            except Refused as refusal:
                form.add_error(None, as_validation_error(refusal))
            else:
                messages.success(request, _("Saved: %(what)s") % {"what": title})
                for note in notes:
                    messages.warning(request, say(note))
                return redirect(admin_url(customer, "change"))
        return self.render(
            request, "customers/tenancy.html", title, form=form, submit=_("Save"), **context
        )


def _conditions(supply: Supply) -> dict[str, Any]:
    return {"plan": plan_choice((supply.terms_id, supply.contract_type)), "size": supply.size}


def _following(before: Contract) -> dict[str, Any]:
    """What the next tenant finds at the site."""
    *_earlier, last = before.supplies.all()
    site = {name: getattr(before, name) for name in ("provider", "supply_point", "site_address")}
    start = last.end_date and last.end_date + ONE_DAY
    return site | _conditions(last) | {"reading_day": last.reading_day, "start": start}
