from collections.abc import Sequence
from decimal import Decimal, InvalidOperation
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from foundation.forms import DecimalField

from ...queries.revisions import content
from ...rating.values import ROUNDING_LABELS
from ...repricing.prices import CHARGES, ENERGY
from ...repricing.proposals import Draft, NewPrice, Rule
from .base import short_textarea


class RuleForm(forms.Form):
    charges = forms.MultipleChoiceField(
        label=_("Charges"), initial=[ENERGY], widget=forms.CheckboxSelectMultiple
    )
    plans = forms.MultipleChoiceField(
        label=_("Contract types"), widget=forms.CheckboxSelectMultiple
    )
    amount = DecimalField(
        label=_("Amount to add"), units=(), help_text=_("To each price. A minus sign lowers them.")
    )
    per = forms.ChoiceField(label=_("In"), choices={"yen": _("yen"), "percent": _("per cent")})
    rounding = forms.ChoiceField(
        label=_("Rounding"),
        initial="round",
        choices={name: _(ROUNDING_LABELS.labels[name]) for name in ("round", "cut", "up")},
    )
    unit = forms.ChoiceField(
        label=_("Rounded to (yen)"),
        initial="0.01",
        choices=[(each, each) for each in ("0.0001", "0.001", "0.01", "0.1", "1")],
    )

    def __init__(self, data: Any, drafts: Sequence[Draft]) -> None:
        super().__init__(data)
        fields: dict[str, Any] = self.fields
        charges = dict.fromkeys(e.charge for draft in drafts for e in draft.prices.values())
        fields["charges"].choices = [(e, gettext(e) if e in CHARGES else e) for e in charges]
        plans = [
            (draft.revision, key, table.name)
            for draft in drafts
            for key, table in content(draft.revision).contract_types.items()
        ]
        fields["plans"].choices = [
            (f"{revision.pk}:{key}", f"{name}（{revision.terms}）" if drafts[1:] else name)
            for revision, key, name in plans
        ]
        fields["plans"].initial = [value for value, _label in fields["plans"].choices]

    def clean_amount(self) -> Decimal:
        amount: Decimal = self.cleaned_data["amount"]
        if not 0 < abs(amount) < 10**7:
            raise forms.ValidationError(_("No price could move by this much."))
        return amount

    @property
    def rule(self) -> Rule:
        said = self.cleaned_data
        plans = {(int(pk), key) for pk, key in (each.split(":") for each in said["plans"])}
        how = (said["per"] == "percent", said["rounding"], Decimal(said["unit"]))
        return Rule(said["amount"], *how, said["charges"], plans)


class RateTableForm(forms.Form):
    file = forms.FileField(label=_("The edited rate table"))


class ConfirmPricesForm(forms.Form):
    """It holds what was shown. Each price must still be as it was, so nothing is added twice."""

    shown = forms.JSONField(widget=forms.HiddenInput)
    reason = forms.CharField(
        label=_("Reason for the change"), required=False, widget=short_textarea()
    )
    is_meant = forms.BooleanField(label=_("The questioned prices are meant"))

    def __init__(self, data: Any, changes: Sequence[NewPrice]) -> None:
        shown = [
            [each.draft.revision.pk, each.price.path, str(each.price.figure), str(each.figure)]
            for each in changes
        ]
        super().__init__(data, initial={"shown": shown})
        if not any(each.is_doubtful for each in changes):
            del self.fields["is_meant"]

    @classmethod
    def changes_in(cls, data: Any, drafts: Sequence[Draft]) -> list[NewPrice] | None:
        """None if a draft has changed since."""
        by_key, changes = {each.revision.pk: each for each in drafts}, []
        try:
            for pk, path, old, new in cls.base_fields["shown"].clean(data["shown"]):
                price = by_key[pk].prices[path]
                if price.figure != Decimal(old) or not Decimal(new).is_finite():
                    return None
                changes.append(NewPrice(by_key[pk], price, Decimal(new)))
        except (forms.ValidationError, InvalidOperation, LookupError, TypeError, ValueError):
            return None
        return changes
