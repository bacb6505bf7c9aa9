"""What a PDF can print, and that it reads back as it was typed."""

import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO

import pdfplumber
import pytest
from fontTools.pens.areaPen import AreaPen
from fontTools.pens.boundsPen import BoundsPen
from fontTools.ttLib import TTFont
from noto_cjk_sans_jp_regular import FONT_PATH
from pypdf import PdfReader
from reportlab import rl_config

from legal.text import Fraction, Run
from tariffs.documents.comparison import Comparison
from tariffs.documents.formats import as_file
from tariffs.documents.formats.pdf_lines import Pen
from tariffs.documents.paragraphs import Paragraph

NAMES_AND_UNITS = "髙﨑𠮷𩸽邉德张刘陈김민준Nguyễn㎾㎥①㈱≦≤−"
KANJI = "".join(map(chr, range(0x4E00, 0x4E00 + 300)))  # more than one embedded subset holds


def printed(text):
    return as_file(Comparison("", "", [Paragraph(text, "plain")], [], ""), "pdf")


def by_pypdf(data):
    return PdfReader(BytesIO(data)).pages[0].extract_text()


def by_pdfplumber(data):
    with pdfplumber.open(BytesIO(data)) as pdf:
        return pdf.pages[0].extract_text()


def by_pdftotext(data):
    if not shutil.which("pdftotext"):
        pytest.skip("Install poppler-utils.")
    return subprocess.check_output(["pdftotext", "-", "-"], input=data).decode()


def embedded(data):
    fonts = PdfReader(BytesIO(data)).pages[0]["/Resources"]["/Font"].values()
    return [TTFont(BytesIO(e["/FontDescriptor"]["/FontFile2"].get_data())) for e in fonts]


@pytest.mark.parametrize("read", [by_pypdf, by_pdfplumber, by_pdftotext])
def test_names_and_units_are_printed_and_read_back(read):
    file = printed(text := NAMES_AND_UNITS + KANJI + "𠀋")
    assert not file.warning
    assert text in "".join(read(file.data).split())


@pytest.mark.parametrize("encoding", ["cp932", "gb2312"])
def test_all_of_a_common_character_set_can_be_printed(encoding):
    codes = [*range(0xA1, 0xD800), *range(0xF900, 0x10000)]  # without those for private use
    pen = Pen(9)
    pen.markup("".join(each for each in map(chr, codes) if each.encode(encoding, "ignore")))
    assert not pen.unprinted


def test_what_the_font_lacks_has_a_stand_in_or_is_reported():
    file = printed("CO₂≒1⅓ก")
    assert "CO2≈1 1/3〓" in by_pypdf(file.data).replace("\n", "")
    assert file.unprinted == "ก"


def test_an_embedded_glyph_has_the_shape_and_the_width_of_the_fonts_own():
    [subset] = embedded(printed(text := "𠮷髙김㎾ễ").data)
    assert "Open Font License" in subset["name"].getDebugName(13)
    original, codes = TTFont(str(FONT_PATH)), subset["cmap"].getcmap(1, 0).cmap
    ours, theirs = subset.getGlyphSet(), original.getGlyphSet()
    for code, character in enumerate(text, 1):
        one, other = ours[codes[code]], theirs[original.getBestCmap()[ord(character)]]
        assert one.width == other.width
        bounds, areas = (BoundsPen(ours), BoundsPen(theirs)), (AreaPen(ours), AreaPen(theirs))
        for glyph, pen in zip((one, other) * 2, bounds + areas, strict=True):
            glyph.draw(pen)
        assert bounds[0].bounds == pytest.approx(bounds[1].bounds, abs=2)
        assert areas[0].value == pytest.approx(-areas[1].value, rel=0.02)  # TrueType runs clockwise


def test_threads_print_the_bytes_that_one_alone_would(monkeypatch):
    monkeypatch.setattr(rl_config, "invariant", 1)  # no date and no random identifier
    texts = ["".join(map(chr, range(start, start + 60))) for start in range(0x7000, 0x7100, 32)]
    with ThreadPoolExecutor(4) as pool:
        files = list(pool.map(printed, texts))
    assert files == [printed(each) for each in texts]
    assert embedded(files[0].data)[0].reader["head"][20:36] == bytes(16)  # nor has the font a date


def test_a_page_does_not_end_between_a_numerator_and_its_denominator():
    formula = Pen(10).words([Run("割合＝"), Fraction([Run("分子")], [Run("分母")])], 400)
    _, height = formula.wrap(400, 100)
    assert not formula.split(400, height - 10)
