import pytest

from tabular.yaml_documents import write_yaml
from tariffs.files import read_tariff_file, write_tariff_file
from tariffs.models import Revision, Terms
from tariffs.operations import drafts
from tariffs.rating.values import Spec
from tests.paths import EXAMPLES

from .generated import generated_file
from .keys import SPECS, keys_of

SEEDS = range(6)


def generated(seed):
    return write_yaml(generated_file(seed)).encode()


def keys_set(value):
    if isinstance(value, Spec):
        yield from (
            (type(value), key) for key in value.to_document() if key in keys_of(type(value))
        )
        value = dict(value)
    if isinstance(value, dict | tuple | list):
        for each in value.values() if isinstance(value, dict) else value:
            yield from keys_set(each)


def test_the_generated_files_use_every_key():
    used = {key for seed in SEEDS for key in keys_set(read_tariff_file(generated(seed)))}
    used |= {(spec, key) for spec in SPECS for owner, key in used if issubclass(owner, spec)}
    assert {(spec, key) for spec in SPECS for key in keys_of(spec)} - used == set()


@pytest.mark.parametrize("seed", range(20))
def test_a_written_file_reads_back_the_same(seed):
    file = read_tariff_file(generated(seed))
    assert read_tariff_file(write_tariff_file(file).encode()).revisions == file.revisions


@pytest.mark.parametrize(
    "data",
    [
        *(pytest.param(generated(seed), id=f"seed {seed}") for seed in SEEDS),
        *(pytest.param(path.read_bytes(), id=path.stem) for path in sorted(EXAMPLES.iterdir())),
    ],
)
@pytest.mark.slow
def test_dump_then_load_changes_nothing(db, command, tmp_path, data):
    path, file = tmp_path / "terms.yaml", read_tariff_file(data)
    path.write_bytes(data)
    command("load_tariffs", path, "--publish")
    dumped = command("dump_tariffs", file.header.terms)
    assert read_tariff_file(dumped.encode()) == file

    path.write_text(dumped, "utf-8")
    report = command("load_tariffs", path, "--publish")
    assert report.count(": unchanged") == len(file.revisions) == Revision.objects.count()


def test_a_dump_prints_what_is_published_unless_asked_for_drafts(db, command, tmp_path):
    original = EXAMPLES / "enex-kansai.yaml"
    command("load_tariffs", original, "--publish")
    path = tmp_path / "terms.yaml"
    path.write_text(original.read_text("utf-8").replace("38300", "38400"), "utf-8")
    command("load_tariffs", path)
    assert "cap: 38300" in command("dump_tariffs", "enex-kansai")
    assert "2017-11-01 has a draft" in command.stderr
    assert "cap: 38400" in command("dump_tariffs", "enex-kansai", "--drafts")


def test_an_unfinished_draft_does_not_stop_a_dump(db, command):
    command("load_tariffs", EXAMPLES / "enex-kansai.yaml", "--publish")
    before = command("dump_tariffs", "enex-kansai")
    unfinished = {"effective": "2030-04-01", "tax": {"rate": "0.1", "prices": "included"}}
    drafts.create(Terms.objects.get(), unfinished, base={})
    assert command("dump_tariffs", "enex-kansai") == before
    assert "2030-04-01 is unfinished" in command.stderr
