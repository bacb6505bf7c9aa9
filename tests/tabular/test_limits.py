"""Files past a limit are refused, and long ones are read, under a cap on memory and CPU time."""

import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from tabular import limits
from tabular.messages import Refused
from tests.tabular.files import HEADER, read, write_raw_workbook

CAPPED_READER = """
import resource, sys
from pathlib import Path
import tabular.xlsx.workbook  # before the cap, which is on what a file costs
from tabular.messages import Refused
from tabular.reading import open_table
from tabular.yaml_documents import read_yaml
from tests.tabular.files import COLUMNS

in_use = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (in_use + (48 << 20),) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
path = Path(sys.argv[1])
try:
    if path.suffix == ".yaml":
        read_yaml(path.read_bytes())
    else:
        with open_table(path, COLUMNS) as table:
            print(sum(1 for _ in table), "rows")
except Refused as refusal:
    print(refusal)
"""
ALIASES = "a0: &a0 x\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n},' * 9}]\n" for n in range(12))
DEEP_ALIASES = "a0: &a0 x\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}]\n" for n in range(2000))

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the caps rely on /proc")


def read_capped(path):
    command = [sys.executable, "-c", CAPPED_READER, path]
    root = Path(__file__).parents[2]
    return subprocess.run(command, cwd=root, stdout=subprocess.PIPE, text=True, check=True).stdout


@pytest.mark.parametrize(
    ("name", "start", "repeated", "times", "outcome"),
    [
        ("line.csv", HEADER, "x", 60_000_000, "longer than 1000000"),
        ("row.csv", HEADER, '"\n",', 10_000_000, "longer than 1000000"),
        ("cell.csv", HEADER + "C1,20230705,1,", "x", 40_000, "longer than 32767"),
        ("columns.csv", HEADER, ",", 100_000, "more than 1000 columns"),
        ("size.yaml", "", "#", limits.YAML_BYTES + 1, "larger than"),
        ("depth.yaml", "", "- ", 1_000_000, "deeper than"),
        ("brackets.yaml", "", "[", 1_000_000, "nesting"),
        pytest.param("a.yaml", ALIASES, "", 0, "too large", id="aliases"),
        pytest.param("a.yaml", DEEP_ALIASES, "", 0, "deeper than", id="deep aliases"),
    ],
)
@pytest.mark.slow
def test_text_past_a_limit_is_refused(tmp_path, name, start, repeated, times, outcome):
    (tmp_path / name).write_text(start + repeated * times)
    assert outcome in read_capped(tmp_path / name)


@pytest.mark.parametrize(
    ("start", "repeated", "times", "stored", "outcome"),
    [
        ("", " ", 50_000_000, False, "too large"),
        ('<row a="', "x", 5_000_000, True, "too large"),
        ("<row><c><v>", "1", 5_000_000, True, "longer than"),
        ("", "<a>", 1_000_000, True, "damaged"),
        ("", '<row><c r="XFD2"><v>1</v></c></row>', 1000, False, "more than 1000 columns"),
    ],
)
@pytest.mark.slow
def test_a_workbook_past_a_limit_is_refused(tmp_path, start, repeated, times, stored, outcome):
    path = write_raw_workbook(tmp_path / "book", start + repeated * times, stored=stored)
    assert outcome in read_capped(path)


def test_a_workbook_with_entities_is_refused(tmp_path):
    path = write_raw_workbook(tmp_path / "book", "", prologue='<!DOCTYPE a [<!ENTITY b "c">]>')
    with pytest.raises(Refused, match="damaged"):
        read(path)


def test_a_workbook_of_countless_parts_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "book", "w") as archive:
        for number in range(5000):
            archive.writestr(f"{number:0200}", "")
    assert "too large" in read_capped(tmp_path / "book")


def test_a_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    assert "larger than" in read_capped(tmp_path / "huge")


def test_too_many_rows_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 10)
    (tmp_path / "rows").write_text(HEADER + "C1,20230705,1,\n" * 10)
    with pytest.raises(Refused, match="more than 10 rows"):
        read(tmp_path / "rows")


def test_too_many_shared_strings_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "SHARED_STRINGS", 10)
    with pytest.raises(Refused, match="too large"):
        read(write_raw_workbook(tmp_path / "book", "", strings="<si/>" * 11))


@pytest.mark.slow
def test_a_long_file_of_distinct_values_is_read_in_little_memory(tmp_path):
    lines = (f"C{number},2023-07-05,{number}.5,N{number}\n" for number in range(300_000))
    (tmp_path / "long").write_text(HEADER + "".join(lines))
    assert read_capped(tmp_path / "long") == "300000 rows\n"
