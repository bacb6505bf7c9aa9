"""What the reader of 確定使用量 takes, and what it refuses."""

import random
from contextlib import suppress

import pytest

from imports.kinds import KINDS
from tabular import limits
from tabular.messages import Refused
from tests.imports.grid import POINT, document, name, record, zipped

DAY = record(last="2023-05-10")
SOUND = document(DAY)


@pytest.fixture
def read(saved):
    def run(content):
        with KINDS["grid-usage"].open(saved(content), name()) as table:
            return [values for _, values in table]

    return run


@pytest.mark.parametrize(
    "content",
    [
        document(DAY, encoding="Shift_JIS").encode("cp932"),
        document(DAY, encoding="Windows-31J").encode("cp932"),
        document(DAY, encoding="euc-jp").replace("髙", "高").encode("euc_jp"),
        document(DAY, encoding="UTF-16").encode("utf-16"),
        SOUND.encode("utf-8-sig"),
        SOUND.partition("\n")[2],
        SOUND.replace("><", ">\r\n  <").replace(">0.175<", "> 0.175 <"),
        SOUND.replace("<SBD-MSG", '<SBD-MSG xmlns="urn:x" BPID="OCTO"'),
        SOUND.replace("<JP", "<x:JP").replace("</JP", "</x:JP"),
        SOUND.replace(">260<", "><![CDATA[2]]><!-- -->60<"),
        zipped(**{f"june/{name()}": SOUND, f"__MACOSX/._{name()}": "x", "june/": ""}),
    ],
    ids=range(11),
)
def test_every_spelling_of_a_file_reads_the_same(read, content):
    assert read(content) == read(SOUND)
    assert list(read(content)[0][-1].values()) == [(175,) * 48]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (">0.175<", ">-1<", f"Line 2: Supply point {POINT}: 2023-05-10: JP06424: -1 is negative"),
        (">0.175<", ">0.1<b/>75<", "b does not belong in JP06424"),
        (">48<", ">49<", "JP06219"),
        ("<JP06219>02</JP06219><JP06424>0.175", "<JP06219>01</JP06219><JP06424>1", "twice"),
        ("<JP06219>02</JP06219>", "", "JPMR00014 lacks JP06219"),
        ("20230510", "20230230", "no such date"),
        (POINT, POINT[1:], "21 digits"),
        ("<JP06405>0</JP06405>", "", "lacks JP06405"),
        ("<JP06401>202306</JP06401>", "", "lacks JP06401"),
        ("<JP06426>", "<JP06426>1</JP06426><JP06426>", "JP06426 is given twice"),
        ("JPM00013>", "JPM00099>", "JPMR00013 does not belong in JPM00099"),
        ("SBD-MSG", "html", "not a 確定使用量"),
        ("</SBD-MSG>", "", "cut short"),
        ("UTF-8", "Shift_JIS", "Line 2: The text is not in cp932"),
        ("UTF-8", "zlib", "cannot be read"),
        ("<SBD-MSG>", '<!DOCTYPE a [<!ENTITY a "1">]><SBD-MSG>', "DOCTYPE"),
        (">260<", ">&a;<", "undefined entity"),
        ("<JPMGH>", "<a>" * limits.XML_DEPTH, "deeply nested"),
        (">260<", f">{'1' * 2000}<", "longer than"),
    ],
    ids=range(19),
)
def test_what_does_not_fit_is_refused_with_its_place(read, old, new, cause):
    with pytest.raises(Refused, match=cause):
        read(SOUND.replace(old, new))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (zipped(**{"a.xml": SOUND, "b.xml": SOUND}), "one XML file"),
        (zipped(**{"a.xml": SOUND})[:-30], "zip is damaged"),
        (zipped(**{"a.xml": " " * 50_001}), "larger than"),
        ("contract,from\n", "not XML"),
    ],
    ids=range(4),
)
def test_other_files_are_refused(read, monkeypatch, content, cause):
    monkeypatch.setattr(limits, "FILE_BYTES", 50_000)
    with pytest.raises(Refused, match=cause):
        read(content)


def test_damage_anywhere_is_refused_or_read_and_never_crashes(read):
    chance = random.Random(0)
    for sound in (SOUND.encode(), zipped(**{name(): SOUND})) * 150:
        damaged = bytearray(sound)
        damaged[chance.randrange(len(damaged))] = chance.randrange(256)
        with suppress(Refused):
            read(bytes(damaged))
