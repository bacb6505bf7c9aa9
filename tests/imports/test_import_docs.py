import re
from datetime import date

import pytest

from customers.rules import LONGEST_PERIOD
from imports.kinds import KINDS
from imports.kinds.spot_prices import HIGHEST_YEN
from integrations.api.batches import LARGEST_BATCH
from tabular import limits
from tabular.dates import read_date, read_month
from tests.paths import ROOT

PAGE = (ROOT / "docs/imports.md").read_text(encoding="utf-8")


def table_under(heading):
    section = PAGE.partition(f"# {heading}\n")[2].partition("\n#")[0]
    lines = [line for line in section.splitlines() if line.startswith("|")]
    return [[cell.strip(" `") for cell in line.split("|")[1:-1]] for line in lines[2:]]


@pytest.mark.parametrize("kind", [name for name, each in KINDS.items() if each.has_template])
def test_the_page_lists_each_kinds_columns_in_both_languages(kind):
    assert [row[:3] for row in table_under(f"`{kind}`")] == [
        [column.name, column.japanese_name, "yes" if column.required else ""]
        for column in KINDS[kind].columns
    ]


def test_the_page_states_the_limits_in_force(settings):
    assert {name: int(value.replace(",", "")) for name, value in table_under("Limits")} == {
        "File size (MB)": limits.FILE_BYTES // limits.MEGABYTE,
        "Rows": limits.ROWS,
        "Columns": limits.COLUMNS,
        "Characters in a cell": limits.CELL_CHARACTERS,
        "Rows searched for the header": limits.TITLE_ROWS,
        "Problems listed": limits.PROBLEMS,
        "Unpacked size of a workbook (MB)": limits.WORKBOOK_UNPACKED_BYTES // limits.MEGABYTE,
        "Unpacked size of a workbook, in times its file size": limits.WORKBOOK_PACKING_RATIO,
        "Sheets in a workbook": limits.WORKBOOK_SHEETS,
        "Unpacked size of a grid operator's zip (MB)": limits.FILE_BYTES // limits.MEGABYTE,
        "Size of a zip's list of its parts (MB)": limits.ZIP_DIRECTORY_BYTES // limits.MEGABYTE,
        "Depth of XML": limits.XML_DEPTH,
        "Different names in XML": limits.XML_NAMES,
        "Size of one XML tag (MB)": limits.XML_TAG_BYTES // limits.MEGABYTE,
        "Characters in a grid operator's value": limits.XML_VALUE_CHARACTERS,
        "Days in a grid operator's record": LONGEST_PERIOD,
        "Spot price (yen per kWh)": HIGHEST_YEN,
        "Rows of one contract in a parallel run": limits.RECONCILED_ROWS,
        "Files in one upload": settings.DATA_UPLOAD_MAX_NUMBER_FILES,
        "Warnings on a page, for each file": limits.WARNINGS,
        "Tariff file size (MB)": limits.YAML_BYTES // limits.MEGABYTE,
        "Depth of a tariff file": limits.YAML_DEPTH,
        "Values in a tariff file, with aliases expanded": limits.YAML_VALUES,
        "Readings in one API batch": LARGEST_BATCH,
    }


def test_the_dates_and_months_on_the_page_are_read():
    forms = {row[0]: row[-1] for row in table_under("Forms that are accepted")}
    days, months = (re.findall(r"\S*\d[^,\s]*", forms[name]) for name in ("Dates", "Months"))
    assert set(map(read_date, days)) == {date(2023, 7, 5), date(2019, 5, 1), date(2018, 3, 1)}
    assert set(map(read_month, months)) == {date(2023, 7, 1)}
