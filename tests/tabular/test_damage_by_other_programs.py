"""What spreadsheets, exports and other languages' encodings do to a table."""

from decimal import Decimal

import pytest

from tabular.messages import Refused
from tabular.numbers import read_decimal
from tabular.writing import csv_chunks
from tests.tabular.files import COLUMNS, HEADER, JULY_5, read, write_raw_workbook


def with_cell(path, cell):
    row = f'<row><c t="str"><v>C1</v></c><c><v>45112</v></c>{cell}</row>'
    return read(write_raw_workbook(path / "book", row))[0][0][2]


def with_names(path, names, encoding):
    rows = "".join(f"C1,2023-07-05,1,{name}\n" for name in names.split(","))
    (path / "table").write_bytes((HEADER + rows).encode(encoding))
    return read(path / "table")


@pytest.mark.parametrize(
    ("computed", "meant"),
    [
        (8450.3 - 8189.8, "260.5"),
        (8450.3 - 8450.2, "0.1"),
        ((1234567.8 - 1234307.3) * 600, "156300"),
        (99999.999 - 99999.876, "0.123"),
        (0.1 + 0.2 - 0.3, "0"),
        (1.0000001, "1.0000001"),
        (260.123456789, "260.123456789"),
        (1 / 3, "0.333333333333333"),
    ],
)
def test_a_formulas_binary_noise_is_dropped_and_nothing_else(tmp_path, computed, meant):
    assert read_decimal(computed) == Decimal(meant)
    assert with_cell(tmp_path, f"<c><f>A1-B1</f><v>{computed!r}</v></c>") == Decimal(meant)


def test_so_is_the_noise_that_a_script_prints(tmp_path):
    (tmp_path / "table").write_text(HEADER + "C1,2023-07-05,260.4999999999991,\n")
    assert read(tmp_path / "table")[0][0][2] == Decimal("260.5")


@pytest.mark.parametrize(
    "cell",
    [
        '<c t="inlineStr"><is><t>26</t></is><v>26</v></c>',
        '<c t="inlineStr"><v>0</v><is><r><t>2</t></r><r><t>6</t></r></is></c>',
        '<c t="inlineStr"><v>26</v></c>',
        '<c t="str"><is><t>26</t></is><v>26</v></c>',
        "<c><v>26</v><is><t>26</t></is></c>",
        "<c><is><t>26</t></is></c>",
    ],
)
def test_a_value_that_a_cell_holds_twice_is_read_once(tmp_path, cell):
    assert with_cell(tmp_path, cell) == 26


@pytest.mark.parametrize(
    "name", ["@ホーム見本", "=見本", "＋見本", "-見本", "'@見本", "'見本", "O'見本"]
)
def test_an_exported_name_comes_back_as_it_was(tmp_path, name):
    text = "".join(csv_chunks([each.name for each in COLUMNS], [[f"-{1}", JULY_5, -5, name]]))
    (tmp_path / "table").write_text(text, encoding="utf-8")
    assert read(tmp_path / "table")[0] == [("-1", JULY_5, -5, name)]


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        ("王伟", "gbk"),
        ("李娜,刘洋,陈静", "gbk"),
        ("张三,杨四,赵五,周六", "gbk"),
        ("北京样本有限公司", "gbk"),
        ("張偉,陳靜", "gbk"),
        ("陳大文,林小明", "cp950"),
        ("홍길동,김철수", "cp949"),
    ],
)
def test_chinese_and_korean_are_never_taken_for_japanese_in_silence(tmp_path, names, encoding):
    try:
        said = with_names(tmp_path, names, encoding)[1]
    except Refused as refusal:
        said = [str(refusal)]
    assert "UTF-8" in said[0]


@pytest.mark.parametrize("encoding", ["cp932", "euc_jp"])
@pytest.mark.parametrize(
    "names", ["見本 太郎,見本 花子,見本 さくら", "齋藤見本商店,株式会社サンプル"]
)
def test_japanese_names_raise_no_doubt(tmp_path, names, encoding):
    rows, notes = with_names(tmp_path, names, encoding)
    assert ([row[3] for row in rows], notes) == (names.split(","), [])
