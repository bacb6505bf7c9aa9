import pytest

from .word import field, lines_of, numbered, numbering, paragraph, run, source_of

ARTICLES = numbering(("decimal", "第%1条"), ("decimal", "(%2)"))


@pytest.mark.parametrize(
    ("content", "text"),
    [
        (field(r"eq \f(", "日数,30)"), "日数／30"),
        (field(r"EQ \* jc2 \* hps10 \o\ad(\s\up 9(やっかん),約款)"), "約款"),
        (field(r"eq \o\ac(○,21)"), "㉑"),
        (r'<fldSimple instr="eq \o\ad(適用,　　)"/>', "適用"),
        (field("IF ", field("REF area", result="東"), ' = "東" "甲" "乙"', result="甲"), "甲"),
        (field('XE "料金"'), ""),
        (run("10") + run("3", '<vertAlign val="superscript"/>'), "10³"),
        ('<r><sym font="Symbol" char="F0B4"/></r>', "×"),
        (run("内部の覚え", '<rStyle val="Memo"/>'), ""),
        (run("見える", '<rStyle val="Memo"/><vanish val="off"/>'), "見える"),
        (f"<moveFrom>{run('後')}</moveFrom>{run('前')}<moveTo>{run('後')}</moveTo>", "前後"),
        (f"<sdt><sdtPr/><sdtContent>{run('低圧')}</sdtContent></sdt>", "低圧"),
        (f"<AlternateContent><Choice/><Fallback>{run('☎')}</Fallback></AlternateContent>", "☎"),
        (f'<d><dPr><begChr val=""/></dPr><e>{run("a")}</e><e>{run("b")}</e></d>', "a|b)"),
    ],
)
def test_words_are_read_as_word_shows_them(content, text):
    styles = '<style styleId="Memo"><rPr><vanish/></rPr></style>'
    assert lines_of(paragraph(run("「"), content, run("」")), styles=styles) == [f"「{text}」"]


@pytest.mark.parametrize(
    ("content", "note"),
    [
        (field("LISTNUM"), "field cannot be read"),
        ('<r><fldChar fldCharType="begin"/><instrText>REF</instrText></r>', "field cannot be read"),
        (run("旧料金", "<strike/>"), "struck through"),
        ("<sdt><sdtPr><showingPlcHdr/></sdtPr></sdt>", "not filled in"),
    ],
)
def test_what_may_be_misread_is_noted(content, note):
    source = source_of(paragraph(content) + paragraph(run("続き")))
    assert note in str(source.notes[0])
    assert str(source.lines[-1]) == "続き"


@pytest.mark.parametrize(("words", "is_stale"), [("第1条", False), ("1", False), ("第11条", True)])
def test_a_cross_reference_that_word_has_not_updated_is_noted(words, is_stale):
    target = paragraph('<bookmarkStart name="_Ref1"/>', run("料金"), style=numbered())
    body = paragraph(field(r"REF _Ref1 \r \h", result=words)) + target
    assert bool(source_of(body, numbering=ARTICLES).notes) == is_stale


def test_a_paragraph_whose_end_is_deleted_stays_before_its_table():
    cells = "".join(f"<tc>{paragraph(run(each))}</tc>" for each in "甲乙")
    body = paragraph(run("前"), style="<rPr><del/></rPr>") + f"<tbl><tr>{cells}</tr></tbl>"
    assert lines_of(body + paragraph(run("後"))) == ["前", "| 甲 | 乙 |", "後"]


def test_a_file_from_word_on_the_web_is_read():
    assert lines_of(paragraph(run("本文")), main="document2") == ["本文"]


@pytest.mark.parametrize(
    ("paragraphs", "numbers"),
    [
        ([(1, 1), (0, 1)], "(1) 第2条"),
        ([(0, 1), (1, 1), (1, 1), (1, 2), (0, 2)], "第1条 (1) (2) (1) 第2条"),
    ],
    ids=["skipped-level", "restart-once"],
)
def test_lists_count_as_in_libreoffice(paragraphs, numbers):
    body = "".join(paragraph(style=numbered(*each)) for each in paragraphs)
    assert lines_of(body, numbering=ARTICLES) == numbers.split()


def test_a_section_break_takes_no_number():
    body = "".join(paragraph(style=numbered() + each) for each in ("", "<sectPr/>", ""))
    assert lines_of(body, numbering=ARTICLES) == ["第1条", "第2条"]


@pytest.mark.parametrize(
    ("form", "start", "numeral"),
    [
        ("aiueo", 26, "ﾊ"),
        ("iroha", 26, "ﾉ"),
        ("irohaFullWidth", 49, "イ"),
        ("lowerLetter", 28, "bb"),
    ],
)
def test_long_lists_keep_their_letters(form, start, numeral):
    rules = numbering((form, "%1"), start=start)
    assert lines_of(paragraph(style=numbered()), numbering=rules) == [numeral]
