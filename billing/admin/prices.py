"""All of a month's missing prices, in one form."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from foundation.forms import DecimalField
from foundation.language import say
from tariffs.models import FuelPrice, MonthlyPrice
from tariffs.operations.prices import IDENTITIES, fault_in
from tariffs.rating.needs import FuelWindow, SpotWindow

from ..queries.missing_prices import Missing

PERMISSIONS = [
    f"tariffs.{verb}_{model}"
    for verb in ("add", "change")
    for model in ("fuelprice", "monthlyprice")
]
_FUEL_HINT = _("Yen per kl of crude oil, and per tonne of the rest.")
_SERIES_HINT = _("In yen, as announced. A subsidy is a positive figure; 0 if there is none.")


class AskedPrice(NamedTuple):
    price: FuelPrice | MonthlyPrice
    used_for: list[str]
    hint: object
    fields: list[forms.BoundField]


class MissingPricesForm(forms.Form):
    """What is left empty stays missing."""

    source = forms.CharField(
        label=_("Source"),
        help_text=_("Where the figures were published. The audit trail keeps it."),
    )

    def __init__(self, missing: Sequence[Missing], *args: Any) -> None:
        super().__init__(*args)
        self.asked: list[AskedPrice] = []
        self.to_import = [each.need for each in missing if isinstance(each.need, SpotWindow)]
        self.prices: list[FuelPrice | MonthlyPrice] = []
        for need, figures, used_for in (
            each for each in missing if each.need not in self.to_import
        ):
            model: Any = FuelPrice if isinstance(need, FuelWindow) else MonthlyPrice
            identity = dict(zip(IDENTITIES[model], need, strict=False))  # a series has a name too
            price = model.objects.filter(**identity).first() or model(**identity)
            for name in figures:
                label = capfirst(model._meta.get_field(name).verbose_name)
                self.fields[f"{need.key}/{name}"] = DecimalField(label=label, required=False)
            fields = [self[f"{need.key}/{name}"] for name in figures]
            hint = _FUEL_HINT if model is FuelPrice else _SERIES_HINT
            self.asked.append(AskedPrice(price, used_for, hint, fields))

    def clean(self) -> dict[str, Any] | None:
        if any(
            value and "/" in name and name not in self.fields for name, value in self.data.items()
        ):
            raise forms.ValidationError(
                _("Someone has entered some of these meanwhile. Check the rest, and save again.")
            )
        self.prices = list(self._filled_in())
        if not self.prices and not self.errors:
            raise forms.ValidationError(_("Enter at least one price."))
        return super().clean()

    def _filled_in(self) -> Iterator[FuelPrice | MonthlyPrice]:
        for price, _used_for, _hint, fields in self.asked:
            names = {field.name.rpartition("/")[2]: field.name for field in fields}
            given = {own: self.cleaned_data.get(name) for own, name in names.items()}
            if all(value is None for value in given.values()):
                continue
            for name, value in given.items():
                setattr(price, name, value)
            price.source = price.source or self.cleaned_data.get("source", "")
            if "price" in given and given["price"] is None and names["price"] not in self.errors:
                self.add_error(names["price"], _("Enter this too."))
            elif fault := fault_in(price):
                self.add_error(names.get(fault.field or ""), say(fault.cause))
            else:
                yield price
