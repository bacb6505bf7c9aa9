"""PDF and plain text, where only the place of a word says what it is."""

import io

import pytest
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfgen.canvas import Canvas

from legal.reading.understanding import understood
from legal.sources import read_source
from tabular.messages import Refused

SENTENCE = "この約款は低圧の需要に適用します。"


def pdf(*pages):
    registerFont(font := UnicodeCIDFont("HeiseiMin-W3"))
    canvas = Canvas(stream := io.BytesIO(), initialFontName=font.fontName, initialFontSize=10)
    for draw in pages:
        canvas.drawString(60, 700, SENTENCE)
        draw(canvas)
        canvas.showPage()
    canvas.save()
    return read_source(stream.getvalue())


def test_a_watermark_stays_out_of_the_words():
    def draw(canvas):
        canvas.translate(100, 698)
        canvas.rotate(30)
        canvas.drawString(0, 0, "見本")

    source = pdf(draw)
    assert list(map(str, source.lines)) == [SENTENCE]
    assert source.left_out[0].words == "見本"


def test_vertical_writing_is_refused():
    def draw(canvas):
        for at, sign in enumerate(SENTENCE * 4):
            canvas.drawString(500 - at // 17 * 20, 600 - at % 17 * 10, sign)

    with pytest.raises(Refused, match="not written across"):
        pdf(draw)


def test_two_columns_are_noted():
    def draw(canvas):
        for at in range(10):
            canvas.drawString(60 + at % 2 * 250, 600 - at // 2 * 15, SENTENCE)

    assert "two columns" in str(pdf(draw).notes[0])


def test_an_inner_table_stays_in_its_cell():
    def draw(canvas):
        canvas.grid([60, 200, 500], [400, 500, 600])
        canvas.grid([220, 300, 400], [520, 550])
        for x, y, words in [
            (70, 560, "甲"),
            (230, 530, "単価"),
            (310, 530, "十円"),
            (70, 450, "乙"),
        ]:
            canvas.drawString(x, y, words)

    assert [each.texts for each in pdf(draw).lines[1:]] == [("甲", "単価 十円"), ("乙", "")]


def test_a_heading_at_the_top_of_each_page_is_no_running_head():
    pages = (lambda canvas, n=n: canvas.drawString(60, 800, f"別表{n}") for n in (1, 2, 3))
    assert not pdf(*pages).left_out


def test_an_empty_cell_keeps_its_column():
    source = read_source("区分\t単価\t備考\n\t10円\t甲\n低圧\t20円\t\n".encode())
    assert [each.texts for each in source.lines[1:]] == [("", "10円", "甲"), ("低圧", "20円", "")]


@pytest.mark.parametrize(
    ("text", "left_out"),
    [
        ("第1条（目的）\n供給\n第2条（額）\n無料\n第3条（日）\n月末\n附則\n第1条（施行）\n即日", 0),
        ("基本料金……… 858\n第1条（目的）\n定めます。", 0),
        ("目次\n第1章 総則……1\n第1章 総則\n第1条 料金\n基本料金……… 858\n以上です。", 2),
        ("目次\n第1条 目的……1\n第2条 額……1\n第1章 総則\n第1条 目的\n甲。\n第2条 額\n乙。", 3),
    ],
    ids=["no-sentences", "price-on-cover", "price-in-article", "unlisted-chapter"],
)
def test_only_the_contents_are_taken_for_contents(text, left_out):
    found = understood(read_source(text.encode())).left_out
    assert [each.words for each in found] == text.split("\n")[:left_out]
