"""A revision's own settings, and its transitional measures."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from foundation.language import causes_of
from foundation.reach import within_reach
from tabular.messages import Refused

from ... import rows
from ...models import Measure, Revision, Terms
from ...operations import drafts
from ...queries.revisions import ANY_CONTRACT_TYPE
from ...rating import revisions
from ...rating.clauses import Layout
from .base import DraftForm, short_textarea
from .specs import SpecForm, in_stored_order

_HEADING = ("effective_date", "changeover_by", "first_month", "reason", "source")


class HeadingForm(SpecForm, forms.ModelForm):  # type: ignore[type-arg]
    spec = revisions.Revision
    columns = rows.REVISION_COLUMNS
    besides = ANY_CONTRACT_TYPE

    class Meta:
        model = Revision
        fields = _HEADING
        widgets = {name: short_textarea() for name in ("reason", "source", "assumed")}
        help_texts = {
            "effective_date": _("The legal date. The changeover says how it reaches bills."),
            "source": _("Where the figures come from."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["reason"].required = True

    def clean(self) -> dict[str, Any]:
        cleaned = super().clean()
        if cleaned.get("first_month") and cleaned.get("changeover_by") != "billing_month":
            self.add_error("first_month", _("Only with the changeover by billing month."))
        return cleaned


class NewRevisionForm(HeadingForm):
    documents = forms.ModelMultipleChoiceField(
        Terms.objects.all(),
        label=_("Terms documents"),
        widget=forms.CheckboxSelectMultiple,
        help_text=_("Tick several if the same change is to be made in each."),
    )
    field_order = ["documents"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        documents: Any = self.fields["documents"]
        documents.queryset = within_reach(documents.queryset)

    def document(self) -> rows.Document:
        return super().document() | {"tax": drafts.FIRST_TAX}

    def heading(self) -> rows.Document:
        entered = self.parsed.to_document()
        return {key: value for key, value in entered.items() if key not in ("tax", *self.besides)}


class SettingsForm(DraftForm, HeadingForm):
    sections = (
        (_("Tax"), ("tax_rate", "tax_prices", "late_payment.")),
        (_("Rounding"), ("rounding.",)),
        (_("Proration"), ("proration.",)),
        ("", ("values",)),
    )

    class Meta(HeadingForm.Meta):
        fields = (*_HEADING, *(name for name in rows.REVISION_COLUMNS if name not in _HEADING))  # type: ignore[assignment]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.generate(self.instance.settings, lambda path: path.startswith(rows.REVISION_RULES))

    def write(self) -> None:
        stated = self.parsed.to_document()
        kept = {k: v for k, v in self.instance.settings.items() if k not in rows.REVISION_RULES}
        rules = {key: stated[key] for key in rows.REVISION_RULES if key in stated}
        self.instance.settings = kept | rules
        super().write()

    def clean(self) -> dict[str, Any]:
        cleaned, revision = super().clean(), self.revision
        if day := cleaned.get("effective_date"):
            try:
                drafts.require_free_date(
                    revision.terms, day, own=revision, corrects=revision.supersedes
                )
            except Refused as refusal:
                self.add_error("effective_date", causes_of(refusal)[0])
        return cleaned


class LayoutForm(DraftForm):
    spec = Layout

    class Meta:
        model = Revision
        fields = ()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.generate(self.instance.settings.get("layout", {}), lambda path: True)

    def write(self) -> None:
        self.instance.settings.pop("layout", None)
        if stated := self.parsed.to_document():
            self.instance.settings["layout"] = stated
        super().write()


class MeasureForm(DraftForm):
    spec = revisions.Transitional
    columns = rows.MEASURE_COLUMNS
    removable = {"removed_adjustments": "adjustments", "removed_contract_types": "contract_types"}
    sections = ((_("What differs on that bill"), ("tax_rate", "tax_prices", *removable)),)

    class Meta:
        model = Measure
        fields = tuple(rows.MEASURE_COLUMNS)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for column, section in self.removable.items():
            stored = getattr(self.instance, column).split()
            entries = getattr(self.revision, section).filter(measure=None)
            names = {key: key for key in stored} | {each.key: str(each) for each in entries}
            self.fields[column] = forms.MultipleChoiceField(
                label=self.instance._meta.get_field(column).formfield().label,
                choices=list(names.items()),
                initial=stored,
                required=False,
                widget=forms.CheckboxSelectMultiple,
            )

    def clean(self) -> dict[str, Any]:
        cleaned = self.cleaned_data
        if cleaned.get("tax_rate") is not None and not cleaned.get("tax_prices"):
            cleaned["tax_prices"] = self.revision.tax_prices
        super().clean()
        if self.parsed and cleaned["first_obligation_to"] < cleaned["first_obligation_from"]:
            self.add_error("first_obligation_to", _("The end is before the start."))
        for column, section in self.removable.items() if self.instance.pk else ():
            restated = getattr(self.instance, section).filter(key__in=cleaned.get(column, ()))
            for entry in restated:
                cause = _("This measure restates %(name)s. Remove that first.")
                self.add_error(column, cause % {"name": entry})
        return cleaned

    def write(self) -> None:
        for column in self.removable:
            keys = in_stored_order(
                self.cleaned_data[column], getattr(self.instance, column).split()
            )
            setattr(self.instance, column, " ".join(keys))
        super().write()
