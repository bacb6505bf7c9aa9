"""One-off charges, contracts' own values and past demand."""

from typing import Any
from uuid import uuid4

from django.contrib import admin, messages
from django.http import HttpRequest
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from foundation.admin import admin_url
from foundation.language import say
from foundation.templatetags.yakkan import figure, month

from ..models import ContractValue, OneOff, PastDemand
from ..operations import entries
from ..queries.catalogue import Catalogue
from .base import RecordAdmin
from .forms import EntryForm


class EntryAdmin(RecordAdmin):
    form = EntryForm
    autocomplete_fields = ("contract",)
    list_select_related = ("contract",)
    ordering = ("-id",)
    change_form_template = "customers/entry.html"

    @admin.display(description=_("billing month"))
    def billing_month(self, entry: OneOff | PastDemand) -> str:
        return month(entry.month)

    def needs_reason(self, obj: Any) -> bool:
        return True

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        entries.save_entry(obj, form.cleaned_data.get("change_reason", ""))
        for doubt in entries.doubts_about(obj):
            messages.warning(request, say(doubt))

    def response_post_save_add(self, request: HttpRequest, obj: Any) -> Any:
        messages.info(request, _("Any issued bill that this changes gets a draft correction."))
        return redirect(admin_url(obj.contract, "change"))

    response_post_save_change = response_post_save_add

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        entries.delete_entry(obj)


@admin.register(OneOff)
class OneOffAdmin(EntryAdmin):
    """It is withdrawn by setting it to 0, so that its reference is never taken again."""

    fields = ("contract", "month", "label", "amount", "tax", "reason", "reference")
    fixed = ("reference",)
    list_display = ("contract", "billing_month", "label", "yen", "tax", "reference")

    @admin.display(description=_("amount"))
    def yen(self, entry: OneOff) -> str:
        return figure(entry.amount)

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        """A new one has a reason of its own."""
        return super().get_fieldsets(request, obj)[: None if obj else 1]

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        return {"reference": uuid4().hex[:12]} | super().get_changeform_initial_data(request)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(ContractValue)
class ContractValueAdmin(EntryAdmin):
    fields = ("contract", "code", "start_date", "value")
    list_display = ("contract", "code", "start_date", "shown_value")

    @admin.display(description=_("value"))
    def shown_value(self, entry: ContractValue) -> str:
        return figure(entry.value)

    def render_change_form(self, request: HttpRequest, context: Any, **kwargs: Any) -> Any:  # type: ignore[override]
        catalogue = Catalogue()
        context["codes"] = catalogue.values_of(catalogue.terms)
        if field := context["adminform"].form.fields.get("code"):
            field.widget.attrs["list"] = "codes"
        return super().render_change_form(request, context, **kwargs)


@admin.register(PastDemand)
class PastDemandAdmin(EntryAdmin):
    fields = ("contract", "month", "demand")
    list_display = ("contract", "billing_month", "kilowatts")

    @admin.display(description=_("demand (kW)"))
    def kilowatts(self, entry: PastDemand) -> str:
        return figure(entry.demand)
