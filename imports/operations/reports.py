"""A report as plain data, to be stored and later shown in any language."""

from collections.abc import Iterable
from dataclasses import asdict
from decimal import Decimal
from typing import Any

from tabular import limits
from tabular.columns import Column
from tabular.messages import Message
from tabular.problems import WrongRows

from ..kinds.base import Kind, ignore
from .files import Report


def as_json(kind: Kind, report: Report) -> dict[str, Any]:
    stored: dict[str, Any] = {
        "tally": asdict(report.tally),
        "notes": _messages(report.notes),
        "warnings": _messages(report.warnings[: limits.WARNINGS]),
        "more_warnings": max(0, len(report.warnings) - limits.WARNINGS),
        "changes": [
            {"label": each.label, "kind": each.kind, "changes": each.changes}
            for each in report.changes
        ],
        **_first_rows(kind, report),
    }
    if isinstance(report.refusal, WrongRows):
        problems = report.refusal.problems
        stored["problems"] = [each._asdict() | {"cause": each.cause.to_json()} for each in problems]
        stored["wrong"] = len({each.row for each in problems})
        stored["stopped"] = len(problems) >= limits.PROBLEMS
    elif report.refusal:
        stored["causes"] = _messages(report.refusal.causes)
    return stored


def _messages(messages: Iterable[Message]) -> list[dict[str, Any]]:
    return [each.to_json() for each in messages]


def _first_rows(kind: Kind, report: Report) -> dict[str, Any]:
    """As they were understood, so that a person can see a misread date or number."""
    if not (table := report.table):
        return {}
    shown = [
        (place, column)
        for place, column in enumerate(table.layout)
        if column.name in table.found and column.parser is not ignore
    ]
    return {
        "headings": [table.heading(column.name) for _, column in shown],
        "rows": [
            [number, [_text(kind, column, values[place]) for place, column in shown]]
            for number, values in report.first_rows
        ],
    }


def _text(kind: Kind, column: Column, value: object) -> str:
    if value is None:
        return ""
    if notation := kind.notations.get(column.parser):
        value = notation(value)
    return f"{value:,f}" if isinstance(value, Decimal) else str(value)
