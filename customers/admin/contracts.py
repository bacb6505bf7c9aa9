"""Contracts, with their periods of supply."""

from collections.abc import Iterator
from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from audit import queries as audit
from audit import trail
from foundation.admin import Exported, WithinReach
from foundation.language import say

from ..models import Contract, Customer, Supply, contract_parent
from ..operations import contracts
from ..operations.entries import declared_values
from ..queries.catalogue import Catalogue
from ..queries.search import contracts_matching
from ..queries.supplies import Period
from ..queries.tables import contracts_csv
from .base import ReadAsCells, RecordAdmin
from .forms import ContractForm, SupplyForm, SupplyFormSet
from .plans import PlanFilter
from .tenancy import TenancyPages

SHOWN_READINGS = 13
SHOWN_SUPPLY_EVENTS = 100


def _described(supply: Supply, catalogue: Catalogue) -> str:
    return f"{catalogue.describe(Period.of(supply))}（{supply.terms}）"


class SupplyInline(ReadAsCells, WithinReach, admin.StackedInline):  # type: ignore[type-arg]
    model = Supply
    form = SupplyForm
    formset = SupplyFormSet
    autocomplete_fields = ("customer",)
    readonly_fields = ("conditions",)

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        is_edited = self.has_change_permission(request, obj)
        return (
            "customer",
            ("start_date", "end_date"),
            *(("plan", "size", "options") if is_edited else ("conditions",)),
            ("reading_day", "levy_exemption"),
        )

    @admin.display(description=_("plan"))
    def conditions(self, supply: Supply) -> str:
        return _described(supply, Catalogue()) if supply.pk else ""

    def get_extra(self, request: HttpRequest, obj: Any = None, **kwargs: Any) -> int:
        return 0 if obj else 1

    # The periods are part of the contract: they are checked as a whole, so they go by its rights.

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return True

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.has_perm(f"customers.{'change' if obj else 'add'}_contract")

    has_add_permission = has_delete_permission = has_change_permission


@admin.register(Contract)
class ContractAdmin(TenancyPages, Exported, RecordAdmin):
    form = ContractForm
    fields = ("number", "provider", "commodity", "supply_point", "signed_on", "site_address")
    fixed = ("number", "commodity")
    inlines = (SupplyInline,)
    list_filter = ("provider", PlanFilter)
    change_form_template = "customers/contract.html"
    object_history_template = "customers/contract_history.html"

    def get_queryset(self, request: HttpRequest) -> QuerySet[Contract]:
        return (
            super().get_queryset(request).prefetch_related("supplies__terms", "supplies__customer")
        )

    def matching(self, rows: QuerySet[Any], typed: str) -> QuerySet[Any]:
        return rows.filter(pk__among=contracts_matching(typed))

    def as_csv(self, rows: Any) -> Iterator[str]:
        return contracts_csv(rows.prefetch_related(None))

    @admin.display(description=_("customer"))
    def customer(self, contract: Contract) -> Customer:
        return contract.customer_on()

    def get_formset_kwargs(self, request: HttpRequest, obj: Any, inline: Any, prefix: str) -> Any:
        """A new contract may be begun from its customer's page."""
        initial = [{"customer": request.GET.get("customer")}]
        return super().get_formset_kwargs(request, obj, inline, prefix) | {"initial": initial}

    def get_list_display(self, request: HttpRequest) -> Any:
        catalogue = Catalogue()  # one for the whole page

        @admin.display(description=_("latest period of supply"))
        def latest_supply(contract: Contract) -> str:
            if not (supplies := list(contract.supplies.all())):
                return self.get_empty_value_display()
            last = supplies[-1]
            plan = _described(last, catalogue)
            return format_html("{}<br>{} – {}", plan, last.start_date, last.end_date or "")

        return "number", "customer", "supply_point", latest_supply

    def state_of(self, obj: Any) -> object:
        return trail.snapshot(obj), [(each.pk, trail.snapshot(each)) for each in obj.supplies.all()]

    def needs_reason(self, obj: Contract) -> bool:
        return obj.readings.exists()  # the reason is what a corrected bill gives as its cause

    def trail_filter(self, obj: Contract) -> dict[str, Any]:
        return {"parent": obj.audit_parent}

    def related(self, obj: Contract) -> dict[str, Any]:
        names = declared_values([obj.pk], Catalogue())[obj.pk] if obj.own_values.exists() else {}
        values = obj.own_values.order_by("code", "-start_date")
        return {
            "readings": obj.readings.order_by("-end_date", "-id")[:SHOWN_READINGS],
            "values": [(names.get(each.code, each.code), each) for each in values],
            "one_offs": obj.one_offs.order_by("-month", "-id")[:SHOWN_READINGS],
            "past_demands": obj.past_demands.order_by("-month")[:SHOWN_READINGS],
            "has_half_hours": obj.interval_days.exists(),
        }

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        """It is saved with its periods, by `save_formset`."""

    def save_formset(self, request: HttpRequest, form: Any, formset: Any, change: bool) -> None:
        formset.save(commit=False)  # lists the changes for the admin's own log
        reason = form.cleaned_data["change_reason"]
        for note in contracts.save_contract(form.instance, formset.supplies(), reason):
            messages.warning(request, say(note))

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        contracts.delete_contract(obj)

    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> Any:
        """django-simple-history leaves out the edits of an inline."""
        selected = audit.Selection(parent=contract_parent(object_id), kind=Supply._meta.label_lower)
        events = audit.timeline(selected)[:SHOWN_SUPPLY_EVENTS]
        return super().history_view(request, object_id, {"events": events})
