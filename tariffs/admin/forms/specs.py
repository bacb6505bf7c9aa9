"""Forms whose fields follow from a specification, so that a new key needs no code here."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from decimal import Decimal
from typing import Any, ClassVar, Literal, get_args, get_origin

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from foundation.language import say
from foundation.templatetags.yakkan import percent

from ... import rows
from ...documents.notation import share
from ...keys import Key, keys_of, unwrapped
from ...rating.validation import InvalidTariff, parse
from ...rating.values import Labels, Notation, OwnValue, Problem, Spec
from ...tables import Table, tables_of

# A comma between digits belongs to a number.
_BETWEEN_WORDS = re.compile(r"(?:[\s、]|[,，](?!\d{3}))+")
_SIGNED = re.compile(r"(.*[\s、])?[+＋]\s*[\d.．]")
_FIGURES = re.compile(r"-?[\d.]+%?( |$)")
_HELP: dict[Notation | None, str] = {
    Notation.SEN: gettext_noop("In yen, such as 19.88 or 14銭2厘; or contract.CODE."),
    Notation.YEN: gettext_noop("In yen."),
    Notation.DECIMAL_YEN: gettext_noop("In yen."),
    Notation.PERCENT: gettext_noop("With a percent sign, or as a fraction such as 0.05."),
}


def in_stored_order(chosen: Collection[str], stored: Iterable[str]) -> list[str]:
    """Check boxes come back in the page's order, which must not count as a change."""
    return list(dict.fromkeys([*(each for each in stored if each in chosen), *chosen]))


def label_from(title: str | None) -> str:
    """A specification's English title, as a form's label."""
    return str(capfirst(_(title))) if title else ""


class SpecForm(forms.BaseForm):
    """Reads its fields as a tariff file's keys are read, and puts each problem on its field."""

    spec: type[Spec]
    columns: ClassVar[dict[str, str]] = {}  # the place in the specification of each model field
    besides: ClassVar[rows.Document] = {}  # what the specification needs and the form lacks
    parsed: Any = None

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.paths = dict(self.columns)
        self.tables: dict[str, RowSet] = {}
        self._word_lists: list[str] = []
        self._defaults: dict[str, Any] = {}

    def generate(self, stored: rows.Document, is_offered: Callable[[str], bool]) -> None:
        tables = tables_of(self.spec)
        self.add_fields(
            (k for k in keys_of(self.spec) if k.path not in tables and is_offered(k.path)), stored
        )
        data = self.data if self.is_bound else None
        self.tables = {
            p: row_set(each, data, stored) for p, each in tables.items() if is_offered(p)
        }

    def add_fields(self, keys: Iterable[Key], stored: rows.Document) -> None:
        for key in keys:
            for path, field in self._fields_for(key, rows.get(stored, key.path)):
                self.fields[path], self.paths[path] = field, path

    def choices_for(self, key: Key, stored: Any) -> list[tuple[str, str]] | None:
        held = unwrapped(get_args(key.held)[0]) if get_origin(key.held) is tuple else key.held
        if get_origin(held) is Literal and (labels := key.note(Labels)):
            return [(value, _(labels.labels[value])) for value in get_args(held)]
        return None

    def _fields_for(self, key: Key, stored: Any) -> Iterator[tuple[str, forms.Field]]:
        if get_origin(key.held) is dict and (labels := key.note(Labels)):
            for name, title in labels.labels.items():
                label, figure = label_from(title), (stored or {}).get(name)
                yield (
                    f"{key.path}.{name}",
                    forms.CharField(label=label, initial=figure, required=False),
                )
            return
        default = None if key.info.is_required() else key.info.default
        field = self._field_for(key, default if stored is None else stored)
        self._defaults[key.path] = self._field_for(key, default).initial
        is_one_of_two = len(key.parents) > 1 or key.path.startswith("block.")
        titles = [*(each.title for each in key.parents[-1:] if is_one_of_two), key.info.title]
        field.label = capfirst(": ".join(_(title) for title in titles if title))
        field.required = key.info.is_required() and not key.parents
        field.help_text = _(key.info.description) if key.info.description else field.help_text
        yield key.path, field

    def _field_for(self, key: Key, value: Any) -> forms.Field:
        several, choices = get_origin(key.held) is tuple, self.choices_for(key, value)
        if several and choices is not None:
            boxes = forms.CheckboxSelectMultiple
            return forms.MultipleChoiceField(choices=choices, initial=value, widget=boxes)
        if choices is not None:
            unset = [("", "")] if key.info.is_required() or key.info.default is None else []
            return forms.ChoiceField(choices=[*unset, *choices], initial=value)
        if key.held is bool:
            return forms.BooleanField(initial=value)
        notation = key.note(Notation)
        values = value or () if several else [] if value is None else [value]
        field = forms.CharField(initial=" ".join(_spelled(each, notation) for each in values))
        help_text = (
            gettext_noop("One for each, with spaces between.") if several else _HELP.get(notation)
        )
        field.help_text = _(help_text) if help_text else ""
        if several:
            self._word_lists.append(key.path)
        if several or key.path == "name":
            field.widget.attrs["class"] = "wide"
        return field

    def document(self) -> rows.Document:
        document = dict(self.besides)
        for name, path in self.paths.items():
            value = self.cleaned_data.get(name)
            if value in (None, "", []) or value == self._defaults.get(name):
                continue
            if name in self._word_lists:
                value = [word for word in _BETWEEN_WORDS.split(value) if word]
            elif isinstance(value, list):
                value = in_stored_order(value, self.fields[name].initial or ())
            rows.put(document, path, value)
        for each in self.tables.values():
            if entered := each.entered():
                each.table.write(document, entered)
        return document

    def is_valid(self) -> bool:
        return all([super().is_valid(), *(each.is_valid() for each in self.tables.values())])

    def clean(self) -> dict[str, Any]:
        super().clean()
        for name in self.cleaned_data.keys() & self.paths.keys() - self.columns.keys():
            self._question_a_rise(name)
        try:
            self.parsed = parse(self.spec, self.document())
        except InvalidTariff as invalid:
            self.add_problems(invalid.problems)
        else:
            self._respell(self.parsed.to_document())
        return self.cleaned_data

    def _question_a_rise(self, name: str) -> None:
        """+1.20 reads as 1.2, which is hardly what someone means who types it over 19.88."""
        typed, shown = str(self.cleaned_data[name]), str(self[name].initial)
        if _SIGNED.match(typed) and _FIGURES.match(shown):
            cause = _(
                "Is %(typed)s a rise from %(shown)s? Type the new figure itself, with no plus sign."
            )
            self.add_error(name, cause % {"typed": typed, "shown": shown})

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
        """Keep a model's text as a file's would be kept, with every line end as one."""
        for name, path in self.columns.items():
            if (value := rows.get(document, path)) and isinstance(self.cleaned_data.get(name), str):
                self.cleaned_data[name] = value


def _spelled(value: Any, notation: Notation | None) -> str:
    if str(value).startswith(OwnValue.PREFIX):
        return str(value)
    if notation in (Notation.PERCENT, Notation.SHARE):
        return percent(value) if notation == Notation.PERCENT else share(value)
    return f"{value:f}" if isinstance(value, Decimal) else str(value)


class RowForm(SpecForm, forms.Form):
    def __init__(self, *args: Any, table: Table, initial: Any = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs | {"empty_permitted": True})  # an emptied row is removed
        self.spec = table.spec
        self.add_fields(table.columns, initial or {})
        for name, field in self.fields.items():
            field.help_text = ""
            if name in ("band", "season"):  # desk.js offers the names that are on the page
                field.widget.attrs["list"] = f"{name}s-names"

    def has_changed(self) -> bool:
        return any(self[name].data not in (None, "", self._defaults[name]) for name in self.paths)


class RowSet(forms.BaseFormSet):  # type: ignore[type-arg]
    """Saved as a whole and not row by row, so that a page opened earlier still makes sense."""

    table: Table
    stored: list[rows.Document]

    def add_fields(self, form: Any, index: int | None) -> None:
        super().add_fields(form, index)
        for field in form.fields.values():
            field.widget.attrs["aria-label"] = field.label

    def filled_forms(self) -> list[Any]:
        filled = (each for each in self.forms if each.is_valid() and each.parsed)
        return [each for each in filled if not each.cleaned_data.get("DELETE")]

    def clean(self) -> None:
        name, earlier = self.table.unique, set()
        for form in self.filled_forms() if name else ():
            if (value := getattr(form.parsed, name)) in earlier:
                form.add_error(name, _("Another row has this already."))
            earlier.add(value)

    def is_valid(self) -> bool:
        kept = (form for form in self.forms if not getattr(form, "cleaned_data", {}).get("DELETE"))
        return super().is_valid() and not any(form.errors for form in kept)

    def entered(self) -> list[rows.Document]:
        self.is_valid()
        filled = self.filled_forms()
        if self.can_order:  # a new row goes before the old one that has its number
            last, old = len(self.forms) + 1, self.initial_forms
            filled.sort(key=lambda form: (form.cleaned_data["ORDER"] or last, form in old))
        entered = [form.parsed.to_document() for form in filled]
        return entered if entered == self.stored else self.table.in_order(entered)


def row_set(table: Table, data: Any, document: rows.Document) -> RowSet:
    is_ordered = type(table) is Table and not table.has_limits
    factory: Any = forms.formset_factory(RowForm, RowSet, can_delete=True, can_order=is_ordered)
    stored = table.read(document)
    made: RowSet = factory(data, prefix=table.path, initial=stored, form_kwargs={"table": table})
    made.table, made.stored = table, stored
    return made
