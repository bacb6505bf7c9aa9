"""Small tables and workbooks for the reader's tests."""

import zipfile
from datetime import date
from decimal import Decimal

from tabular.columns import Column
from tabular.dates import read_date
from tabular.numbers import KWH, read_decimal
from tabular.reading import open_table
from tabular.texts import read_code, read_name

COLUMNS = (
    Column("contract", "契約番号", read_code),
    Column("from", "開始日", read_date),
    Column("quantity", "使用量", read_decimal, units=KWH),
    Column("name", "氏名", read_name, aliases=("customer name",), required=False),
)
HEADER = "contract,from,quantity,name\n"
JULY_5 = date(2023, 7, 5)
ROW = ("C1", JULY_5, Decimal(1234), "見本")


def read(path, *layouts):
    with open_table(path, *(layouts or [COLUMNS])) as table:
        return [values for _, values in table], [str(note) for note in table.notes]


def write_raw_workbook(path, rows, strings="", cell_formats="", prologue="", stored=False):
    """A workbook from XML, for what Excel writes and openpyxl does not."""

    def links(**targets):
        each = (f'<Relationship Id="{k}" Type="x/{k}" Target="{t}"/>' for k, t in targets.items())
        return f"<Relationships>{''.join(each)}</Relationships>"

    header = "".join(f'<c t="str"><v>{column.name}</v></c>' for column in COLUMNS)
    parts = {
        "_rels/.rels": links(officeDocument="xl/book.xml"),
        "xl/_rels/book.xml.rels": links(worksheet="1.xml", sharedStrings="t.xml", styles="s.xml"),
        "xl/book.xml": '<workbook xmlns:r="r"><sheet name="A" r:id="worksheet"/></workbook>',
        "xl/1.xml": f"{prologue}<worksheet><row>{header}</row>{rows}</worksheet>",
        "xl/t.xml": f"<sst>{strings}</sst>",
        "xl/s.xml": f"<styleSheet><cellXfs><xf/>{cell_formats}</cellXfs></styleSheet>",
    }
    packing = zipfile.ZIP_STORED if stored else zipfile.ZIP_DEFLATED
    with zipfile.ZipFile(path, "w", packing) as archive:
        for name, xml in parts.items():
            archive.writestr(name, xml)
    return path
