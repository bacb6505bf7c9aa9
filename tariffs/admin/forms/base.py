import re
from collections.abc import Collection, Iterable, Mapping
from typing import Any, ClassVar

from django import forms
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from audit import trail
from audit.editing import EditForm
from foundation.language import say

from ... import rows
from ...models import Measure, Revision
from ...operations import drafts
from ...rating.validation import InvalidTariff, parse
from ...rating.values import Problem, Spec

# A comma between digits belongs to a number.
_BETWEEN_WORDS = re.compile(r"(?:[\s、]|[,，](?!\d{3}))+")


def split_words(text: str) -> list[str]:
    return [word for word in _BETWEEN_WORDS.split(text) if word]


def short_textarea(lines: int = 2) -> forms.Textarea:
    return forms.Textarea(attrs={"rows": lines})


def wide_input() -> forms.TextInput:
    return forms.TextInput(attrs={"class": "wide"})


def in_stored_order(chosen: Collection[str], stored: Iterable[str]) -> list[str]:
    """Check boxes come back in the page's order, which must not count as a change."""
    return list(dict.fromkeys([*(each for each in stored if each in chosen), *chosen]))


class CheckedForm(forms.ModelForm):  # type: ignore[type-arg]
    """Reads its fields as a tariff file's keys are read, and puts each problem on its field."""

    spec: type[Spec]
    paths: Mapping[str, str]  # each field's place in the specification
    word_lists: Collection[str] = ()  # fields that hold several words
    besides: ClassVar[rows.Document] = {}  # what the specification needs and the form lacks
    parsed: Any = None

    def document(self) -> rows.Document:
        document = dict(self.besides)
        for name, path in self.paths.items():
            value = self.cleaned_data.get(name)
            if value not in (None, "", []):
                rows.put(document, path, split_words(value) if name in self.word_lists else value)
        return document

    def clean(self) -> dict[str, Any]:
        super().clean()
        try:
            self.parsed = parse(self.spec, self.document())
        except InvalidTariff as invalid:
            self.add_problems(invalid.problems)
        else:
            self._respell(self.parsed.to_document())
        return self.cleaned_data

    def add_problems(self, problems: Iterable[Problem]) -> None:
        for place, cause in problems:
            path = ".".join(step for step in place if isinstance(step, str))
            names = [
                name
                for name, own in self.paths.items()
                if f"{own}.".startswith(f"{path}.") or path.startswith(f"{own}.")
            ]
            if not any(self.has_error(name) for name in names):
                shown = (name for name in names if name in self.fields)
                self.add_error(next(shown, None), say(cause))

    def _respell(self, document: rows.Document) -> None:
        """Keep text as a file's would be kept: 7月1日 as 07-01, and every line end as one."""
        for name, path in self.paths.items():
            value = rows.get(document, path)
            if value and isinstance(self.cleaned_data.get(name), str):
                self.cleaned_data[name] = " ".join(value) if isinstance(value, list) else value


class DraftForm(CheckedForm, EditForm):
    """One part of a draft. `state` is what that part says now, or None for a new one."""

    sections: tuple[tuple[Any, tuple[str, ...]], ...] = ()  # headings, and the fields under each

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
        placed = {name for _title, names in self.sections for name in names}
        first = [name for name in self.fields if name not in {*placed, *EditForm.base_fields}]
        groups = [
            {"title": title, "visible_fields": [self[n] for n in names if n in self.fields]}
            for title, names in (("", first), *self.sections)
        ]
        return [group for group in groups if group["visible_fields"]]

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


def label_from(title: str | None) -> str:
    """A specification's English title, as a form's label."""
    return str(capfirst(_(title))) if title else ""
