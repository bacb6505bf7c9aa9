from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tabular.messages import Refused
from tabular.numbers import CUBIC_METRES, KWH, MONEY, read_decimal, read_integer, read_rate

WIDE = {code: code + 0xFEE0 for code in range(0x21, 0x7F)}
seeded = settings(derandomize=True, deadline=None, max_examples=300)


@pytest.mark.parametrize(
    ("written", "expected"),
    {
        "１，２３４．５": "1234.5",
        "\u300054,000円 ": "54000",
        "▲1.5": "-1.5",
        "△ 1.5": "-1.5",
        "−1.5": "-1.5",
        "▲0": "0",
        "¥1,200": "1200",
        "\\-1,200": "-1200",
        "14銭2厘": "0.142",
        "3円79銭5厘": "3.795",
        "▲21円 36銭": "-21.36",
        "1円5銭/kWh": "1.05",
        "19.880円／ｋＷｈ": "19.880",
        0.142: "0.142",
        0.1 + 0.2: "0.3",
        1e15: "1000000000000000",
    }.items(),
)
def test_a_number_is_read_exactly(written, expected):
    assert str(read_decimal(written)) == expected


@pytest.mark.parametrize(
    "written",
    [
        *("", "-", "1,23", "0,123", "1,2345", "1.234,5", "1 234", "1_000", "--1", "▲¥-1", "10²"),
        *("①", "٣", "NaN", "inf", "1.2E+11", "9" * 19, "1円150銭", "1.5円2銭", "1 2銭", "銭"),
        *(True, None, float("nan"), 1e300, Decimal("1e999999"), Decimal("1e-999999")),
    ],
)
def test_what_is_not_surely_a_number_is_refused(written):
    with pytest.raises(Refused):
        read_decimal(written)


@pytest.mark.parametrize(
    ("written", "units"),
    [
        *(("5MWh", KWH), ("5Wh", KWH), ("¥5", KWH), ("5銭", KWH), ("5千円", MONEY)),
        *(("5円", ["千円"]), ("¥5千円", MONEY), ("5円/MWh", MONEY), ("5kWh", ())),
    ],
)
def test_another_unit_is_refused(written, units):
    with pytest.raises(Refused, match="unit"):
        read_decimal(written, units)


@pytest.mark.parametrize("written", ["12m3", "12 m³", "12㎥", "12.0"])
def test_the_fields_own_unit_is_taken_in_any_spelling(written):
    assert read_integer(written, CUBIC_METRES) == 12


def test_a_fraction_is_not_a_whole_number():
    with pytest.raises(Refused, match="whole"):
        read_integer("12.5")


@pytest.mark.parametrize("written", ["0.1", "10%", "１０ ％", 0.1])
def test_a_rate_is_a_fraction_or_a_percentage(written):
    assert str(read_rate(written)) == "0.1"


def test_a_bare_ten_is_not_a_rate():
    with pytest.raises(Refused, match="not a rate"):
        read_rate("10")


@seeded
@given(
    st.integers(-(10**14), 10**14),
    st.sampled_from(["{:f}", "{:,f}", "{:,f}円", "¥{:,f}"]),
    st.sampled_from("-−▲△"),
    st.sampled_from([{}, WIDE]),
)
def test_every_spelling_gives_the_written_number(rin, style, minus, width):
    number = Decimal(rin).scaleb(-3)
    sign = minus if rin < 0 else ""
    in_coins = f"{abs(rin) // 1000}円{abs(rin) // 10 % 100}銭{abs(rin) % 10}厘"
    assert read_decimal((sign + style.format(abs(number))).translate(width)) == number
    assert read_decimal((sign + in_coins).translate(width)) == number
    assert read_decimal(float(number)) == number


@seeded
@given(st.text("0123456789,.-▲ e円", max_size=10))
def test_any_text_gives_the_written_number_or_is_refused(text):
    try:
        number = read_decimal(text)
    except Refused:
        return
    bare = text.replace("▲", "-").replace(" ", "").removesuffix("円")
    assert number == Decimal(bare.replace(",", ""))
    assert "," not in text or bare.partition(".")[0] == f"{number:,f}".partition(".")[0]
