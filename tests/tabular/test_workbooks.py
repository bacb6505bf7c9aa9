from decimal import Decimal

import pytest
from openpyxl import Workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from tabular.columns import Column
from tabular.messages import Refused
from tabular.numbers import PERCENT, read_decimal
from tests.tabular.files import COLUMNS, JULY_5, ROW, read, write_raw_workbook

HEADINGS = [column.japanese_name for column in COLUMNS]


def workbook(*rows):
    book = Workbook()
    for row in (HEADINGS, *rows):
        book.active.append(row)
    return book


@pytest.fixture
def saved(tmp_path):
    def save(book):
        book.save(tmp_path / "misnamed.csv")
        return tmp_path / "misnamed.csv"

    return save


def test_cells_are_read_exactly(saved):
    book = workbook([1001, JULY_5, 0.142], [12, 45112, 0.1 + 0.2, "見本"], ["合計", None, "=C2+C3"])
    book.active["A3"].number_format = "0000"
    assert read(saved(book)) == (
        [("1001", JULY_5, Decimal("0.142"), None), ("0012", JULY_5, Decimal("0.3"), "見本")],
        ["Row 4 is a total and is not imported."],
    )


def test_dates_counted_from_1904_are_right(saved):
    book = workbook(ROW)
    book.epoch = CALENDAR_MAC_1904
    assert read(saved(book))[0] == [ROW]


def test_a_percentage_is_read_as_it_is_shown(saved):
    book = workbook(["C1", None, 0.95])
    book.active["C2"].number_format = "0%"
    assert read(saved(book), [Column("factor", "使用量", read_decimal, units=PERCENT)])[0] == [
        (95,)
    ]


def test_what_japanese_excel_stores_is_read(tmp_path):
    path = write_raw_workbook(
        tmp_path / "book",
        '<row><c t="str"><f>X1</f><v>C1</v></c><c s="1"><v>45112</v></c>'
        '<c><f>1200+34</f><v>1234</v></c><c t="s"><v>0</v></c></row>',
        strings="<si><r><t>見</t></r><r><t>本</t></r><rPh><t>ミホン</t></rPh></si>",
        cell_formats='<xf numFmtId="57"/>',
    )
    assert read(path) == ([ROW], [])


@pytest.mark.parametrize(
    ("cell", "cause"), [("=1+1", "no saved result"), ("#N/A", "Excel error"), (JULY_5, "number")]
)
def test_a_cell_without_a_number_is_refused(saved, cell, cause):
    with pytest.raises(Refused, match=f"Row 2, column “使用量”: .*{cause}"):
        read(saved(workbook(["C1", JULY_5, cell])))


def test_a_value_merged_over_rows_is_refused(saved):
    book = workbook(ROW, ROW)
    book.active.merge_cells("D2:D3")
    with pytest.raises(Refused, match="merged"):
        read(saved(book))


def test_the_sheet_with_the_table_is_found(saved):
    book = workbook(ROW)
    book.create_sheet("表紙", 0).append(["検針一覧"])
    assert read(saved(book)) == ([ROW], ["The sheet “表紙” is not imported."])


def test_two_sheets_with_the_table_are_refused(saved):
    book = workbook(ROW)
    book.create_sheet("8月").append(HEADINGS)
    with pytest.raises(Refused, match="both hold"):
        read(saved(book))


@pytest.mark.parametrize(
    ("content", "advice"), [(b"\xd0\xcf\x11\xe0", r"old \.xls"), (b"PK\x03\x04", "damaged")]
)
def test_other_files_are_refused_with_advice(tmp_path, content, advice):
    (tmp_path / "book").write_bytes(content + bytes(100))
    with pytest.raises(Refused, match=advice):
        read(tmp_path / "book")
