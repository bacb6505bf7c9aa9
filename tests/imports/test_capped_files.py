"""Grid operators' files, spot prices and an old system's bills, under a cap on memory and CPU."""

import os
import subprocess
import sys
from datetime import date, timedelta

import pytest

from tests.imports.grid import document, no_data, record, zipped
from tests.paths import ROOT

CAPPED_READER = """
import resource, sys
from pathlib import Path
import django
django.setup()
from billing.reconciling.theirs import COLUMNS
from imports.kinds import KINDS
from tabular.messages import Refused
from tabular.reading import open_table

in_use = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (in_use + (48 << 20),) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
kind = KINDS.get(sys.argv[1])
for path in map(Path, sys.argv[2:]):
    try:
        with kind.open(path, path.name) if kind else open_table(path, COLUMNS) as table:
            print(sum(1 for _ in table), "rows")
    except Refused as refusal:
        print(refusal.causes[-1])
"""
ENTITIES = "".join(f'<!ENTITY a{n + 1} "{f"&a{n};" * 9}">' for n in range(12))

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform != "linux", reason="the caps rely on /proc"),
]


@pytest.fixture
def check(tmp_path):
    """Reads files of one kind, each given under what is to be said of it, in one process."""

    def run(kind, files):
        paths = [tmp_path / str(number) for number in range(len(files))]
        for path, content in zip(paths, files.values(), strict=True):
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        said = subprocess.check_output(
            [sys.executable, "-c", CAPPED_READER, kind, *paths],
            cwd=ROOT,
            env=os.environ | {"DJANGO_SETTINGS_MODULE": "tests.settings", "PYTHONUTF8": "1"},
            encoding="utf-8",
        )
        for outcome, line in zip(files, said.splitlines(), strict=True):
            assert outcome in line

    return run


def test_a_grid_file_past_a_limit_is_refused(check):
    files = {
        "DOCTYPE": f'<!DOCTYPE a [<!ENTITY a0 "x">{ENTITIES}]><SBD-MSG>&a12;</SBD-MSG>',
        "deeply nested": "<SBD-MSG>" + "<a>" * 1_000_000,
        "too long": zipped(**{"a.xml": '<SBD-MSG a="' + "x" * 60_000_000}),
        "too many names": "<SBD-MSG>" + "".join(f"<a{n}/>" for n in range(500_000)),
        "names": zipped(**{f"{number:0200}": "" for number in range(5000)}),
        "longer than 1000": zipped(**{"a.xml": document(no_data("1" * 60_000_000))}),
        "400 days": document(record(kwh=None, last="2123-05-10")),
    }
    check("grid-usage", files)


def test_a_long_grid_file_is_read_in_little_memory(check):
    files = {
        "100000 rows": document(*(no_data(f"{number:022}") for number in range(100_000))),
        "1 rows": zipped(**{"a.xml": document(" " * 60_000_000, record())}),
    }
    check("grid-usage", files)


def test_spot_prices_are_read_or_refused_in_little_memory(check):
    header, days = "date,slot,tokyo\n", (date(2010, 1, 1) + timedelta(n) for n in range(4000))
    rows = (f"{day},{slot},{day.day}.{slot}\n" for day in days for slot in range(1, 49))
    files = {
        "192000 rows": header + "".join(rows),
        "100000 yen": header + "2023-06-01,1,100001\n",
        "after 200 problems": header + "2023-06-01,49,1\n" * 1_000_000,
    }
    check("spot-prices", files)


def test_an_old_systems_bills_are_read_or_refused_in_little_memory(check):
    header = "contract,total\n"
    files = {
        "200000 rows": header + "".join(f"C{number},{number}\n" for number in range(200_000)),
        "too many digits": header + "C1," + "9" * 30_000,
        "after 200 problems": header + "C1,12.5\n" * 1_000_000,
    }
    check("bills", files)
