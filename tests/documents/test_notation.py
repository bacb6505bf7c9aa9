from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tabular.numbers import read_decimal, read_rate
from tariffs.documents.notation import write
from tariffs.rating.parameters import Parameter
from tariffs.rating.values import Notation

PRINTED = [
    (Notation.YEN, Decimal("5.4E4"), "54,000円"),
    (Notation.YEN, Decimal("1296.1"), "1,296.10円"),
    (Notation.SEN, Decimal("0.142"), "14銭2厘"),
    (Notation.SEN, Decimal("3.795"), "3円79銭5厘"),
    (Notation.SEN, Decimal("21.36"), "21円36銭"),
    (Notation.SEN, Decimal("1144"), "1,144円00銭"),
    (Notation.SEN, Decimal("20.05"), "20円05銭"),
    (Notation.SEN, Decimal("0.003"), "3厘"),
    (Notation.SEN, Decimal("0"), "0円00銭"),
    (Notation.SEN, Decimal("-55"), "▲55円00銭"),
    (Notation.SEN, Decimal("0.1425"), "0.1425円"),
    (Notation.DECIMAL_YEN, Decimal("89.6"), "89.60円"),
    (Notation.DECIMAL_YEN, Decimal("0.046"), "0.046円"),
    (Notation.GROSS_UNIT_YEN, Decimal("100.221"), "100.2210円"),
    (Notation.WEIGHT, Decimal("0.378"), "0.3780"),
    (Notation.WEIGHT, Decimal("0"), "0.0000"),
    (Notation.PERCENT, Decimal("0.1"), "10%"),
    (Notation.NUMBER, 4000, "4,000"),
    (Notation.DATE, date(2019, 10, 1), "2019年10月1日"),
    (Notation.MONTH, date(2023, 5, 1), "2023年5月"),
    (Notation.DAY_OF_YEAR, "07-01", "7月1日"),
    (Notation.SHARE, "half", "半額"),
    (Notation.SHARE, "0.2", "20%"),
    (None, "従量B", "従量B"),
]
FIGURES = st.integers(0, 6).flatmap(
    lambda places: st.decimals(-(10**9), 10**9, places=places) | st.decimals(-2, 2, places=places)
)
IN_FIGURES = ("YEN", "SEN", "DECIMAL_YEN", "GROSS_UNIT_YEN", "WEIGHT", "NUMBER")


@pytest.mark.parametrize(("notation", "value", "printed"), PRINTED)
def test_a_figure_prints_as_terms_print_it(notation, value, printed):
    assert write(Parameter("x", value, notation)) == printed


def test_every_notation_has_an_example():
    assert {notation for notation, _, _ in PRINTED} == {*Notation, None}


@given(FIGURES)
def test_a_printed_figure_can_be_typed_back(value):
    for name in IN_FIGURES:
        assert read_decimal(write(Parameter("x", value, Notation[name]))) == value


@given(st.decimals(0, 1, places=6))
def test_a_printed_rate_can_be_typed_back(rate):
    assert read_rate(write(Parameter("x", rate, Notation.PERCENT))) == rate
