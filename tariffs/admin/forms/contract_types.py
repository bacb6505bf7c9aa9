from typing import Any

from django.utils.translation import gettext_lazy as _

from ... import rows
from ...models import ContractType
from ...rating import contract_types
from ...rating.values import Commodity
from . import rate_rows
from .base import KeyedForm, wide_input

_ROW_FORMS: dict[str, tuple[type[rate_rows.RowForm], ...]] = {
    Commodity.ELECTRICITY: (
        rate_rows.AmpereForm,
        rate_rows.EnergyPriceForm,
        rate_rows.SeasonForm,
        rate_rows.BandForm,
    ),
    Commodity.GAS: (rate_rows.GasTableForm, rate_rows.SeasonForm),
}


class ContractTypeForm(KeyedForm):
    """With its rate table. What is wrong with the table as a whole does not stop it being saved."""

    spec = contract_types.ContractType
    paths = rows.TYPE_COLUMNS | {"days_off": "days_off"}
    word_lists = ("days_off",)
    sections = (
        (_("Basic charge by capacity"), ("per_kva", "per_kw", "first_size", "first_price")),
        (
            _("First block and minimum"),
            ("block_quantity", "block_price", "minimum", "minimum_covers"),
        ),
        (_("Rules of the basic charge"), ("at_zero_use", "by_demand", "power_factor")),
        (_("Rules of the time bands"), ("days_off", "band_rounding")),
    )

    class Meta:
        model = ContractType
        fields = ("key", *rows.TYPE_COLUMNS, "days_off")
        widgets = {"name": wide_input(), "days_off": wide_input()}
        help_texts = {"key": _("The code by which contracts name this type. It never changes.")}

    def __init__(self, data: Any = None, **kwargs: Any) -> None:
        super().__init__(data, **kwargs)
        commodity = self.revision.terms.commodity
        if commodity == Commodity.GAS:
            for name in self.paths.keys() - {"name"}:
                del self.fields[name]
        # A measure starts from the revision's own rows.
        own = self.revision.contract_types.filter(key=self.instance.key, measure=None).first()
        stored = self.instance if self.instance.pk else own
        row_sets = (rate_rows.row_set(form)(data, stored=stored) for form in _ROW_FORMS[commodity])
        self.tables: dict[str, rate_rows.RowSet] = {each.prefix: each for each in row_sets}

    def is_valid(self) -> bool:
        valid = [super().is_valid(), *(table.is_valid() for table in self.tables.values())]
        bands, seasons = (
            self.tables[name].values_of("name") if name in self.tables else []
            for name in ("bands", "seasons")
        )
        entered = [form for table in self.tables.values() for form in table.filled_forms()]
        for form in entered:
            form.check_names(bands, seasons)
        return all(valid) and not any(form.errors for form in entered)

    def write(self) -> None:
        super().write()
        for table in self.tables.values():
            table.write(self.instance)
