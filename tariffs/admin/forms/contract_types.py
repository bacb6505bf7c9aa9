from typing import Any

from django.utils.translation import gettext_lazy as _

from ...differences import flatten
from ...models import ContractType
from ...rating import contract_types
from ...rating.rate_table_checks import belongs_to
from ...rating.timetable import OTHER_SEASON
from ...rating.values import Commodity
from .base import KeyedForm
from .shapes import SHAPES


class ContractTypeForm(KeyedForm):
    """With its rate table. What is wrong with the table as a whole does not stop it being saved."""

    spec = contract_types.ContractType
    sections = (
        ("", ("basic.by_ampere", "basic.steps")),
        (_("Basic charge"), ("basic.",)),
        (_("First block"), ("block.",)),
        ("", ("seasons", "bands")),
        (_("Rules of the time bands"), ("days_off", "band_rounding")),
        ("", ("tiers", "tables")),
        (_("Minimum and equipment"), ("minimum", "equipment")),
    )

    class Meta:
        model = ContractType
        fields = ("key",)
        help_texts = {"key": _("The code by which contracts name this type. It never changes.")}

    def __init__(self, *args: Any, shape: str = "", **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        is_gas = self.revision.terms.commodity == Commodity.GAS
        stored = {"name": self.instance.name, **self.instance.settings}
        self.generate(stored, lambda path: belongs_to(path, is_gas))
        self._shown = {"key", "name", *(path for path, _value in flatten(stored))}
        self._shown.update(SHAPES[shape].keys.split() if shape in SHAPES else ())
        for path, each in self.tables.items():
            self._shown.update(f"{path}.{column}" for row in each.stored for column in row)

    def groups(self) -> list[dict[str, Any]]:
        """What the plan does not use is marked as `more`, and shown only on request."""
        groups = super().groups()
        for group in groups:
            if each := group.get("rows"):
                group["more"] = not self._is_shown(each.prefix)
                group["more_columns"] = [
                    key.path
                    for key in each.table.columns
                    if each.table.has_limits and not key.info.is_required()
                    if f"{each.prefix}.{key.path}" not in self._shown
                ]
            else:
                names = [field.name for field in group["visible_fields"]]
                group["more_fields"] = [name for name in names if not self._is_shown(name)]
                group["more"] = group["more_fields"] == names
        return groups

    def shows_more(self) -> bool:
        """If it was asked for, or a field that it would hide is at fault."""
        rows = (
            f"{p}.{name}" for p, each in self.tables.items() for row in each.errors for name in row
        )
        return "show-more" in self.data or not all(
            map(self._is_shown, {*self.errors, *rows} - {"__all__"})
        )

    def _is_shown(self, path: str) -> bool:
        return any(
            f"{each}.".startswith(f"{path}.") or path.startswith(f"{each}.") for each in self._shown
        )

    def is_valid(self) -> bool:
        super().is_valid()
        bands, seasons = (self._names(*each) for each in (("bands", "name"), ("seasons", "key")))
        for form in (form for each in self.tables.values() for form in each.filled_forms()):
            row = form.parsed.to_document()
            if (band := row.get("band")) and band not in bands:
                form.add_error("band", _("There is no time band “{name}”.").format(name=band))
            for column, names in (
                ("season", [row.get("season")]),
                ("seasons", row.get("seasons", ())),
            ):
                for name in set(names) - {*seasons, OTHER_SEASON, None}:
                    form.add_error(column, _("There is no season “{season}”.").format(season=name))
            if "amount" in form.fields and ("price" in row) == ("amount" in row):
                form.add_error("price", _("Give either a price or a flat sum."))
        return super().is_valid()

    def _names(self, table: str, column: str) -> list[str]:
        return [row[column] for row in self.tables[table].entered()] if table in self.tables else []

    def write(self) -> None:
        self.instance.settings = self.parsed.to_document()
        self.instance.name = self.instance.settings.pop("name")
        super().write()
