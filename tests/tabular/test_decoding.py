from contextlib import suppress

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from tabular.decoding import decode_text
from tabular.messages import Refused


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp932", "euc_jp"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_text_is_the_same_in_every_encoding(encoding, line_end):
    text = "name: 従量電灯のサンプル\nprice: 1\n"
    assert decode_text(text.replace("\n", line_end).encode(encoding)) == text


def test_windows_characters_survive_in_both_legacy_encodings():
    assert decode_text("契約①髙㈱".encode("cp932")) == "契約①髙㈱"
    assert decode_text("契約".encode("euc_jp") + b"\xad\xa1\xfc\xe2\xad\xea") == "契約①髙㈱"


@pytest.mark.parametrize("name", ["ﾐﾎﾝﾔ", "ﾐ邉ﾎ"])
def test_bytes_that_read_well_in_both_are_refused(name):
    with pytest.raises(Refused, match="too little"):
        decode_text(name.encode("cp932"))


@pytest.mark.parametrize("text", ["Café", "12m³", "¥100", "太", "2 × 3", "÷", "§19", "±5", "É"])
def test_a_little_utf8_is_enough(text):
    assert decode_text(text.encode()) == text


@pytest.mark.parametrize("name", ["孫", "村", "店"])
def test_a_lone_kanji_in_euc_jp_is_not_taken_for_utf8(name):
    with pytest.raises(Refused, match="too little"):
        decode_text(name.encode("euc_jp"))


def test_mixed_encodings_are_refused():
    with pytest.raises(Refused, match="mixes"):
        decode_text("契約番号\n".encode() + "見本\n".encode("cp932"))


@settings(derandomize=True, deadline=None, max_examples=500)
@given(
    st.lists(st.sampled_from([*"見本山田太郎齋邉店あア ,", "ﾐ", "ﾎ", "ﾀﾞ", "ﾊﾟ", "ｯ"]), max_size=6),
    st.sampled_from(["cp932", "euc_jp"]),
)
def test_cp932_and_euc_jp_are_never_confused(characters, encoding):
    text = "".join(characters)
    assume(not text.lstrip(" ,").startswith("邉"))  # 邉本 in CP932 is also 糖{ in UTF-8
    with suppress(Refused):
        assert decode_text(text.encode(encoding)) == text
