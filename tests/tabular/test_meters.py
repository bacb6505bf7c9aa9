from decimal import Decimal

import pytest

from tabular.messages import Refused
from tabular.meters import metered_quantity


def quantity(previous, current, multiplier=1, digits=None):
    return metered_quantity(Decimal(previous), Decimal(current), Decimal(multiplier), digits)


def test_the_difference_is_multiplied():
    assert quantity("100.5", "130.7", 40) == 1208


def test_a_plain_rollover_is_taken():
    assert quantity(9950, 120, 10) == 1700
    assert quantity(8000, 1500, digits=4) == 3500


@pytest.mark.parametrize(
    "values",
    [
        *((5000, 4990), (5000, 4990, 1, 4), (8000, 120), (950, 20), (9950, 120, 1, 5)),
        *((1, 12345, 1, 4), (1, 2, 0), (-1, 2), (1, 2, 1, 10**9)),
    ],
)
def test_doubtful_meter_values_are_refused(values):
    with pytest.raises(Refused):
        quantity(*values)
