import pytest

from tariffs.documents.clauses import clauses_of
from tariffs.documents.starting_text import starting_text
from tariffs.documents.wording import parts_of

from .reading import SAMPLES, edited, revisions_in
from .test_nothing_goes_unsaid import CATALOGUE, EVERY_SETTING


def in_own_words(revision):
    clauses = {
        path.rpartition(".")[2]: {"text": starting_text(revision, path)}
        for path in parts_of(revision)
    }
    return edited(revision, {"clauses": clauses})


def texts(revision):
    return {clause.key.rpartition(".")[2]: clause.lines for clause in clauses_of(revision)}


@pytest.mark.parametrize("revision", [*EVERY_SETTING.values(), *CATALOGUE])
def test_left_as_it_is_it_prints_as_the_standard_wording_did(revision):
    assert texts(in_own_words(revision)) == texts(edited(revision, {"clauses": {}}))


@pytest.mark.parametrize(
    ("code", "changes"),
    [
        ("jcom-tokyo-home", {"contract_types.b.basic.by_ampere.10": 300, "tax.rate": "0.12"}),
        ("jcom-tokyo-home", {"contract_types.c.tiers.0.up_to": 150, "effective": "2023-04-15"}),
        ("enex-kansai", {"adjustments.fuel.cap": 40000, "adjustments.fuel.weights.lng": "0.5"}),
        ("eco-boiler", {"contract_types.standard.tables.1.basic": 21000}),
    ],
)
def test_its_figures_follow_later_changes(code, changes):
    revision = edited(revisions_in(SAMPLES, code)[1], {"clauses": {}, "transitional": []})
    assert texts(edited(in_own_words(revision), changes)) == texts(edited(revision, changes))
