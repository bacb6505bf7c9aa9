"""The figures that each published notice changes, adds and deletes."""

import pytest

from tariffs.documents.rows import rows_between
from tests.paths import EXAMPLES

from .reading import SAMPLES, figures, revisions_in, underlined

TOKYO = {
    "変更": (
        {"0.1970", "0.4435", "0.2512", "44,200円", "23銭2厘"},
        {"0.0000", "0.3780", "54,000円", "14銭2厘"},
    ),
    "追加": (set(), {"21円36銭"}),
}
KANSAI = {
    "変更": (
        {"0.0140", "0.3483", "0.7227", "27,100円", "2円47銭5厘", "16銭5厘"},
        {"0.0381", "0.1488", "0.8225", "67,600円", "3円79銭5厘", "25銭3厘"},
    ),
    "追加": (set(), {"25円54銭"}),
}
CHUGOKU = {"変更": ({"39,000円"}, set()), "削除": ({"39,000円", "26,000円"}, set())}
# The notice names its figures X and Y, as the sample does; standard wording writes them out.
# Its table has merged cells, so that is shown whole, as changed.
ENEX = {"変更": (set(), {"38,300円"}), "追加": (set(), set())}
ENEX_WRITTEN_OUT = {"変更": (set(), {"38,300円"}), "追加": (set(), {"38,300円", "25,500円"})}
GAS = {
    "変更": (
        {"0.046円", "56,190円", "5,400.00円", "100.8180円", "93.35円"}
        | {"21,600.00円", "96.7680円", "89.60円"},
        {"0.083円", "53,430円", "5,500.00円", "100.2210円", "91.11円"}
        | {"22,000.00円", "96.0960円", "87.36円"},
    ),
    "追加": (
        set(),
        {"5,400.00円", "5,000円", "98.3988円", "91.11円"}
        | {"21,600.00円", "20,000円", "94.3488円", "87.36円"}
        | {"1円"},  # the unit to which tax is cut
    ),
}
SHARED = {
    "jcom-tokyo-home": TOKYO,
    "jcom-kansai-home": KANSAI,
    "jcom-chugoku-home": CHUGOKU,
    "eco-boiler": GAS,
}
NOTICES = [
    *((folder, *notice) for folder in (SAMPLES, EXAMPLES) for notice in SHARED.items()),
    (SAMPLES, "jcom-tokyo-common", TOKYO),
    (SAMPLES, "jcom-kansai-common", KANSAI),
    (SAMPLES, "jcom-chugoku-common", CHUGOKU),
    (SAMPLES, "enex-kansai", ENEX),
    (EXAMPLES, "enex-kansai", ENEX_WRITTEN_OUT),
]


@pytest.mark.parametrize(
    ("folder", "code", "expected"), NOTICES, ids=[f"{f.name}/{code}" for f, code, _ in NOTICES]
)
def test_a_notice_is_regenerated_with_its_figures(folder, code, expected):
    found = {}
    for row in rows_between(*revisions_in(folder, code)):
        before, after = found.setdefault(row.change, (set(), set()))
        before |= figures(underlined(row.before))
        after |= figures(underlined(row.after))
    assert found == expected


@pytest.mark.parametrize(
    ("code", "number"),
    [("tokyo-home", 19), ("tokyo-common", 10), ("kansai-home", 16), ("kansai-common", 11)],
)
def test_the_new_clause_has_each_documents_own_number(code, number):
    rows = rows_between(*revisions_in(SAMPLES, f"jcom-{code}"))
    added = [str(row.after[0]) for row in rows if row.change == "追加"]
    assert added == [f"別表{number}（電源調達調整）"]


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.yaml")), ids=lambda path: path.stem)
def test_a_sample_prices_as_its_example_does(path):
    pairs = zip(revisions_in(EXAMPLES, path.stem), revisions_in(SAMPLES, path.stem), strict=True)
    for example, sample in pairs:
        for name in ("effective", "changeover", "tax", "proration", "transitional"):
            assert getattr(sample, name) == getattr(example, name)
        for key, table in example.contract_types.items():
            assert sample.contract_types[key] == table
            assert _adjustments(sample, key) == _adjustments(example, key)


def _adjustments(revision, contract_type):
    covering = (each for _, each in revision.ordered_adjustments() if each.covers(contract_type))
    return [each.model_dump(exclude={"only"}) for each in covering]


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("*.yaml")), ids=lambda path: path.stem)
def test_a_sample_says_what_it_assumes(path):
    assert all(revision.assumed for revision in revisions_in(SAMPLES, path.stem))
