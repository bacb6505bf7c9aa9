"""An adjustment's form follows from the fields of its kind, so a new kind needs no code here."""

from collections.abc import Iterator
from decimal import Decimal
from types import UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from django import forms
from django.utils.translation import gettext_lazy as _
from pydantic.fields import FieldInfo

from foundation.templatetags.yakkan import percent

from ... import rows
from ...models import Adjustment, ContractType, MonthlyPrice
from ...queries import revisions as queries
from ...rating.adjustments import KINDS
from ...rating.needs import FUELS
from ...rating.values import Notation
from ...wording import choice_label
from .base import KeyedForm, in_stored_order, label_from

_HELP_BY_KEY = {
    "name": _("As printed on bills. If empty, the standard name."),
    "only": _("If none is ticked, it applies to all."),
    "option": _("A code. If given, it applies only to contracts that have this option."),
    "series": _("The code under which its monthly prices are entered."),
    "cap": _("In yen. If empty, there is no cap."),
    "window_lag": _("With 3, the window that ends in March prices the bill of June."),
    "block_base_unit_price": _("For contract types with a first block: yen for the whole block."),
    "upper_base_price": _("From the base price up to this one, nothing is adjusted."),
    "daytime_weight": _("From 0 to 1. The all-day mean has the rest."),
    "to_day": _("31 is the last day of any month."),
    "of": _("If none is ticked, the whole charge."),
}
_HELP_BY_NOTATION: dict[Notation | None, Any] = {
    Notation.SEN: _("In yen, such as 0.142 or 14銭2厘."),
    Notation.YEN: _("In yen."),
    Notation.DECIMAL_YEN: _("In yen."),
    Notation.PERCENT: _("With a percent sign, or as a fraction such as 0.05."),
}
_SEVERAL = _("One for each, with spaces between.")
_SCOPE = ("only", "option")


class AdjustmentForm(KeyedForm):
    class Meta:
        model = Adjustment
        fields = ("key",)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.spec = KINDS[self.instance.kind]
        self.word_lists: list[str] = []
        fields = {
            path: field
            for name, info in self.spec.model_fields.items()
            if name != "kind"
            for path, field in self._fields_for(info.alias or name, info)
        }
        self.fields.update(fields)
        self.paths = {path: path for path in fields}
        self.fields["name"].widget.attrs["placeholder"] = self.spec.standard_name
        self.suggest_key(self.instance.kind.replace("_", "-"))
        weights = tuple(path for path in fields if path.startswith("weights."))
        figures = tuple(path for path in fields if path not in {"name", *weights, *_SCOPE})
        self.sections = ((_("Weights"), weights), (_("Figures"), figures), (_("Scope"), _SCOPE))

    def _fields_for(self, key: str, info: FieldInfo) -> Iterator[tuple[str, forms.Field]]:
        default = None if info.is_required() else info.default
        stored = self.instance.settings.get(key, default)
        if key == "weights":
            for fuel, title in FUELS.items():
                label, weight = label_from(title), (stored or {}).get(fuel)
                yield f"{key}.{fuel}", forms.CharField(label=label, initial=weight, required=False)
            return
        field = self._field_for(key, info, stored)
        field.label, field.required = label_from(info.title), info.is_required()
        field.help_text = _HELP_BY_KEY.get(key, field.help_text)
        yield key, field

    def _field_for(self, key: str, info: FieldInfo, stored: Any) -> forms.Field:
        held, notes = _unwrap(info.annotation)
        if several := get_origin(held) is tuple:
            held, notes = _unwrap(get_args(held)[0])
        choices = self._choices(key, held, stored)
        if several and choices is not None:
            boxes = forms.CheckboxSelectMultiple
            return forms.MultipleChoiceField(choices=choices, initial=stored, widget=boxes)
        if choices is not None:
            unset = [] if stored else [("", "")]
            return forms.ChoiceField(choices=[*unset, *choices], initial=stored)
        if held is bool:
            return forms.BooleanField(initial=stored)
        notation = next(
            (each for each in (*info.metadata, *notes) if isinstance(each, Notation)), None
        )
        values = stored or () if several else [] if stored is None else [stored]
        spell = percent if notation == Notation.PERCENT else _plain
        field = forms.CharField(initial=" ".join(map(spell, values)))
        field.help_text = _SEVERAL if several else _HELP_BY_NOTATION.get(notation, "")
        self.word_lists += [key] if several else []
        if key == "series":
            field.widget.attrs["list"] = "series"
        return field

    def _choices(self, key: str, held: Any, stored: Any) -> list[tuple[str, str]] | None:
        if key == "only":
            types = ContractType.objects.filter(revision=self.revision)
            names = {each.key: each.name for each in types if each.measure in (None, self.measure)}
            return list((names | {gone: gone for gone in stored if gone not in names}).items())
        if get_origin(held) is Literal:
            return [(value, choice_label(key, value)) for value in get_args(held)]
        return None

    def known_series(self) -> list[str]:
        return list(
            MonthlyPrice.objects.order_by("series").values_list("series", flat=True).distinct()
        )

    def document(self) -> rows.Document:
        document = super().document() | {"kind": self.instance.kind}
        for key, stored in self.instance.settings.items():
            if isinstance(self.cleaned_data.get(key), list) and key in document:
                document[key] = in_stored_order(document[key], stored)
        return document

    def clean(self) -> dict[str, Any]:
        super().clean()
        if self.parsed:
            so_far = queries.content_so_far(rows.read_document(self.revision))
            # A measure may restate the contract types next; the revision's page judges the whole.
            types = so_far.contract_types if so_far and not self.measure else {}
            covered = [each for key, each in types.items() if self.parsed.covers(key)]
            self.add_problems(self.parsed.problems(covered))
        return self.cleaned_data

    def write(self) -> None:
        self.instance.settings = self.parsed.to_document()
        del self.instance.settings["kind"]
        super().write()


def _unwrap(annotation: Any) -> tuple[Any, list[Any]]:
    """The type under `Annotated` and `| None`, and what it was annotated with."""
    notes: list[Any] = []
    while get_origin(annotation) in (Annotated, Union, UnionType):
        annotation, *rest = get_args(annotation)
        notes += rest
    return annotation, notes


def _plain(value: object) -> str:
    return f"{value:f}" if isinstance(value, Decimal) else str(value)
