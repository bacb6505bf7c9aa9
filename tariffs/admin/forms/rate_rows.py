"""The rows of a contract type's rate table. They may be entered in any order."""

from collections.abc import Collection
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from ... import rows
from ...models import AmpereCharge, Band, ContractType, EnergyPrice, GasTable, Season
from ...rating import contract_types, timetable
from .base import CheckedForm, wide_input

Row = dict[str, Any]
_NO_LIMIT = Decimal("Infinity")


class RowForm(CheckedForm):
    unique = ""  # the field in which no two rows may agree
    apart = ""  # the field whose values each have their own series of limits

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, field in self.fields.items():
            field.widget.attrs["aria-label"] = field.label
            if name in ("band", "season"):  # desk.js offers the names that are on the page
                field.widget.attrs["list"] = f"{name}s-names"

    def check_names(self, bands: Collection[str], seasons: Collection[str]) -> None:
        """Against the time bands and seasons entered on the same page."""
        band = self.cleaned_data.get("band")
        if band and band not in bands:
            self.add_error("band", _("There is no time band “{name}”.").format(name=band))
        for field in ("season", "seasons"):
            for name in self.cleaned_data.get(field, "").split():
                if name not in {*seasons, timetable.OTHER_SEASON}:
                    self.add_error(field, _("There is no season “{season}”.").format(season=name))


class AmpereForm(RowForm):
    spec = contract_types.FirstPart  # a size and its price
    paths = {"amperes": "size", "price": "price"}
    unique = "amperes"

    class Meta:
        model = AmpereCharge
        fields = ("amperes", "price")


class SeasonForm(RowForm):
    spec = timetable.Season
    paths = rows.SEASON_COLUMNS
    unique = "name"

    class Meta:
        model = Season
        fields = ("name", "first_day", "last_day")


class BandForm(RowForm):
    spec = contract_types.Band
    word_lists = ("hours", "seasons")
    paths = rows.BAND_COLUMNS | {name: name for name in word_lists}
    unique = "name"

    class Meta:
        model = Band
        fields = ("name", "days", "hours", "seasons")
        widgets = {"hours": wide_input(), "seasons": forms.TextInput}


class EnergyPriceForm(RowForm):
    spec = contract_types.Tier
    paths = {"up_to": "up_to", "price": "price"}
    apart = "band"

    class Meta:
        model = EnergyPrice
        fields = ("up_to", "price", "band", "season")


class GasTableForm(RowForm):
    spec = contract_types.GasTable
    paths = rows.TABLE_COLUMNS
    apart = "season"

    class Meta:
        model = GasTable
        fields = ("name", "up_to", "basic", "price", "flow_basic", "season")


class RowSet(forms.BaseFormSet):  # type: ignore[type-arg]
    """Saved as a whole and not row by row, so that a page opened earlier still makes sense."""

    form: Any

    def __init__(self, data: Any, *, stored: ContractType | None) -> None:
        meta = self.form._meta
        self.model, self.columns = meta.model, meta.fields
        self.title = meta.model._meta.verbose_name_plural
        self.stored = list(self.model.objects.filter(contract_type=stored).values(*self.columns))
        super().__init__(
            data,
            prefix=meta.model._meta.default_related_name,
            initial=self.stored if data is None else None,
            form_kwargs={"empty_permitted": True},  # a row that is emptied is removed
        )

    def filled_forms(self) -> list[RowForm]:
        return [
            form
            for form in self.forms
            if getattr(form, "cleaned_data", None) and not form.cleaned_data.get("DELETE")
        ]

    def values_of(self, name: str) -> list[Any]:
        return [form.cleaned_data.get(name) for form in self.filled_forms()]

    def clean(self) -> None:
        name, earlier = self.form.unique, set()
        for form in self.filled_forms():
            if (value := form.cleaned_data.get(name)) is not None and value in earlier:
                form.add_error(name, _("Another row has this already."))
            earlier.add(value)

    def write(self, owner: ContractType) -> None:
        filled = self.filled_forms()
        if self.can_order:  # a new row goes before the old one that has its number
            old = self.initial_forms
            filled.sort(key=lambda form: (_place(form.cleaned_data["ORDER"]), form in old))
        entered = [{name: form.cleaned_data[name] for name in self.columns} for form in filled]
        held = self.model.objects.filter(contract_type=owner)
        if entered != list(held.values(*self.columns)):
            held.delete()
            for row in self._in_order(entered):
                self.model.objects.create(contract_type=owner, **row)

    def _in_order(self, entered: list[Row]) -> list[Row]:
        if "amperes" in self.columns:
            return sorted(entered, key=lambda row: row["amperes"])
        if not (apart := self.form.apart):
            return entered
        series = [row[apart] or timetable.OTHER_SEASON for row in entered]
        return sorted(
            entered,
            key=lambda row: (
                series.index(row[apart] or timetable.OTHER_SEASON),
                _place(row["up_to"]),
            ),
        )


def _place(number: Decimal | int | None) -> Decimal | int:
    return _NO_LIMIT if number is None else number


def row_set(form: type[RowForm]) -> Any:
    return forms.formset_factory(form, RowSet, can_delete=True, can_order=form is BandForm)
