"""Events in the reader's language, for a page or a table."""

import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from difflib import SequenceMatcher
from typing import Any, NamedTuple

from django.apps import apps
from django.db import models
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from .models import Event
from .trail import WORD_SEPARATOR, Change

_LEFT_OUT = "…"
# What a spreadsheet holds exactly. A longer one, or one with a leading zero, is an identifier.
_AMOUNT = re.compile(r"-?(0|[1-9][0-9,]{0,14})(\.[0-9]{1,6})?")


class Described(NamedTuple):
    label: str
    old: str | None
    new: str | None

    def shortened(self) -> "Described":
        """Of a text of many lines, only those that differ."""
        if not (self.old and self.new and "\n" in self.old and "\n" in self.new):
            return self
        old, new = self.old.split("\n"), self.new.split("\n")
        gone, put = [], []
        for tag, start, end, new_start, new_end in SequenceMatcher(None, old, new).get_opcodes():
            gone += [_LEFT_OUT] if tag == "equal" else old[start:end]
            put += [_LEFT_OUT] if tag == "equal" else new[new_start:new_end]
        return Described(self.label, "\n".join(gone), "\n".join(put))


def describe(change: Change, kind: str = "") -> Described:
    """The trail stores a choice's code. With the event's `kind`, it is shown by name."""
    notation = change.get("notation")
    names = {} if notation else _choices(kind, change["field"])
    old, new = (
        names.get(value or "") or _shown(value, notation)
        for value in (change["old"], change["new"])
    )
    return Described(describe_label(change["label"]), old, new)


def label_of(event: Event) -> str:
    """A command writes a label in English. A model's `named_by_choice` says which words to mend."""
    field = getattr(_model(event.kind), "named_by_choice", "")
    with translation.override(None):
        written = _choices(event.kind, field)
    for code in sorted(written, key=lambda each: -len(written[each])):
        before, found, after = f" {event.label} ".rpartition(f" {written[code]} ")
        if found:
            return f"{before} {_choices(event.kind, field)[code]} {after}".strip()
    return event.label


def _model(kind: str) -> Any:
    try:
        return apps.get_model(kind)
    except (LookupError, ValueError):  # the trail outlives models too
        return None


def _choices(kind: str, name: str) -> dict[str, str]:
    fields = model._meta.concrete_fields if (model := _model(kind)) else ()
    field = next((each for each in fields if each.name == name), None)
    if isinstance(field, models.BooleanField):
        return {"True": _("yes"), "False": _("no")}
    return {str(code): str(label) for code, label in field.flatchoices} if field else {}


def describe_label(steps: Sequence[str]) -> str:
    return " › ".join(_(step) for step in steps)


def _shown(value: str | None, notation: str | None) -> str | None:
    if value is None or notation is None:
        return value
    if notation == "words":
        return WORD_SEPARATOR.join(_(word) for word in value.split(WORD_SEPARATOR))
    numbers = [Decimal(each) for each in value.split()]
    if notation == "rate":
        return " ".join(f"{(rate * 100).normalize():f}%" for rate in numbers)
    return " ".join(f"{number:,f}" for number in numbers)


def kind_name(kind: str) -> str:
    """A model's `name_in_trail` tells it from another whose forms call it the same."""
    model = _model(kind)
    return str(getattr(model, "name_in_trail", model._meta.verbose_name)) if model else kind


def table_header() -> list[str]:
    event = [_("number"), _("when"), _("who"), _("through"), _("action"), _("kind"), _("what")]
    return [*event, _("clause or figure"), _("before"), _("after"), _("reason"), _("request")]


def table_rows(events: Iterable[Event]) -> Iterator[list[object]]:
    """A row for each change, and one for an event that changed no figure."""
    for event in events:
        heading = [
            event.pk,
            f"{timezone.localtime(event.at):%Y-%m-%d %H:%M:%S}",
            event.actor,
            event.get_channel_display(),
            event.get_action_display(),
            kind_name(event.kind),
            label_of(event),
        ]
        changes = [describe(each, event.kind) for each in event.changes]
        for label, old, new in changes or [Described("", None, None)]:
            yield [*heading, label, _cell(old), _cell(new), event.reason, event.request_id]


def _cell(value: str | None) -> Decimal | str | None:
    return Decimal(value.replace(",", "")) if value and _AMOUNT.fullmatch(value) else value
