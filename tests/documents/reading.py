"""Reads tariffs and comparison tables as the tests need them."""

import re

from tariffs.documents.rows import rows_between
from tariffs.files import read_tariff_file
from tariffs.rating.revisions import Revision
from tariffs.rating.validation import parse
from tests.paths import ROOT

SAMPLES = ROOT / "samples/data/tariffs"


def revisions_in(folder, code):
    return read_tariff_file((folder / f"{code}.yaml").read_bytes()).revisions


def edited(revision, changes):
    """The revision with new values at dotted paths. None removes a key; lists count from 0."""
    document = revision.model_dump(mode="json")
    for path, value in changes.items():
        *parents, last = path.split(".")
        holder = document
        for step in parents:
            holder = holder[int(step) if isinstance(holder, list) else step]
        if value is None:
            del holder[last]
        else:
            holder[int(last) if isinstance(holder, list) else last] = value
    return parse(Revision, document, "gas" if revision.is_gas else "electricity")


def underlined(lines):
    return [run.text for line in lines for cell in line.cells for run in cell if run.underlined]


def marks(before, after):
    """Each row of the table, as its label and what is underlined before and after."""
    rows = rows_between(before, after)
    return [(row.change, underlined(row.before), underlined(row.after)) for row in rows]


def figures(texts):
    """Sums of money and weights, whole."""
    pattern = r"(?:\d[\d,.]*[円銭厘])+|\d\.\d{4}"
    return {figure for text in texts for figure in re.findall(pattern, text)}
