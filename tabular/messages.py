"""Sentences that are made in one place and shown, in the reader's language, in another."""

from collections.abc import Callable, Iterable, Mapping
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple


def gettext_noop(text: str) -> str:
    """Mark text for the translation catalogue without importing Django."""
    return text


class Message(NamedTuple):
    """An English template with `{name}` fields, and their values. A value may be a Message."""

    template: str
    values: Mapping[str, Any] = {}

    def render(self, translate: Callable[[str], str] = str) -> str:
        shown = {name: _show(value, translate) for name, value in self.values.items()}
        return translate(self.template).format_map(shown)

    def __str__(self) -> str:
        return self.render()

    def to_json(self) -> dict[str, Any]:
        values = {
            name: value.to_json() if isinstance(value, Message) else _show(value, str)
            for name, value in self.values.items()
        }
        return {"template": self.template, "values": values}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Message":
        values = {
            name: cls.from_json(value) if isinstance(value, dict) else value
            for name, value in stored["values"].items()
        }
        return cls(stored["template"], values)


def message(template: str, /, **values: Any) -> Message:
    """Build a Message. The translation catalogue collects the first argument of each call."""
    return tuple.__new__(Message, (template, values))  # a bill makes many, and this is quicker


def together(messages: Iterable[Message]) -> Message | None:
    """Several sentences as one message."""
    joined = None
    for each in messages:
        joined = message("{one} {other}", one=joined, other=each) if joined else each
    return joined


def _show(value: Any, translate: Callable[[str], str]) -> str:
    if isinstance(value, Message):
        return value.render(translate)
    if isinstance(value, Decimal):
        return f"{value:,f}"
    if isinstance(value, date):
        return value.isoformat()
    return str(value)


class Refused(ValueError):
    """Input that cannot be taken, with every cause that was found."""

    def __init__(self, *causes: Message) -> None:
        super().__init__(*causes)
        self.causes = causes

    def __str__(self) -> str:
        return "\n".join(map(str, self.causes))
