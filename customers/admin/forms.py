"""Forms that read and check what is typed exactly as an import does."""

from collections.abc import Callable
from copy import copy
from functools import cached_property, partial
from typing import Any

from django import forms
from django.forms.models import construct_instance
from django.utils.translation import gettext_lazy as _

from audit.editing import EditForm
from foundation.forms import DateField, SpelledField
from foundation.language import as_validation_error, say
from tabular.intake import Fault
from tabular.messages import Refused
from tabular.numbers import MONEY, read_integer
from tabular.texts import read_digits
from tariffs.queries.plans import PlanKey

from .. import rules
from ..meters import disagreement
from ..models import Reading, Supply
from ..operations import contracts, entries, readings
from ..queries.catalogue import Catalogue
from ..queries.parties import PROVIDER_IS_FIXED, bound_to_provider
from ..rules import Use
from .meters import MeterTableField
from .plans import OptionsField, PlanField, plan_choice

_days = partial(read_integer, units=("日",))
# By model field: how it is read, and the width of its box.
READERS: dict[str, tuple[Callable[[Any], Any], int]] = {
    "code": (rules.read_number, 30),
    "name": (rules.read_customer_name, 50),
    "number": (rules.read_number, 30),
    "supply_point": (read_digits, 30),
    "size": (rules.read_contract_size, 6),
    "reading_day": (_days, 3),
    "full_days": (_days, 3),
    "reference": (rules.read_number, 30),
    "label": (rules.read_customer_name, 50),
    "amount": (partial(read_integer, units=MONEY), 14),
}


class CellField(SpelledField):
    """A model's field, read as a table's cell is."""

    def __init__(self, model_field: Any) -> None:
        self._read, self._width = READERS[model_field.name]
        self._empty = None if model_field.null else ""
        plain = model_field.formfield()
        super().__init__(label=plain.label, required=plain.required, help_text=plain.help_text)

    def read(self, value: Any) -> Any:
        return self._read(value)

    def to_python(self, value: Any) -> Any:
        found = super().to_python(value)
        return self._empty if found is None else found

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"size": self._width}


def _show(form: forms.BaseForm, fault: Fault | None) -> None:
    if fault:
        field = "plan" if fault.field in ("terms", "contract_type") else fault.field
        form.add_error(field if field in form.fields else None, say(fault.cause))


class ContractForm(EditForm):
    def clean(self) -> dict[str, Any] | None:
        commodity = self.cleaned_data.get("commodity", self.instance.commodity)
        if commodity and (supply_point := self.cleaned_data.get("supply_point")) is not None:
            _show(self, rules.supply_point_fault(supply_point, commodity))
        if "provider" in self.changed_data and bound_to_provider([self.instance.pk or 0]):
            self.add_error("provider", say(PROVIDER_IS_FIXED))
        return super().clean()


class SupplyForm(forms.ModelForm):  # type: ignore[type-arg]
    plan = PlanField()
    options = OptionsField()

    def __init__(self, *args: Any, catalogue: Catalogue, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        fields: dict[str, Any] = self.fields
        stored, plans = self.instance, catalogue.plans()
        if stored.pk:
            plan = stored.terms_id, stored.contract_type
            self.initial.update(plan=plan_choice(plan), options=stored.options.split())
            if plan not in plans:  # its revision was withdrawn
                plans[plan] = stored.terms.plan_name(stored.contract_type)
        fields["plan"].choices = {"": ""} | {plan_choice(e): name for e, name in plans.items()}
        if not fields["options"].offer(catalogue.option_names(), stored.options.split()):
            fields["options"].widget = forms.MultipleHiddenInput()

    def clean_plan(self) -> PlanKey:
        plan: PlanKey = self.cleaned_data["plan"]
        self.instance.terms_id, self.instance.contract_type = plan
        return plan


class SupplyFormSet(forms.BaseInlineFormSet):  # type: ignore[type-arg]
    @cached_property
    def catalogue(self) -> Catalogue:
        return Catalogue()

    def get_form_kwargs(self, index: int | None) -> dict[str, Any]:
        return super().get_form_kwargs(index) | {"catalogue": self.catalogue}

    def kept_forms(self) -> list[Any]:
        filled = [form for form in self if form.instance.pk or form.has_changed()]
        return [form for form in filled if not form.cleaned_data.get("DELETE")]

    def supplies(self) -> list[Supply]:
        return [form.instance for form in self.kept_forms()]

    def clean(self) -> None:
        if any(self.errors) or not (self.instance.provider_id and self.instance.commodity):
            return
        if not (kept := self.kept_forms()):
            raise forms.ValidationError(say(contracts.NO_SUPPLY))
        for supply, fault in list(contracts.faults_in(self.instance, self.supplies())):
            _show(next(form for form in kept if form.instance is supply), fault)


class ReadingForm(EditForm):
    meters = MeterTableField(label=_("Meter values"), required=False)

    def clean(self) -> dict[str, Any] | None:
        if not self.errors:
            self._take_quantity_from_meters()
        if not self.errors:
            stored = Reading(pk=self.instance.pk, contract_id=self.instance.contract_id)
            _show(self, readings.fault_in(construct_instance(self, stored)))
        return super().clean()

    def _take_quantity_from_meters(self) -> None:
        entered, stated = self.cleaned_data, self.cleaned_data["meters"]
        # A quantity that was left as it is gives way to the values that were changed.
        typed = entered["quantity"] if "quantity" in self.changed_data else None
        if len(stated) == 1 and typed is not None:
            stated = [stated[0]._replace(quantity=typed)]
        try:
            use = rules.with_meters(Use.of(self.instance), stated)
            if stated and typed not in (None, use.quantity):
                raise Refused(disagreement(use.quantity, typed))
        except Refused as refusal:
            self.add_error("meters", as_validation_error(refusal))
        else:
            entered["meters"] = use.meters
            entered["quantity"] = use.quantity if stated else entered["quantity"]


class EntryForm(EditForm):
    def clean(self) -> dict[str, Any] | None:
        if not self.errors:
            entry = construct_instance(self, copy(self.instance))
            declared = entries.declared_values([entry.contract_id], Catalogue())
            _show(self, entries.fault_in(entry, declared[entry.contract_id]))
        return super().clean()


class VoidForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), widget=forms.Textarea(attrs={"rows": 3}))


class VoidDaysForm(VoidForm):
    first = DateField(label=_("From"))
    last = DateField(label=_("To"))
    field_order = ["first", "last"]
