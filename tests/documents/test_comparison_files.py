import html
import re

import docx
import pytest
from django.core.management import CommandError
from pypdf import PdfReader

FORMATS = ("html", "docx", "pdf")
TOKYO = ("jcom-tokyo-home", "2023-04-01")
MARKUP = '<script>alert(1)</script><img src="x"/><u>&amp;</u></w:t><font size=99>{% now "Y" %}'


@pytest.fixture
def table(command, tmp_path):
    def write(extension, *words):
        path = tmp_path / f"table.{extension}"
        command("compare_revisions", *words, "--format", extension, "--output", path)
        return path

    return write


def text_in(path):
    """What a reader sees, without spaces."""
    if path.suffix == ".pdf":
        text = "".join(page.extract_text() for page in PdfReader(path).pages)
    elif path.suffix == ".docx":
        text = "".join(docx.Document(path).element.xpath("//w:t/text()"))
    else:
        body = path.read_text(encoding="utf-8").partition("<body>")[2]
        text = html.unescape(re.sub("<[^>]*>", "", body))
    return "".join(text.split())


def underlines(page):
    return re.findall("<u>(.*?)</u>", page)


def adding(text):
    return lambda revisions: revisions[1]["clauses"].update(note={"title": MARKUP, "text": text})


@pytest.mark.parametrize("extension", FORMATS)
def test_a_file_has_all_that_customers_need(load, table, extension):
    load(TOKYO[0])
    text = text_in(table(extension, *TOKYO))
    for expected in (
        "約款の変更について（新旧対照表）【東京電力エリア】",
        "株式会社ジェイコム埼玉・東日本（仙台局を除く）",
        "家庭用コース",
        "2023年4月1日を実施日として",
        "変更後変更前区分",
        *("14銭2厘", "23銭2厘", "21円36銭", "＜略＞", "追加", "付則"),
        "実施日は推定。",
    ):
        assert expected in text
    assert "変更前変更後区分" in text_in(table(extension, *TOKYO, "--first", "before"))


@pytest.mark.parametrize(
    ("first", "expected"), [("after", ["0.0000", "0.3780"]), ("before", ["0.1970", "0.4435"])]
)
def test_word_has_real_underlines_in_the_chosen_column(load, table, first, expected):
    load(TOKYO[0])
    document = docx.Document(table("docx", *TOKYO, "--first", first))
    header, row, *_ = document.tables[0].rows
    runs = [run for paragraph in row.cells[0].paragraphs for run in paragraph.runs]
    assert [run.text for run in runs if run.underline][:2] == expected
    assert header._tr.xpath("w:trPr/w:tblHeader")
    assert document.styles["Normal"].element.xpath(".//w:rFonts/@w:eastAsia") == ["ＭＳ 明朝"]


@pytest.mark.parametrize("extension", FORMATS)
def test_text_typed_into_a_clause_stays_text(load, table, extension):
    typed = MARKUP.replace("{", "{{").replace("}", "}}")
    load(TOKYO[0], adding(f"{typed}\n| {typed} | 値 |"))
    assert text_in(table(extension, *TOKYO)).count("".join(MARKUP.split())) == 3


@pytest.mark.parametrize("shape", ["{}", "| {} | 値 |"], ids=["paragraph", "row"])
def test_a_clause_longer_than_a_page_runs_over_pages_of_the_pdf(load, table, shape):
    load(TOKYO[0], adding(shape.format("鰯" * 3000) + "\n鯖の行" * 80))
    path = table("pdf", *TOKYO)
    assert (text_in(path).count("鰯"), text_in(path).count("鯖")) == (3000, 80)
    pages = PdfReader(path).pages
    assert all("区分" in page.extract_text() for page in pages[:-1])
    fonts = [font.get_object() for font in pages[0]["/Resources"]["/Font"].values()]
    assert all("/FontFile2" in font["/FontDescriptor"] for font in fonts)


def test_html_goes_to_standard_output_and_a_file_takes_its_suffixs_format(load, command, tmp_path):
    load(TOKYO[0])
    assert "54,000円" in underlines(command("compare_revisions", *TOKYO))
    command("compare_revisions", *TOKYO, "--output", tmp_path / "a.PDF")
    assert (tmp_path / "a.PDF").read_bytes().startswith(b"%PDF")


def test_drafts_are_compared_and_say_that_they_are_drafts(load, command):
    load(TOKYO[0], publish=False)
    page = command("compare_revisions", *TOKYO)
    assert "（案）" in page
    assert "44,200円" in underlines(page)


def test_a_first_revision_is_set_out_whole(load, command):
    load("household-gas")
    page = command("compare_revisions", "household-gas", "2023-10-01")
    assert "約款の制定について" in page
    assert "1,296.10円（税込）" in underlines(page)


def test_a_correction_is_compared_with_the_revision_before_or_with_what_it_corrects(load, command):
    load(TOKYO[0])
    load(TOKYO[0], lambda each: each[1]["adjustments"]["procurement"].update(price="21.63"))
    assert {"44,200円", "21円63銭"} <= set(underlines(command("compare_revisions", *TOKYO)))
    page = command("compare_revisions", *TOKYO, "--against", TOKYO[1])
    assert underlines(page) == ["21円63銭", "21円36銭"]
    assert "約款の訂正について" in page


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("nothing", "2023-04-01"), "no terms"),
        ((TOKYO[0], "2023-04-02"), "2022-10-01, 2023-04-01"),
        ((*TOKYO, "--against", TOKYO[1]), "not a correction"),
        ((*TOKYO, "--format", "pdf"), "--output"),
        ((*TOKYO, "--output", "no/such/folder.html"), "No such file"),
    ],
)
def test_a_refusal_names_its_cause(load, command, words, cause):
    load(TOKYO[0])
    with pytest.raises(CommandError, match=cause):
        command("compare_revisions", *words)


def test_the_closing_word_never_has_a_page_to_itself(load, table):
    load("eco-boiler")
    last = PdfReader(table("pdf", "eco-boiler", "2019-10-01")).pages[-1].extract_text()
    assert "以上" in last
    assert "別表4（料金表B）" in last
