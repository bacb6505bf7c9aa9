"""Files that come late, twice, out of order and in parts, through to their bills."""

from decimal import Decimal

import pytest
from django.core.management import CommandError

from customers.half_hours import unpack
from customers.models import IntervalDay, Reading
from foundation import locks
from foundation.actors import Actor, Channel, acting_as
from imports.operations import import_file
from tabular.messages import Refused
from tariffs.models import Provider
from tests.imports.grid import POINT, STRANGER, document, name, no_data, record, zipped
from tests.office import JUNE_TOTAL, contract, paid, reading
from tests.replaying import build_once

OTHER = contract("B")["supply_point"]
FILE = name()
TOKYO, CHIBA = "jcom-tokyo", "jcom-chiba"
MOVE = (contract("A", end="2023-05-24"), contract("B", supply_point=POINT, start="2023-05-25"))


@pytest.fixture
def send(office, saved):
    """Imports one file of these records, and gives the counts and then all that was said."""
    build_once("contract A", lambda: office.take("contracts", contract("A")))

    def run(*records, file=FILE, again=False, **options):
        path = saved(document(*records, **options), file)
        counts = office.run("import_data", "grid-usage", path, *["--again"] * again)
        said = office.run.stderr
        office.settle()
        return counts + said

    return run


def live():
    rows = Reading.objects.filter(is_void=False).order_by("start_date", "contract__number")
    return [
        (e.contract.number, f"{e.start_date:%m-%d}", f"{e.end_date:%m-%d}", e.quantity)
        for e in rows
    ]


def test_a_file_gives_a_reading_and_half_hours_that_are_billed(office, send):
    assert send(record(JP06406=95, JP06445=3)) == "1 new, 0 changed, 0 unchanged\n"
    assert Reading.objects.values_list("power_factor", "demand").get() == (95, 3)
    assert [set(unpack(each.watt_hours)) for each in IntervalDay.objects.all()] == [{175}] * 31
    office.bill_and_issue()
    assert paid() == {"C-A": JUNE_TOTAL}
    assert send(record(JP06406=95, JP06445=3)) == "0 new, 0 changed, 1 unchanged\n"


def test_points_that_are_not_ours_or_have_no_data_are_reported(office, send):
    office.take("contracts", contract("B"), contract("C", start="2023-07-01"))
    early = contract("C")["supply_point"]
    said = send(record(STRANGER), no_data(OTHER), record(early), record())
    assert live() == [("A", "05-10", "06-09", 260)]
    assert f"No contract has the supply point {STRANGER}" in said
    assert f"{OTHER} has no data for 2023-06" in said
    assert f"No contract supplies the point {early} from 2023-05-10 to 2023-06-09" in said


def test_an_impossible_figure_refuses_the_file_only_at_our_own_point(send):
    assert STRANGER in send(record(kwh=None), record(STRANGER, None, total=-5, JP06406=150))
    with pytest.raises(CommandError, match="not a power factor"):
        send(record(kwh=None, JP06406=150), file=name(13))
    assert live() == [("A", "05-10", "06-09", 260)]


def test_the_same_file_brings_the_use_of_a_contract_that_was_entered_late(office, send):
    send(record(), record(OTHER))
    office.take("contracts", contract("B"))
    assert send(record(), record(OTHER)) == "1 new, 0 changed, 1 unchanged\n"


def test_the_same_file_does_not_undo_a_correction(office, send):
    send(record(kwh=None))
    office.take("readings", reading(quantity=250))
    with pytest.raises(CommandError, match="--again"):
        send(record(kwh=None))
    assert live()[0][3] == 250


def test_a_revision_corrects_the_bill_and_a_late_older_file_does_not_undo_it(office, send):
    office.take("contracts", contract("B"))
    send(record(), file=name(12))
    office.bill_and_issue()
    assert send(record(kwh="0.2", total=298), file=name(20)) == "0 new, 1 changed, 0 unchanged\n"
    assert office.bills()[0]["corrects"]["difference"] > 0
    older = (record(kwh="0.1", total=149), record(OTHER))
    assert f"the later file {name(20)}" in send(*older, file=name(15))
    assert [each[3] for each in live()] == [298, 260]
    send(*older, file=name(15), again=True)
    assert [each[3] for each in live()] == [149, 260]


def test_a_revision_that_changes_nothing_still_outranks_an_older_file(send):
    send(record(kwh=None), file=name(12))
    send(record(kwh=None, JP06446=20230710), file=name(20))
    assert "later file" in send(record(kwh=None, total=1), file=name(15))


@pytest.mark.parametrize(("later", "earlier"), [("0100000", "0000001"), ("_10", "_9"), ("01", "")])
def test_numbers_after_the_date_order_the_revisions_of_one_day(send, later, earlier):
    send(record(kwh=None, total=300), file=name(12, later))
    assert "later file" in send(record(kwh=None), file=name(12, earlier))


@pytest.mark.parametrize("file", [name(12), "usage.xml"])
def test_a_file_of_the_same_or_no_date_replaces_with_a_warning(send, file):
    send(record(kwh=None))
    assert "do not say which is later" in send(record(kwh=None, total=300), file=file)
    assert "later file" in send(record(kwh=None, total=1), file=name(11))
    assert live()[0][3] == 300


def test_a_later_file_counts_though_it_came_before_its_contract(office, send):
    send(record(OTHER, total=261), file=name(20))
    office.take("contracts", contract("B"))
    assert "later file" in send(record(OTHER))
    assert send(record(OTHER, total=261), file=name(20)).startswith("1 new")


def test_a_revision_may_move_the_first_day_and_move_it_back(send):
    send(record(kwh=None))
    send(record(kwh=None, first="2023-05-11"), file=name(13))
    assert live() == [("A", "05-11", "06-09", 260)]
    send(record(kwh=None, JP06446=20230710), file=name(14))
    assert live() == [("A", "05-10", "06-09", 260)]


def test_the_preview_of_a_revision_that_voids_a_reading_takes_no_lock(send, saved, monkeypatch):
    send(record(kwh=None))
    path = saved(document(record(kwh=None, first="2023-05-11")), name(13))
    monkeypatch.setattr(locks, "hold", lambda lock, **_: pytest.fail(f"It took {lock!r}."))
    assert import_file("grid-usage", path, dry_run=True).tally.changed == 1
    assert live() == [("A", "05-10", "06-09", 260)]


def test_a_revision_takes_back_the_half_hours_that_it_leaves_out(office, send):
    send(record())
    send(record(kwh=None, total=300), file=name(13))
    office.bill()
    assert Decimal(office.bills()[0]["quantity"]) == 300


def test_a_revision_without_data_says_that_the_earlier_stands(send):
    send(record())
    assert f"What {name()} gave still stands" in send(no_data(), file=name(13))


def test_a_revision_in_two_parts_replaces_one_period_in_either_order(office, send):
    send(record(kwh=None))
    office.take("contracts", *MOVE)
    send(record(kwh=None, total=140, first="2023-05-25"), file=name(13, "2"))
    assert "later file" in send(record(kwh=None, total=1, last="2023-05-24"), file=name(11))
    send(record(kwh=None, total=120, last="2023-05-24"), file=name(13, "1"))
    assert live() == [("A", "05-10", "05-24", 120), ("B", "05-25", "06-09", 140)]


def test_a_period_across_two_contracts_is_divided_by_its_half_hours(office, send):
    office.take("contracts", *MOVE)
    assert "A 126 kWh, B 134.4 kWh" in send(record(JP06445=3))
    office.bill_and_issue()
    assert {b["contract"]: Decimal(b["quantity"]) for b in office.bills()} == {"A": 126, "B": 134}
    assert IntervalDay.objects.filter(contract__number="B").count() == 16
    assert (paid().keys(), office.listed()) == ({"C-A", "C-B"}, [])


@pytest.mark.parametrize(
    "use", [{"kwh": None}, {"total": 300}], ids=["no half hours", "a mismatch"]
)
@pytest.mark.parametrize("end", ["2023-05-24", ""], ids=["moved out", "not yet"])
def test_a_period_that_cannot_be_divided_is_kept_whole_and_not_issued(office, send, use, end):
    office.take("contracts", contract("A", end=end), MOVE[1])
    assert "cannot be divided exactly" in send(record(**use))
    office.bill_and_issue()
    assert (paid(), len(live())) == ({}, 1)
    assert {"held", "flagged"} & {each[0] for each in office.listed()}
    send(record(), file=name(13))
    assert [each[0] for each in live()] == ["A", "B"]


def test_a_move_that_is_entered_after_the_file_is_mended_by_applying_it_again(office, send):
    send(record())
    office.bill_and_issue()
    office.take("contracts", *MOVE)
    send(record(), again=True)
    assert [each[:3] for each in live()] == [("A", "05-10", "05-24"), ("B", "05-25", "06-09")]


def test_only_our_days_of_a_point_that_switched_away_are_taken(office, send):
    office.take("contracts", MOVE[0])
    assert "from 2023-05-25 to 2023-06-09, so that use is left out" in send(record())
    assert live() == [("A", "05-10", "05-24", 126)]


@pytest.mark.parametrize("other", [{"total": 1}, {"kwh": "0.174"}, {"first": "2023-05-11"}])
def test_two_records_of_one_file_must_not_contradict_each_other(send, other):
    with pytest.raises(CommandError, match=f"Row 2.*{POINT}"):
        send(record(), record(**other))
    assert not Reading.objects.exists()


def test_a_repeated_record_is_stored_and_counted_once(send):
    assert send(record(), record()).startswith("1 new, 0 changed, 1 unchanged")
    revised = record(kwh="0.2", total=298)
    assert send(revised, revised, file=name(20)).startswith("0 new, 1 changed, 1 unchanged")
    assert live() == [("A", "05-10", "06-09", 298)]


def test_doubtful_figures_are_told(send):
    said = send(record(JP06427=200, JP06406=0), month="202305")
    assert "JP06427), 200 kWh" in said
    assert "billed in 2023-06" in said
    assert Reading.objects.get().power_factor is None


def test_several_files_are_imported_together_or_not_at_all(office, saved):
    office.take("contracts", contract("A"), contract("B"))
    first = saved(zipped(**{name(20): document(record(kwh=None, total=300))}), "download.zip")
    second = saved(document(record(kwh=None), record(OTHER)), name(12))
    with pytest.raises(CommandError, match=r"bad\.xml"):
        office.run("import_data", "grid-usage", first, saved("<a", "bad.xml"), second)
    assert "1 new" in office.run("import_data", "grid-usage", first, second, "--dry-run")
    assert not Reading.objects.exists()
    lines = office.run("import_data", "grid-usage", first, second, first).splitlines()
    assert lines[2] == f"{first}: 0 new, 0 changed, 1 unchanged"
    assert [each[3] for each in live()] == [300, 260]


@pytest.fixture
def send_as(office, staff, saved):
    """As someone who is limited to that provider. Gives the warnings."""
    users = {code: staff("billing operator", name=code) for code in (TOKYO, CHIBA)}
    for code, user in users.items():
        user.limits.create(provider=Provider.objects.get(code=code))

    def run(code, *records, file):
        with acting_as(Actor(code, Channel.ADMIN, users[code].pk)):
            report = import_file("grid-usage", saved(document(*records), file))
        return " ".join(map(str, report.warnings))

    return run


def test_one_providers_import_neither_outranks_nor_names_anothers_files(send, send_as):
    send(record(kwh=None))
    assert FILE not in send_as(CHIBA, no_data(), file=name(13))
    assert FILE not in send_as(CHIBA, record(kwh=None, total=1), file=name(10))
    latest = record(kwh=None, total=300, first="2023-05-11")
    assert "No contract has the supply point" in send_as(CHIBA, latest, file=name(20))
    send(record(kwh=None, total=280), file=name(15))
    assert live() == [("A", "05-10", "06-09", 280)]
    send(latest, file=name(20))
    assert live() == [("A", "05-11", "06-09", 300)]


def test_two_providers_each_take_their_own_days_of_one_record(office, send, send_as):
    office.take("contracts", MOVE[0], MOVE[1] | {"provider": CHIBA})
    send(record())
    latest = record(kwh="0.25", total=360, first="2023-05-11")
    send_as(CHIBA, latest, file=name(20))
    assert live() == [("A", "05-10", "05-24", 126), ("B", "05-25", "06-09", 192)]
    send_as(TOKYO, latest, file=name(20))
    assert live() == [("A", "05-11", "05-24", 168), ("B", "05-25", "06-09", 192)]
    office.take("readings", reading("B", 190, start="2023-05-25"))
    with pytest.raises(Refused, match=f"by {CHIBA}"):
        send_as(CHIBA, latest, file=name(20))
