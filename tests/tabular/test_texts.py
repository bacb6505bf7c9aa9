from datetime import date

import pytest

from tabular.messages import Refused
from tabular.texts import read_code, read_digits, read_name

SUPPLY_POINT = "0300111234567890123456"


@pytest.mark.parametrize(
    ("written", "code"), [(" Ｃ－００１\u3000", "C-001"), (1001, "1001"), ("007", "007")]
)
def test_a_code_is_trimmed_and_narrowed(written, code):
    assert read_code(written) == code


@pytest.mark.parametrize("written", ["1.2E+11", "1E+15", 1.2e17, 1.5, date(2023, 1, 2), "a\x00"])
def test_a_damaged_code_is_refused(written):
    with pytest.raises(Refused):
        read_code(written)


def test_a_name_is_kept_as_typed():
    assert read_name("\u3000㈱髙見本\u3000ﾃｽﾄ① ") == "㈱髙見本\u3000ﾃｽﾄ①"


def test_a_name_with_a_nul_is_refused():
    with pytest.raises(Refused, match="control"):
        read_name("見\x00本")


def test_a_supply_point_number_may_be_grouped():
    assert read_digits("０３-0011-1234 5678 9012 3456") == SUPPLY_POINT


@pytest.mark.parametrize("written", ["3.00111E+20", 3.00111e20, 10**16, SUPPLY_POINT[1:]])
def test_a_damaged_supply_point_number_is_refused_with_advice(written):
    with pytest.raises(Refused, match="as Text"):
        read_digits(written)
