import io

import docx
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from pypdf import PdfWriter

from legal.reading.understanding import understood
from legal.sources import read_source
from tabular.messages import Refused

from .texts import ELECTRICITY, GAS, STATUTE


def read(text, **more):
    return understood(read_source(text.encode("cp932"), "terms.txt"), **more)


def saved(write):
    write(stream := io.BytesIO())
    return stream.getvalue()


@pytest.mark.parametrize(
    ("text", "style", "labels", "references"),
    [
        (ELECTRICITY, "1 題", "Ⅰ 1 2 Ⅱ 3 附則 附則1 別表 別表1", 2),
        (GAS, "1. 題", "1 2 2-2 付則 別表1", 1),
        (STATUTE, "（題）第1条", "第1章 第1条 第2条 第3条", 3),
    ],
    ids=["electricity", "gas", "statute"],
)
def test_numbers_and_references_become_live(text, style, labels, references):
    reading = read(text)
    entries = reading.outline.entries.values()
    assert " ".join(each.label for each in entries if each.label) == labels
    assert reading.outline.numbering.article == style
    assert not any(each.provision.number for each in entries)
    assert sum(each.provision.text.count("{@") for each in entries) == references
    assert not reading.doubts


def test_what_is_left_out_is_listed():
    assert [each.what for each in read(ELECTRICITY).left_out] == ["page number", *["contents"] * 4]


def test_a_wrong_caption_is_a_doubt():
    (doubt,) = read(ELECTRICITY.replace("2（料金）", "2（適用）")).doubts
    assert "another title" in str(doubt.cause)


def test_word_has_its_automatic_numbers_changes_and_fractions_read():
    file, names = docx.Document(), nsdecls("w", "m")
    rules = file.part.numbering_part.element
    levels = "".join(
        f'<w:lvl w:ilvl="{at}"><w:start w:val="1"/><w:numFmt w:val="{form}"/>'
        f'<w:lvlText w:val="{text}"/></w:lvl>'
        for at, (form, text) in enumerate([("japaneseCounting", "第%1条"), ("iroha", "(%2)")])
    )
    rules.insert(
        0, parse_xml(f'<w:abstractNum {names} w:abstractNumId="90">{levels}</w:abstractNum>')
    )
    rules.append(parse_xml(f'<w:num {names} w:numId="90"><w:abstractNumId w:val="90"/></w:num>'))
    for level, words in [(0, "（適用）"), (1, "低圧"), (1, "高圧"), (0, "（料金）"), (1, "額は")]:
        paragraph = file.add_paragraph(words)._p
        number = f'<w:numPr {names}><w:ilvl w:val="{level}"/><w:numId w:val="90"/></w:numPr>'
        paragraph.get_or_add_pPr().append(parse_xml(number))
    paragraph.append(parse_xml(f"<w:del {names}><w:r><w:delText>旧</w:delText></w:r></w:del>"))
    paragraph.append(parse_xml(f"<w:ins {names}><w:r><w:t>新</w:t></w:r></w:ins>"))
    sides = "<m:num><m:r><m:t>a</m:t></m:r></m:num><m:den><m:r><m:t>b</m:t></m:r></m:den>"
    paragraph.append(parse_xml(f"<m:oMath {names}><m:f>{sides}</m:f></m:oMath>"))
    table = file.add_table(1, 2)
    table.cell(0, 0).merge(table.cell(0, 1)).text = "単価"
    reading = understood(read_source(saved(file.save), "terms.docx"))
    first, second = reading.outline.entries.values()
    assert [str(each.mark) for each in first.items.top] == ["(ｲ)", "(ﾛ)"]
    assert second.citation == "第二条（料金）"
    assert second.provision.text == "{#(ｲ) 1}　額は新{(}a{/}b{)}\n| 単価 | {<} |"
    assert "tracked changes" in str(reading.doubts[0].cause)


def blank_pdf(password=""):
    writer = PdfWriter()
    writer.add_blank_page(595, 842)
    if password:
        writer.encrypt(password)
    return saved(writer.write)


@pytest.mark.parametrize(
    ("data", "name", "cause"),
    [
        (blank_pdf(), "a.pdf", "scan"),
        (blank_pdf("secret"), "a.pdf", "password"),
        (b"%PDF-1.4 cut", "a.pdf", "damaged"),
        (b"PK\x03\x04 cut", "a.docx", "damaged"),
        (b"\xd0\xcf\x11\xe0", "a.doc", "old Word"),
        (ELECTRICITY.encode().decode("cp932", "replace").encode(), "a.txt", "garbled"),
        (b"a" * 2_000_001, "a.txt", "more than"),
    ],
    ids=["scan", "password", "cut-pdf", "cut-word", "doc", "garbled", "long"],
)
def test_refusals(data, name, cause):
    with pytest.raises(Refused, match=cause):
        read_source(data, name)


def test_a_clause_of_countless_lists_is_refused():
    with pytest.raises(Refused, match="500 lists"):
        read("第1条（目的）\n" + "(1) 定めます。\n" * 3000)
