"""Today's code on databases that the first release wrote. `release_1/history.py` tells their story.

The recordings are evidence: mend the code or add a migration, and never edit them.
"""

import json
import re
from collections import Counter
from contextlib import closing
from types import SimpleNamespace

import pytest

from tabular.yaml_documents import read_yaml
from tariffs.rating.needs import USUAL_SERIES
from tests.stacks import LocalStack

from . import databases

pytestmark = [pytest.mark.processes, pytest.mark.slow]
RECORDED = databases.HERE / "release_1"
TAX, DAYS = "Tax is now rounded once", "now follow its days"
# Standard wording printed these codes, and now has their names.
CODE = re.compile(r"(?<=単価区分「)\w+|(?<=付帯契約「)\w+")
NAMES = USUAL_SERIES | {"paper": "紙の請求書", "set": "セット割引", "long": "長期割引"}


@pytest.fixture(scope="module", params=["sqlite", "postgres"])
def upgrade(request, tmp_path_factory):
    """What the release said, and what today's code says at each step of `steps.py`."""
    vendor = request.param
    old = json.loads(databases.read(RECORDED / f"{vendor}.json.xz"))
    with closing(LocalStack(tmp_path_factory.mktemp("upgrade"))) as stack:
        stack.env |= databases.SETTINGS | {"TOKEN": old.pop("token")}
        if vendor == "postgres":
            databases.use_postgres(stack, request.getfixturevalue("postgres_server"), "upgraded")
        databases.restore(stack, databases.read(RECORDED / f"{vendor}.sql.xz"))
        stack.manage("migrate")
        return SimpleNamespace(old=old, **databases.ask(stack, "steps.py", "go_on_working()"))


def differences(old, new, path=""):
    """A key may be added. Nothing else may differ."""
    if path.startswith("/dumps/") and path.count("/") == 2:  # the order of keys says nothing
        yield from [path] * (read_yaml(old.encode()) != read_yaml(new.encode()))
    elif isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            yield from differences(value, new.get(key, "(missing)"), f"{path}/{key}")
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, pair in enumerate(zip(old, new, strict=True)):
            yield from differences(*pair, f"{path}/{index}")
    elif path.startswith("/in_force/") and isinstance(old, str) and CODE.search(old):
        yield from [path] * (CODE.sub(lambda code: NAMES[code[0]], old) != new)
    elif old != new and not path.endswith("/missing"):  # the wording of messages may change
        yield f"{path}: {old!r:.200} became {new!r:.200}"


def drafts(said):
    found = [each for each in said["bills"] if each["status"] == "draft"]
    return {(each["contract"], each["customer"], each["month"]): each for each in found}


def reasons(bill):
    return " ".join(each["reason"] for each in bill["corrects"]["causes"])


def listed(exceptions, *kinds):
    return {
        (each["kind"], each["contract"])
        for each in exceptions
        # The samples skip months for which no real price is known.
        if each["kind"] in kinds and not each["contract"].startswith("SAMPLE")
    }


def test_an_upgraded_database_goes_on_working(upgrade):
    """One test, so that parallel workers do not each upgrade a database of their own."""
    everything_reads_as_before(upgrade.old, upgrade.migrated)
    broken_promises_are_listed(upgrade.migrated["exceptions"], upgrade.run["exceptions"])
    running_again_corrects_only_what_was_wrong(upgrade.old, upgrade.run)
    reviews_are_kept(upgrade.run)
    issuing_continues_the_feed(upgrade.old, upgrade.issued)
    assert upgrade.pages == []


def everything_reads_as_before(old, new):
    assert Counter(each["type"] for each in old["feed"]).keys() == {
        *("bill", "correction", "cancellation")
    }
    assert list(differences(old, new)) == []


def broken_promises_are_listed(at_once, after_running):
    assert listed(at_once, "gap", "overlap", "meter", "unbilled", "held", "flagged") == {
        ("gap", "gap"),
        *(("overlap", each) for each in ("shared-a", "shared-b")),
        *(("unbilled", each) for each in ("late", "unpriced", "month-moved-same-yen")),
        *(("held", each) for each in ("held", "drafted", "ended-early", "outside")),
        ("flagged", "flagged"),
    }
    assert ("overdue", "corrected") in listed(at_once, "overdue")
    assert listed(after_running, "unbilled") == {("unbilled", "unpriced")}  # its month was not run


def running_again_corrects_only_what_was_wrong(old, new):
    before, after = drafts(old), drafts(new)
    added = {key: after[key] for key in after.keys() - before.keys()}
    owed = {
        key[:2]: each["owed"] for key, each in added.items() if each["terms"] != "sample-excluded"
    }
    assert owed == {
        ("late", "late"): 10_697,
        ("stale", "stale"): 10_901,  # the release had not got to it yet
        ("month-moved-same-yen",) * 2: _issued(old, "month-moved-same-yen")["total"],
        # A waiver outlives what followed it.
        ("waived-raised-again",) * 2: 10_697,
        ("waived-returned",) * 2: 10_697,
        ("waived-entered-again",) * 2: 10_741,
        # The release had given a newcomer the days of the customer before.
        ("wrong-customer", "newcomer-1"): 0,
        ("wrong-customer", "wrong-customer"): 10_697,
        ("handed-over-draft",) * 2: 10_143,
    }
    for (contract, *_), each in added.items():
        if contract.startswith(("waived", "wrong")) and each["corrects"]:
            assert DAYS in reasons(each), contract
        if contract in ("stale", "month-moved-same-yen"):
            assert reasons(each) == "入力の誤り（見本）"

    issued = (each["bill"] for each in old["feed"] if each["bill"]["terms"] == "sample-excluded")
    cut_twice = {each["contract"] for each in issued if each["tax"] != each["total"] * 10 // 110}
    mended = [each for each in added.values() if each["terms"] == "sample-excluded"]
    assert {each["contract"] for each in mended} == cut_twice != set()
    for each in mended:
        assert (each["corrects"]["difference"], each["tax"]) == (0, each["total"] * 10 // 110)
        assert TAX in reasons(each)

    # A refund of supplied days is withdrawn, and a draft goes to the customer of its days.
    assert {key[0] for key in before.keys() - after.keys()} == {"outside", "handed-over-draft"}
    for key in before.keys() & after.keys():
        for name in ("number", "version", "lines", "total"):
            assert list(differences(before[key][name], after[key][name], f"{key} {name}")) == []
    assert {each["state"] for each in new["runs"]} == {"done"}
    assert new["unfinished"] == 0


def _issued(said, contract):
    return next(each["bill"] for each in said["feed"] if each["bill"]["contract"] == contract)


def reviews_are_kept(said):
    flagged = {key[0] for key, each in drafts(said).items() if each["flagged"]}
    assert "flagged" in flagged
    assert "released" not in flagged


def issuing_continues_the_feed(old, new):
    feed = new["feed"]
    for name in ("feed", "audit"):
        assert list(differences(old[name], new[name][: len(old[name])], name)) == []
    assert [each["sequence"] for each in feed] == list(range(1, len(feed) + 1))
    assert len(feed) > len(old["feed"])
    assert new["verify"] == f"{len(feed)} issued bills recomputed, 0 differ\n"
    invoiced, owed = Counter(), {}
    for each in feed:
        invoiced[each["bill"]["number"]] += each["amount"]
        owed[each["bill"]["number"]] = each["bill"]["owed"]
    assert dict(invoiced) == owed
    for month, totals in new["totals"].items():
        own = [each["amount"] for each in feed if each["bill"]["month"] == month]
        assert (totals["total"] - totals["moved"], totals["entries"]) == (sum(own), len(own))
    assert all(each["flagged"] for each in drafts(new).values())
