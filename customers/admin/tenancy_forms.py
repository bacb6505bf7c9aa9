from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from foundation.forms import DateField
from foundation.reach import within_reach
from tariffs.models import Provider, Terms

from ..models import Contract, Customer, Supply
from ..queries.catalogue import Catalogue
from .forms import READERS, CellField
from .plans import OptionsField, PlanField


def field_of(model: Any, name: str, **changes: Any) -> forms.Field:
    stored = model._meta.get_field(name)
    field: forms.Field = CellField(stored) if name in READERS else stored.formfield()
    vars(field).update(changes)
    return field


class ConditionsForm(forms.Form):
    """A plan by its name, with a size and options."""

    def __init__(self, *args: Any, commodity: str = "", **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["plan"] = PlanField(commodity)
        self.fields["size"] = field_of(Supply, "size")
        self.fields["size"].widget.attrs["list"] = "sizes"
        options = OptionsField()
        if options.offer(Catalogue().option_names(commodity), self.initial.get("options", ())):
            self.fields["options"] = options

    @property
    def conditions(self) -> dict[str, Any]:
        said = self.cleaned_data
        terms, key = said["plan"]
        options = said.get("options", "")
        return {"terms_id": terms, "contract_type": key, "size": said["size"], "options": options}


class ChangePlanForm(ConditionsForm):
    day = DateField(label=_("From"), help_text=_("From a reading day, no bill is split."))
    reason = forms.CharField(label=_("Reason"), initial=_("At the customer's request"))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.order_fields(["plan", "size", "options"])


class MoveOutForm(forms.Form):
    last_day = DateField(label=_("Last day of supply"))
    postal_code = field_of(Customer, "postal_code", label=_("New postal code"))
    address = field_of(
        Customer,
        "address",
        label=_("New address"),
        help_text=_("For the last bill. If empty, it stays."),
    )
    reason = forms.CharField(label=_("Reason"), initial=_("Moving out"))

    def clean_address(self) -> str:
        address: str = self.cleaned_data["address"]
        if self.cleaned_data.get("postal_code") and not address:
            raise forms.ValidationError(_("Give the address that goes with the new postal code."))
        return address


class MoveInForm(ConditionsForm):
    _PERSON = ("name", "kana", "kind", "postal_code", "address", "phone")
    _SITE = ("supply_point", "site_address", "signed_on")

    start = DateField(label=_("First day of supply"))
    provider = forms.ModelChoiceField(Provider.objects.all(), label=_("Provider"))

    def __init__(self, *args: Any, customer: Customer | None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.customer, given = customer, _("If empty, Yakkan gives one.")
        fields: dict[str, Any] = self.fields
        fields["provider"].queryset = providers = within_reach(Provider.objects.all())
        fields["provider"].empty_label = "" if len(providers) > 1 else None
        fields |= {name: field_of(Contract, name) for name in self._SITE}
        fields["reading_day"] = field_of(
            Supply, "reading_day", help_text=_("The day of the month, such as 10.")
        )
        if customer is None:
            fields |= {name: field_of(Customer, name) for name in self._PERSON}
            fields["address"].help_text = _("If empty, the site's address.")
            fields["code"] = field_of(Customer, "code", required=False, help_text=given)
        fields["number"] = field_of(Contract, "number", required=False, help_text=given)
        self.order_fields([*self._PERSON, "start", "provider", "plan", "size", "options"])

    def rows(self) -> tuple[Contract, Customer, Supply]:
        said = self.cleaned_data
        supply = Supply(
            start_date=said["start"], reading_day=said["reading_day"], **self.conditions
        )
        site = {name: said[name] for name in ("number", "provider", *self._SITE)}
        contract = Contract(commodity=Terms.objects.get(pk=supply.terms_id).commodity, **site)
        if (customer := self.customer) is None:
            customer = Customer(**{name: said[name] for name in ("code", *self._PERSON)})
            customer.address = customer.address or contract.site_address
        return contract, customer, supply
