from datetime import date

import pytest
from django.core.management import CommandError

from audit.models import Action, Event
from tariffs.files import read_tariff_file
from tariffs.models import Provider, Revision, Terms
from tariffs.queries.rate_book import RateBook
from tariffs.queries.revisions import content
from tests.paths import EXAMPLES

pytestmark = pytest.mark.django_db

TOKYO = (EXAMPLES / "jcom-tokyo-home.yaml").read_text("utf-8")
ENEX = (EXAMPLES / "enex-kansai.yaml").read_text("utf-8")


@pytest.fixture
def load(command, tmp_path):
    def run(*texts, publish=True):
        paths = [tmp_path / f"file{number}.yaml" for number in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_bytes(text if isinstance(text, bytes) else text.encode())
        report = command("load_tariffs", *paths, *["--publish"] * publish)
        return [line.partition(": ")[2] for line in report.splitlines()]

    return run


def statuses():
    return list(Revision.objects.order_by("id").values_list("status", flat=True))


def test_a_file_loads_as_drafts_which_can_be_changed_and_then_published(load):
    assert load(TOKYO, publish=False) == ["draft", "draft"]
    assert load(TOKYO, publish=False) == ["unchanged", "unchanged"]
    assert load(TOKYO.replace("21.36", "21.37"), publish=False) == ["unchanged", "draft"]
    assert statuses() == ["draft", "draft"]
    assert load(TOKYO) == ["published", "published"]
    assert str(content(Revision.objects.first()).adjustments["procurement"].price) == "21.36"


def test_the_trail_says_that_a_file_was_published_without_approval(load):
    load(ENEX)
    events = Event.objects.filter(action=Action.PUBLISHED_UNAPPROVED)
    assert [event.reason[:19] for event in events] == ["file0.yaml (SHA-256"] * 2


def test_other_spellings_of_the_same_figures_change_nothing(load):
    load(TOKYO)
    events = Event.objects.count()
    respelled = TOKYO.replace("0.142", "14銭2厘").replace("54000", '"54,000.0"')
    assert load(respelled.replace("2023-04-01", '"2023-04-01"')) == ["unchanged", "unchanged"]
    assert Event.objects.count() == events


def test_a_changed_published_revision_becomes_a_correction_that_wins(load):
    load(TOKYO)
    corrected = TOKYO.replace("21.36", "21.63")
    assert load(corrected, publish=False) == ["unchanged", "draft correction"]
    assert load(corrected) == ["unchanged", "published as a correction"]
    assert statuses() == ["published", "superseded", "published"]
    (sheet,) = RateBook().sheets_for(Terms.objects.get().pk, date(2023, 6, 1))
    assert str(sheet.tariff.adjustments["procurement"].price) == "21.63"
    assert Revision.objects.get(pk=sheet.revision_id).supersedes.status == "superseded"


def test_a_corrected_figure_carries_over_to_the_files_later_revisions(load):
    load(TOKYO)
    assert load(TOKYO.replace("19.88", "19.89")) == ["published as a correction"] * 2


def test_an_omitted_revision_is_left_alone_but_pointed_out_if_it_holds_the_old_figure(
    load, command
):
    load(TOKYO)
    first_only = TOKYO.partition("  - effective: 2023-04-01")[0].replace("235.84", "235.85")
    assert load(first_only) == ["published as a correction"]
    assert statuses() == ["superseded", "published", "published"]
    assert "2023-04-01 of jcom-tokyo-home still holds" in command.stderr


@pytest.mark.parametrize(
    "data",
    [
        pytest.param(TOKYO.encode("utf-8-sig"), id="byte-order mark"),
        pytest.param(TOKYO.encode("utf-16"), id="UTF-16"),
        pytest.param(TOKYO.replace("\n", "\r\n").encode(), id="CRLF"),
        pytest.param(TOKYO.replace("\n", "\r\n").encode("cp932"), id="CP932"),
    ],
)
def test_a_file_saved_on_windows_is_the_same_file(load, data):
    load(data)
    assert load(TOKYO) == ["unchanged", "unchanged"]
    assert Terms.objects.get().name.endswith("契約約款（東京電力エリア）")


def test_one_bad_file_stops_them_all(load):
    with pytest.raises(
        CommandError, match=r"file1.yaml: revisions.2.adjustments.fuel.kap: Unknown"
    ):
        load(TOKYO, ENEX.replace("cap:", "kap:"))
    assert not any(model.objects.exists() for model in (Terms, Provider, Event))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (ENEX.replace("area: kansai", "area: kinki"), "There is no area “kinki”"),
        (ENEX.replace("terms: enex-kansai", "terms: eco-boiler"), "commodity .* cannot change"),
        ("", "Keys with values are expected"),
        ("terms: [", "not valid YAML"),
        (b"PK\x03\x04\x00\x00\xff\xfe", "file0.yaml: "),
    ],
    ids=["area", "commodity", "empty", "syntax", "binary"],
)
def test_a_refused_file_changes_nothing(load, text, cause):
    load((EXAMPLES / "eco-boiler.yaml").read_bytes())
    events = Event.objects.count()
    with pytest.raises(CommandError, match=cause):
        load(text)
    assert Event.objects.count() == events


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["load_tariffs", EXAMPLES / "enex-kansai.yaml", "absent.yaml"], "absent.yaml: No such"),
        (["load_tariffs", EXAMPLES], "Is a directory"),
        (["dump_tariffs", "absent"], "no terms “absent”"),
        (["unit_prices", "2023-06", "--terms", "absent"], "no terms “absent”"),
        (["unit_prices", "2023-06", "2023-05"], "The end is before the start"),
        (["unit_prices", "2023-13"], "2023-13"),
    ],
)
def test_a_refused_command_names_its_cause(command, words, cause):
    with pytest.raises(CommandError, match=cause) as refusal:
        command(*words)
    assert refusal.value.returncode == 1
    assert not Terms.objects.exists()


def test_what_a_revision_does_not_restate_carries_over():
    _, second = read_tariff_file((EXAMPLES / "jcom-chugoku-home.yaml").read_bytes()).revisions
    assert set(second.adjustments) == {"fuel", "subsidy", "levy"}  # null removed the capped one
    assert second.adjustments["fuel"].base_price == 26000  # merged from the anchor
    assert set(second.contract_types) == {"a", "b", "all-electric"}

    gas = (EXAMPLES / "eco-boiler.yaml").read_text("utf-8")
    gas += "    source: Sample\n    changeover: {by: days}\n  - effective: 2020-04-01\n"
    first, second, third = read_tariff_file(gas.encode()).revisions
    assert (third.tax, third.assumed) == (second.tax, first.assumed)
    assert (third.reason, third.source, third.transitional) == ("", "", ())
    assert third.changeover.by == "billing_month"


def test_an_entry_is_replaced_whole():
    fuel = "fuel: {kind: fuel, weights: {lng: 1}, base_price: 1, base_unit_price: 1}"
    chugoku = (EXAMPLES / "jcom-chugoku-home.yaml").read_text("utf-8")
    later = f"  - {{effective: 2024-04-01, contract_types: {{a: null}}, adjustments: {{{fuel}}}}}"
    restated = read_tariff_file((chugoku + later).encode()).revisions[-1].adjustments["fuel"]
    assert (restated.only, restated.block_base_unit_price) == ((), None)
