"""YAML in which every scalar is text or null, so that 0.1, 010, 07-01 and no stay as written."""

import re
from copy import deepcopy
from typing import Any, NamedTuple

import yaml

from tabular import limits
from tabular.decoding import decode_text
from tabular.messages import Message, Refused, message
from tabular.problems import at_line
from tabular.spelling import excerpt

_Parser = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NULLS = ("", "~", "null", "Null", "NULL")
_MERGE = "<<"
_FLOW_WIDTH = 72


def read_yaml(data: bytes) -> Any:
    """One document as dicts, lists, str and None. Each alias is a copy of its anchor."""
    limits.check_size(len(data), limits.YAML_BYTES)
    text = decode_text(data)
    if unprintable := yaml.reader.Reader.NON_PRINTABLE.search(text):
        line = text.count("\n", 0, unprintable.start()) + 1
        raise Refused(at_line(line, message("There is a control character.")))
    try:
        return _Builder(text).document()
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error) from None


def write_yaml(data: Any) -> str:
    """Dicts, lists, str, bool, int and None as readable YAML. `read_yaml` gives the same text."""
    return yaml.dump(data, Dumper=_Dumper, allow_unicode=True, sort_keys=False, width=1 << 30)


class _Anchor(NamedTuple):
    value: Any
    values: int
    characters: int
    height: int


class _Builder:
    """Builds from the parser's events, so that each limit is met before the memory is spent."""

    def __init__(self, text: str) -> None:
        self._events = yaml.parse(text, _Parser)
        self._anchors: dict[str, _Anchor] = {}
        self._values = self._characters = self._deepest = 0

    def document(self) -> Any:
        starts = (event for event in self._events if isinstance(event, yaml.DocumentStartEvent))
        if next(starts, None) is None:
            return None
        document = self._build(next(self._events), 1)
        if second := next(starts, None):
            raise _at(second, message("A second document starts here. Keep one in each file."))
        return document

    def _build(self, event: Any, depth: int) -> Any:
        if isinstance(event, yaml.AliasEvent):
            return self._expand(event, depth)
        if event.tag is not None:
            raise _at(
                event, message("Tags such as “{tag}” are not allowed.", tag=excerpt(event.tag))
            )
        values, characters, deepest = self._values, self._characters, self._deepest
        self._deepest = 0
        self._anchors.pop(event.anchor, None)
        self._spend(event, 1, len(getattr(event, "value", "")), depth)
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            value = None if not event.style and event.value in _NULLS else event.value
        elif isinstance(event, yaml.SequenceStartEvent):
            value = []
            while not isinstance(item := next(self._events), yaml.SequenceEndEvent):
                value.append(self._build(item, depth + 1))
        else:
            value = self._mapping(depth + 1, in_braces=bool(event.flow_style))
        if event.anchor:
            self._anchors[event.anchor] = _Anchor(
                value, self._values - values, self._characters - characters, self._deepest - depth
            )
        self._deepest = max(deepest, self._deepest)
        return value

    def _mapping(self, depth: int, in_braces: bool) -> dict[str, Any]:
        own: dict[str, Any] = {}
        merged: dict[str, Any] | None = None
        while not isinstance(event := next(self._events), yaml.MappingEndEvent):
            key = self._build(event, depth)
            _check_key(event, key)
            is_merge = key == _MERGE and not getattr(event, "style", None)
            if merged is not None if is_merge else key in own:
                raise _at(event, message("The key “{key}” appears twice.", key=excerpt(key)))
            value_event = next(self._events)
            value = self._build(value_event, depth)
            if in_braces and key[:3].isdigit() and value is None and _is_bare(value_event):
                raise _at(event, message("Inside braces, put a number like 1,234 in quotes."))
            if is_merge:
                merged = _merge(event, value)
            else:
                own[key] = value
        return (merged or {}) | own

    def _expand(self, event: yaml.AliasEvent, depth: int) -> Any:
        anchor = self._anchors.get(event.anchor or "")
        if anchor is None:
            cause = message(
                "The alias “*{name}” must come after the end of its anchor.",
                name=excerpt(event.anchor),
            )
            raise _at(event, cause)
        self._spend(event, anchor.values, anchor.characters, depth + anchor.height)
        return deepcopy(anchor.value)

    def _spend(self, event: yaml.Event, values: int, characters: int, depth: int) -> None:
        self._values += values
        self._characters += characters
        self._deepest = max(self._deepest, depth)
        if depth > limits.YAML_DEPTH:
            cause = message("The nesting is deeper than {limit} levels.", limit=limits.YAML_DEPTH)
            raise _at(event, cause)
        if self._values > limits.YAML_VALUES or self._characters > limits.YAML_CHARACTERS:
            raise _at(event, message("The document is too large once its aliases are expanded."))


def _is_bare(event: Any) -> bool:
    return isinstance(event, yaml.ScalarEvent) and not event.value


def _check_key(event: Any, key: Any) -> None:
    if not isinstance(key, str):
        raise _at(event, message("A key must be text."))
    if key.startswith("\u3000") and not getattr(event, "style", None):
        raise _at(event, message("Indent with half-width spaces, not full-width ones."))


def _merge(event: yaml.Event, value: Any) -> dict[str, Any]:
    merged: dict[str, Any] = {}
    for source in value if isinstance(value, list) else [value]:
        if not isinstance(source, dict):
            raise _at(event, message("“<<” takes a mapping or a list of mappings."))
        for key, item in source.items():
            merged.setdefault(key, item)
    return merged


def _at(event: yaml.Event, cause: Message) -> Refused:
    return Refused(at_line(event.start_mark.line + 1 if event.start_mark else 1, cause))


def _syntax_error(error: yaml.MarkedYAMLError) -> Refused:
    line = error.problem_mark.line + 1 if error.problem_mark else 1
    start = error.context_mark.line + 1 if error.context_mark else line
    cause = message(
        "This is not valid YAML ({problem}). Check the indentation, colons, quotes and brackets "
        "from line {start} on.",
        problem=error.problem,
        start=start,
    )
    return Refused(at_line(line, cause))


class _Dumper(yaml.SafeDumper):
    """Quotes only what `read_yaml` would otherwise take for null or a merge."""

    _depth = 0

    def resolve(self, kind: Any, value: Any, implicit: Any) -> Any:
        if kind is yaml.ScalarNode and value not in (*_NULLS, _MERGE):
            return self.DEFAULT_SCALAR_TAG
        return super().resolve(kind, value, implicit)  # type: ignore[no-untyped-call]

    def ignore_aliases(self, data: Any) -> bool:
        return True

    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, indentless=False)

    def text(self, value: str | int) -> yaml.Node:
        text = str(value).lower() if isinstance(value, bool) else str(value)
        style = "|" if "\n" in text else None
        if re.search("[\x85\u2028\u2029]", text):  # line breaks to YAML, which it would fold
            style = '"'
        elif text.startswith("\u3000") and not style:
            style = "'"
        return self.represent_scalar(self.DEFAULT_SCALAR_TAG, text, style)

    def mapping(self, value: dict[Any, Any]) -> yaml.Node:
        is_inner = self._depth > 0
        self._depth += 1
        flow = is_inner and _fits_on_a_line([*value, *value.values()])
        node = self.represent_mapping(self.DEFAULT_MAPPING_TAG, value, flow)
        self._depth -= 1
        return node

    def sequence(self, value: list[Any]) -> yaml.Node:
        return self.represent_sequence(self.DEFAULT_SEQUENCE_TAG, value, _fits_on_a_line(value))


def _fits_on_a_line(items: list[Any]) -> bool:
    if any(isinstance(item, dict | list) or "\n" in str(item) for item in items):
        return False
    return sum(len(str(item)) + 2 for item in items) <= _FLOW_WIDTH


_Dumper.add_representer(str, _Dumper.text)
_Dumper.add_representer(int, _Dumper.text)
_Dumper.add_representer(bool, _Dumper.text)
_Dumper.add_representer(dict, _Dumper.mapping)
_Dumper.add_representer(list, _Dumper.sequence)
