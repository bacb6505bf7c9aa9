from collections.abc import Collection
from typing import Any

from django import forms
from django.db import models
from django.utils.translation import gettext as _

from audit import trail
from audit.editing import EditForm

from ...models import Measure, Revision
from ...operations import drafts
from .specs import SpecForm


def short_textarea(lines: int = 2) -> forms.Textarea:
    return forms.Textarea(attrs={"rows": lines})


def wide_input() -> forms.TextInput:
    return forms.TextInput(attrs={"class": "wide"})


class DraftForm(SpecForm, EditForm):
    """One part of a draft. `state` is what that part says now, or None for a new one."""

    # Headings, and how the names under each begin.
    sections: tuple[tuple[Any, tuple[str, ...]], ...] = ()
    more_fields: Collection[str] = ()  # hidden until every setting is asked for

    def __init__(
        self,
        data: Any = None,
        *,
        revision: Revision,
        state: object,
        measure: Measure | None = None,
        **kwargs: Any,
    ) -> None:
        self.revision, self.measure = revision, measure
        self.stored_state = "" if state is None else trail.fingerprint(state)
        super().__init__(data, **kwargs)

    def groups(self) -> list[dict[str, Any]]:
        """Each in the shape that yakkan/fields.html shows. Fields in no section come first."""
        left = [name for name in self.fields if name not in EditForm.base_fields]
        groups: list[dict[str, Any]] = []
        for title, starts in self.sections:
            own = [name for name in left if name.startswith(starts)]
            left = [name for name in left if name not in own]
            groups.append({"title": title, "visible_fields": [self[name] for name in own]})
            groups += [{"rows": each} for path, each in self.tables.items() if path in starts]
        placed = [each.get("rows") for each in groups]
        groups = [
            {"visible_fields": [self[name] for name in left], "more_fields": self.more_fields},
            *({"rows": each} for each in self.tables.values() if each not in placed),
            *groups,
        ]
        return [group for group in groups if group.get("visible_fields") or "rows" in group]

    def store(self) -> None:
        with drafts.editing(self.revision, self.cleaned_data["change_reason"]):
            self.write()

    def write(self) -> None:
        if not isinstance(self.instance, Revision):
            self.instance.revision = self.revision
        self.instance._change_reason = self.cleaned_data["change_reason"]
        self.instance.save()


class KeyedForm(DraftForm):
    """An adjustment, contract type or clause, whose key never changes once it has one."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["key"].widget.attrs["readonly"] = bool(self.instance.key)
        if self.measure:
            self.instance.measure = self.measure

    def siblings(self) -> "models.QuerySet[Any]":
        own: models.QuerySet[Any] = type(self.instance)._default_manager.filter(
            revision=self.revision
        )
        return own.filter(measure=self.measure) if hasattr(self.instance, "measure") else own

    def suggest_key(self, stem: str) -> None:
        if not self.instance.key:
            taken = set(self.siblings().values_list("key", flat=True))
            keys = [stem, *(f"{stem}-{number}" for number in range(2, len(taken) + 2))]
            self.initial["key"] = next(key for key in keys if key not in taken)

    def clean_key(self) -> str:
        key: str = self.instance.key or self.cleaned_data["key"]
        if other := self.siblings().filter(key=key).exclude(pk=self.instance.pk).first():
            raise forms.ValidationError(_("%(name)s already has this key.") % {"name": other})
        return key
