from collections.abc import Mapping
from typing import Any, Self

from django import forms
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from foundation.forms import MonthField, validate_table_size
from foundation.reach import is_limited, within_reach
from tariffs.models import Provider

from ..exports import FORMATS
from ..models import Settlement
from ..queries.totals import By


def keep_to_reach(provider: Any) -> None:
    """A limited user has no choice of “all”."""
    if is_limited():
        provider.empty_label, provider.required = None, True
        provider.queryset = within_reach(provider.queryset)


class ProviderMonthForm(forms.Form):
    month = MonthField(label=_("Billing month"))
    provider = forms.ModelChoiceField(
        Provider.objects.all(), label=_("Provider"), required=False, empty_label=_("all")
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        keep_to_reach(self.fields["provider"])

    @classmethod
    def in_query(cls, query: Mapping[str, Any], **usual: Any) -> Self:
        """For a page that shows something at once: `usual` stands in for what was not asked."""
        if is_limited():
            usual["provider"] = within_reach(Provider.objects.values_list("pk", flat=True)).first()
        return cls(usual | {name: query[name] for name in cls.base_fields if query.get(name)})

    @property
    def query(self) -> str:
        """What asks another page for the same month and provider."""
        asked = {"month": f"{self.cleaned_data['month']:%Y-%m}", "provider": self.provider_id}
        return urlencode({name: value for name, value in asked.items() if value})

    @property
    def provider_id(self) -> int | None:
        provider: Provider | None = self.cleaned_data["provider"]
        return provider.pk if provider else None


class ExportForm(ProviderMonthForm):
    format = forms.ChoiceField(
        label=_("Format"),
        initial="csv",
        widget=forms.RadioSelect,
        choices=zip(
            FORMATS, (_("CSV for Excel"), "JSON Lines", _("Money Forward CSV")), strict=True
        ),
    )
    issued = forms.BooleanField(
        label=_("Issued versions only"),
        required=False,
        help_text=_("The latest issued version of each bill, whatever drafts exist."),
    )
    japanese = forms.BooleanField(
        label=_("Japanese headings"), required=False, help_text=_("In the CSV for Excel.")
    )


class TotalsForm(ProviderMonthForm):
    month = MonthField(label=_("Month"))
    by = forms.ChoiceField(label=_("Count by"), choices=By.choices)


class ReconcileForm(ProviderMonthForm):
    file = forms.FileField(
        label=_("File"),
        help_text=_("CSV, TSV or .xlsx, as Excel saves it."),
        validators=[validate_table_size],
    )


class SettlementForm(forms.Form):
    settlement = forms.ChoiceField(
        label=_("Issue corrections"),
        choices=Settlement.choices,
        initial=Settlement.REPLACEMENT,
        widget=forms.RadioSelect,
        help_text=_("A customer who has had their last bill always gets a replacement."),
    )
    waive = forms.BooleanField(
        label=_("Waive undercharges"),
        required=False,
        help_text=_("Corrections that raise a bill are issued, but the customer is not charged."),
    )
    waiver_reason = forms.CharField(
        label=_("Reason for waiving"), required=False, widget=forms.Textarea(attrs={"rows": 2})
    )

    def clean(self) -> dict[str, Any] | None:
        waive, reason = (self.cleaned_data.get(name) for name in ("waive", "waiver_reason"))
        if waive and not reason:
            self.add_error("waiver_reason", _("Give a reason."))
        if reason and not waive:
            self.add_error("waive", _("Tick this to waive, or clear the reason."))
        return super().clean()

    @property
    def choices(self) -> tuple[str, str]:
        return self.cleaned_data["settlement"], self.cleaned_data["waiver_reason"]


class IssueMonthForm(SettlementForm, ProviderMonthForm):
    """Its month and provider are those whose drafts the page shows."""

    shown = forms.CharField(required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in ("month", "provider", "shown"):
            self.fields[name].widget = forms.HiddenInput({"id": f"id_shown_{name}"})


class SelectionForm(forms.Form):
    """Limits an action to the rows that existed when its page was shown."""

    newest = forms.IntegerField(widget=forms.HiddenInput, min_value=0)


class IssueTheseForm(SelectionForm, SettlementForm):
    pass


class ReasonForm(SelectionForm):
    reason = forms.CharField(label=_("Reason"), widget=forms.Textarea(attrs={"rows": 2}))
