"""The differences as JSON and as a table, in pieces."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

from django.utils.translation import gettext_lazy as _

from foundation.language import say
from tabular.messages import Message
from tabular.writing import csv_chunks
from tariffs.rating.months import month_text

from .comparing import Comparison
from .findings import SIDES, Finding, describe

_HEADINGS = {
    "contract": _("contract number"),
    "ours": _("our total"),
    "theirs": _("their total"),
    "difference": _("theirs less ours"),
    "cause": _("code"),
    "message": _("likely cause"),
    "from": _("our first day"),
    "to": _("our last day"),
    "quantity": _("our quantity"),
    "their_from": _("their first day"),
    "their_to": _("their last day"),
    "their_quantity": _("their quantity"),
    "row": _("row of the file"),
}


def record(each: Finding) -> dict[str, Any]:
    said = describe(each.cause, each.detail)
    if each.reason:
        said = f"{said}: {say(Message.from_json(each.reason))}"
    values = (
        *(each.contract, each.ours, each.theirs, each.difference, each.cause, said),
        *(each.start_date, each.end_date, each.quantity),
        *(each.their_start, each.their_end, each.their_quantity, each.row),
    )
    return dict(zip(_HEADINGS, values, strict=True)) | {"detail": each.detail}


def as_csv(findings: Iterable[Finding], *, in_words: bool = False) -> Iterator[str]:
    """`in_words` heads it in the reader's language, and not with the names of the JSON."""
    header = list(map(str, _HEADINGS.values() if in_words else _HEADINGS))
    return csv_chunks(header, ([row[name] for name in _HEADINGS] for row in map(record, findings)))


def as_json(comparison: Comparison) -> Iterator[str]:
    """One object."""
    summary = comparison.summary
    groups = [each._asdict() for each in summary.groups]
    head = {"month": month_text(comparison.month), **summary._asdict(), "groups": groups}
    yield json.dumps(head, ensure_ascii=False).removesuffix("}")
    for side in SIDES:
        yield f', "{side}": ['
        own = (e for g in summary.groups if g.side == side for e in comparison.findings(g))
        for index, finding in enumerate(own):
            yield ", " * bool(index) + json.dumps(record(finding), ensure_ascii=False)
        yield "]"
    yield "}\n"
