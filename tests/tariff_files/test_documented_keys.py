"""docs/tariff-file.md against the specifications."""

import re
from typing import Literal, get_args, get_origin

import pytest

from tariffs.files import read_tariff_file
from tariffs.rating.adjustments import Adjustment
from tests.paths import ROOT

from .keys import SPECS, keys_of

PAGE = (ROOT / "docs/tariff-file.md").read_text("utf-8")
SECTIONS = dict(re.findall(r"^#{2,} (.*)\n((?:(?!#).*\n)*)", PAGE, re.MULTILINE))
DOCUMENTED_UNDER = {
    "The document": "Header NamedArea",
    "Provider": "Provider",
    "Revision": "Revision Changeover Tax Roundings LatePayment ValueDefinition",
    "Proration": "Proration",
    "`discount`, `tier_discount`": "RateStep",
    "Transitional measure": "Transitional Span",
    "Clause": "Clause",
    "Layout": "Layout",
    "Contract type": "ContractType Season Block Tier",
    "Basic charge": "Basic FirstPart SizeStep",
    "Time band": "Band",
    "Gas table": "GasTable",
}


def section_of(spec):
    if issubclass(spec, Adjustment):
        [kind] = choices_in(spec.model_fields["kind"].annotation)
        [heading] = [each for each in SECTIONS if f"`{kind}`" in each]
        return heading + SECTIONS["Adjustment"] + SECTIONS[heading]
    [heading] = [each for each, names in DOCUMENTED_UNDER.items() if spec.__name__ in names.split()]
    return SECTIONS[heading]


def choices_in(annotation):
    if get_origin(annotation) is Literal:
        return set(get_args(annotation))
    return {choice for each in get_args(annotation) for choice in choices_in(each)}


@pytest.mark.parametrize("spec", sorted(SPECS, key=str), ids=lambda spec: spec.__name__)
def test_every_key_and_choice_is_documented_in_its_section(spec):
    choices = {c for field in spec.model_fields.values() for c in choices_in(field.annotation)}
    assert (keys_of(spec) | choices) - set(re.findall(r"`(\w+)`", section_of(spec))) == set()


def test_the_tables_name_no_key_that_does_not_exist():
    first_cells = "".join(re.findall(r"^\|([^|]*)\|", PAGE, re.MULTILINE))
    known = {"revisions", *(key for spec in SPECS for key in keys_of(spec))}
    assert set(re.findall(r"`(\w+)`", first_cells)) - known == set()


def test_the_example_loads():
    [example] = re.findall(r"```yaml\n(.*?)```", PAGE, re.DOTALL)
    revisions = read_tariff_file(example.encode()).revisions
    assert [str(each.adjustments["procurement"].price) for each in revisions] == ["2.5", "1.8"]
