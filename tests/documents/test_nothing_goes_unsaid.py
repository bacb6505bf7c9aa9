"""Whatever one changes in a tariff, the comparison table shows it."""

import re
from decimal import Decimal
from pathlib import Path
from typing import Literal, get_args, get_origin

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tabular.yaml_documents import read_yaml
from tariffs.documents.notation import write
from tariffs.documents.wording import parts_of
from tariffs.rating.parameters import parameters
from tariffs.rating.revisions import Revision, Tariff
from tariffs.rating.validation import InvalidTariff, parse
from tariffs.rating.values import Spec

from .reading import SAMPLES, edited, marks, revisions_in

EVERY_SETTING = {
    name: parse(Revision, document, name)
    for name, document in read_yaml(
        Path(__file__).with_name("every_setting.yaml").read_bytes()
    ).items()
}
CATALOGUE = [
    revision
    for path in sorted(SAMPLES.glob("*.yaml"))
    for revision in revisions_in(SAMPLES, path.stem)
]


def leaves(value, path=(), fields=()):
    """Each single value, with its path and the fields that lead to it."""
    if isinstance(value, Spec):
        for name, field in type(value).model_fields.items():
            step = (*path, field.alias or name)
            yield from leaves(getattr(value, name), step, (*fields, (type(value), name)))
    elif isinstance(value, dict | tuple):
        for key, child in value.items() if isinstance(value, dict) else enumerate(value):
            yield from leaves(child, (*path, str(key)), fields)
    elif value is not None:
        yield ".".join(path), value, fields


def within(annotation):
    yield annotation
    for argument in get_args(annotation):
        yield from within(argument)


def fields_of(spec):
    for name, field in spec.model_fields.items():
        yield spec, name
        for inner in within(field.annotation):
            if isinstance(inner, type) and get_origin(inner) is None and issubclass(inner, Spec):
                yield from fields_of(inner)


def variants(revision, path, value, spec, name):
    """The revision with every other choice for that value, or else with one other value."""
    annotations = within(spec.model_fields[name].annotation)
    if choices := [
        c for each in annotations if get_origin(each) is Literal for c in get_args(each)
    ]:
        return [edited(revision, {path: each}) for each in choices if each != value]
    if isinstance(value, bool):
        others = [not value]
    elif isinstance(value, Decimal | int):
        others = [value + Decimal("0.001"), value - 1, value + 1]
    else:
        others = ["2025-02-03", "2025-02", "02-03", "11:00-12:30", "0.3"]
    for other in others:
        try:
            return [edited(revision, {path: other})]
        except InvalidTariff:
            continue
    raise AssertionError(f"No other value is known for {path}.")


def with_silent_clauses(revision):
    keys = [path.rpartition(".")[2] for path in parts_of(revision)]
    return edited(revision, {"clauses": {key: {"text": "別に定めます。"} for key in keys}})


def test_the_tariffs_below_set_every_setting():
    used = {
        field
        for revision in EVERY_SETTING.values()
        for _, _, fields in leaves(revision.tariff)
        for field in fields
    }
    assert set(fields_of(Tariff)) - used == set()


@pytest.mark.parametrize("commodity", EVERY_SETTING)
@pytest.mark.parametrize(
    "worded", [lambda same: same, with_silent_clauses], ids=["standard", "own"]
)
@pytest.mark.slow
def test_a_change_to_any_setting_is_underlined(commodity, worded):
    before = worded(EVERY_SETTING[commodity])
    unseen = [
        path
        for path, value, fields in leaves(before.tariff)
        for after in variants(before, path, value, *fields[-1])
        if not any(old or new for _, old, new in marks(before, after))
    ]
    # The introduction states the date, and a gas contract type may not set the other two.
    exempt = r"effective|contract_types\.(heating|lp)\.(band_rounding|minimum_covers|basic\.\w+)"
    # The terms print no code. A new one under the old name is a caution on the draft.
    exempt += r"|(transitional\.0\.)?adjustments\.[\w-]+\.(series|option)"
    assert [path for path in unseen if not re.fullmatch(exempt, path)] == []


@settings(max_examples=150)
@given(st.data())
def test_a_changed_figure_is_underlined_whole_on_both_sides(data):
    before = CATALOGUE[data.draw(st.integers(0, len(CATALOGUE) - 1))]
    figures = [leaf[:2] for leaf in leaves(before.tariff) if isinstance(leaf[1], Decimal)]
    path, value = data.draw(st.sampled_from(figures))
    step = data.draw(st.decimals(Decimal("0.001"), Decimal("0.5"), places=3))
    after = edited(before, {path: value + step})
    old, new = parameters(before), parameters(after)
    [name] = {
        each.path
        for alias, each in new.items()
        if each.value != old[alias].value and not alias.endswith("_with_tax")
    }
    rows = marks(before, after)
    assert any(write(old[name]) in text for _, texts, _ in rows for text in texts)
    assert any(write(new[name]) in text for _, _, texts in rows for text in texts)
