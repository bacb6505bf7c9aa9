import csv
import io
from datetime import date
from decimal import Decimal

import pytest
from openpyxl import load_workbook

from tabular.workbooks import xlsx_template
from tabular.writing import csv_chunks


def test_numbers_stay_numbers_in_a_file_for_excel():
    row = [-5, Decimal("-1.50"), Decimal("1E+3"), Decimal("1E-7"), None, date(2023, 7, 5), "a,b"]
    text = "".join(csv_chunks(["金額"], [row]))
    assert text == '\ufeff金額\r\n-5,-1.50,1000,0.0000001,,2023-07-05,"a,b"\r\n'


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@a", "\t=1", "\r=1", "＝1", "－1", " =1"])
def test_text_that_looks_like_a_formula_stays_text(text):
    written = "".join(csv_chunks(["name"], [[text]]))
    assert list(csv.reader(io.StringIO(written, newline="")))[1] == ["'" + text]


def test_rows_are_written_as_they_come():
    rows = ([number] for number in range(10**9))
    chunks = csv_chunks(["n"], rows)
    next(chunks)
    assert next(chunks).startswith("0\r\n1\r\n")


def test_a_template_formats_chosen_columns_as_text():
    sheet = load_workbook(io.BytesIO(xlsx_template(["=量", "番号"], ["番号"]))).active
    assert [(cell.value, cell.data_type) for cell in sheet[1]] == [("=量", "s"), ("番号", "s")]
    assert [sheet.column_dimensions[letter].number_format for letter in "AB"] == ["General", "@"]
