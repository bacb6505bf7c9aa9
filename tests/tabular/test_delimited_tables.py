from decimal import Decimal

import pytest

from tabular import limits
from tabular.columns import Column, half_hour_layouts
from tabular.messages import Refused, message
from tabular.numbers import KWH, read_decimal
from tabular.problems import WrongRows
from tabular.reading import open_table
from tests.tabular.files import COLUMNS, HEADER, JULY_5, ROW, read

LINE = "C1,2023-07-05,1234,見本\n"


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        path = tmp_path / "table"
        path.write_bytes(text.encode(encoding))
        return path

    return save


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp932", "euc_jp"])
@pytest.mark.parametrize(("delimiter", "line_end"), [(",", "\r\n"), ("\t", "\n"), (";", "\r")])
def test_every_way_of_saving_gives_the_same_row(saved, encoding, delimiter, line_end):
    text = ("契約番号,開始日,使用量,氏名\n" + LINE).replace(",", delimiter).replace("\n", line_end)
    assert read(saved(text, encoding)) == ([ROW], [])


@pytest.mark.parametrize(
    "text",
    [
        "sep=|\n" + (HEADER + LINE).replace(",", "|"),
        "\n" + HEADER + "\n,,,\n" + LINE + " \n\x1a",
        'Customer_Name, 使用量（ｋＷｈ） ,ＦＲＯＭ,契約 番号\n 見本 , "1,234kWh",R5.7.5,="C1"\n',
        HEADER.replace("quantity", "quantity_kwh") + LINE,
        HEADER + LINE.replace("\n", ",\n"),
        ("," + HEADER + "," + LINE).replace("\n", ",,\n"),
    ],
)
def test_untidy_files_give_the_same_row(saved, text):
    assert read(saved(text)) == ([ROW], [])


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("検針一覧\n使用量,単位:kWh\n\n" + HEADER + LINE, "above the header in row 4"),
        (HEADER + LINE + '合計,,"1,234",\n', "Row 3 is a total"),
        (HEADER + LINE + ",東京 小計,1234,1件\n", "Row 3 is a total"),
        (HEADER + LINE + "※速報値\n", "Row 3 is a remark"),
        (HEADER + "契約番号,開始日,使用量,氏名\n" + LINE, "Row 2 holds headings"),
        (HEADER + ",,(kWh),\n" + LINE, "Row 2 holds headings"),
        ("使用量(前年)," + HEADER + "9," + LINE, "“使用量(前年)” is not known"),
    ],
)
def test_what_is_left_out_is_reported(saved, text, note):
    rows, notes = read(saved(text))
    assert rows == [ROW]
    assert [note in each for each in notes] == [True]


def test_a_customer_named_like_a_total_is_data(saved):
    header = "name,contract,from,quantity\n"
    assert read(saved(header + "合計,1,20230705,5\n"))[0] == [("1", JULY_5, 5, "合計")]
    for wrong in ("合計,1,20230705,\n", "合計商事,1,,5\n"):
        with pytest.raises(WrongRows, match="empty"):
            read(saved(header + wrong))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        (LINE, "No header"),
        ("contract,from\n", r"lacks these columns: 使用量 \(quantity\)"),
        ("使用量," + HEADER, "more than once"),
        ("contract,from,使用量(MWh)\n", "not in the unit"),
        ("contract,from,使用量Wh\n", "not in the unit"),
        ("（単位：千kWh）\n" + HEADER, "states a unit"),
        (HEADER + "C1,2023-07-05,1,234,見本\n", "5 cells"),
        (HEADER + "C1,2023-07-05,1,234,\n", "5 cells"),
        ("contract,from,quantity,\nC1,2023-07-05,1,234\n", "4 cells"),
        (HEADER + "C1,2023-07-05,12\n", "3 cells"),
        (HEADER + 'C1,2023-07-05,1,"見本\n' + LINE, "Row 2 has a quotation mark"),
        ("contract;from;quantity\nC1;2023-07-05;1,5\n", "not a number"),
        ("contract;from;quantity\nC1;2023-07-05;1,234\n", "decimal mark"),
        ("contract;from;quantity\nC1;2023-07-05;1.234\n", "decimal mark"),
    ],
)
def test_a_doubtful_file_is_refused_with_its_cause(saved, text, cause):
    with pytest.raises(Refused, match=cause):
        read(saved(text))


def test_one_sure_decimal_point_settles_a_semicolon_file(saved):
    rows, _ = read(saved("contract;from;quantity\nC1;2023-07-05;1.234\nC2;2023-07-05;0.5\n"))
    assert [row[2] for row in rows] == [Decimal("1.234"), Decimal("0.5")]


def test_problems_name_their_row_column_and_value(saved):
    path = saved("題\n契約番号,開始日,使用量\nC1,2023-07-05,1\n\nC2,5/7/2023,x\n")
    with open_table(path, COLUMNS) as table:
        table.reject(3, "contract", "C1", message("Unknown."))
        with pytest.raises(WrongRows) as refusal:
            list(table)
    places = [problem[:3] for problem in refusal.value.problems]
    assert places == [(3, "契約番号", "C1"), (5, "開始日", "5/7/2023"), (5, "使用量", "x")]


def test_reading_stops_at_the_cap_on_problems(saved):
    with pytest.raises(WrongRows, match="stopped") as refusal:
        read(saved(HEADER + "C1,x,1,\n" * 1000))
    assert len(refusal.value.problems) == limits.PROBLEMS


def test_progress_rises_to_one(saved):
    with open_table(saved(HEADER + LINE * 5000), COLUMNS) as table:
        steps = [table.progress for _ in table]
    assert steps == sorted(steps)
    assert 0 < steps[2500] < table.progress == 1


def test_the_layout_that_fits_is_chosen(saved):
    by_meter = (*COLUMNS[:2], Column("current", "今回指針", read_decimal, units=()))
    with open_table(saved("今回指針,from,contract\n7,20230705,C1\n"), COLUMNS, by_meter) as table:
        assert table.layout is by_meter
        assert table.found == {"contract", "from", "current"}
        assert list(table) == [(2, ("C1", JULY_5, 7))]


def clock(half_hours):
    return f"{half_hours // 2}:{half_hours % 2 * 30:02}"


@pytest.mark.parametrize(
    "heading",
    [
        str,
        clock,
        lambda slot: clock(slot % 48),
        lambda slot: clock(slot - 1),
        lambda slot: f"{clock(slot - 1):0>5}～{clock(slot):0>5}",
        lambda slot: f"{clock(slot - 1)}-{clock(slot % 48)}(kWh)",
    ],
)
def test_half_hours_are_found_under_every_style_of_heading(saved, heading):
    slots = range(1, 49)
    text = f"contract,{','.join(map(heading, slots))}\nC1,{','.join(map(str, slots))}\n"
    layouts = half_hour_layouts(COLUMNS[:1], read_decimal, KWH)
    assert read(saved(text), *layouts) == ([("C1", *slots)], [])
