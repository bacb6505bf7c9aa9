"""A contract's size: 30A, 8kVA, 5kW, or for gas 50m3/h."""

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from tabular.messages import Refused, message
from tabular.numbers import read_decimal

from .values import check_figure

AMPERES, KVA, KW, FLOW = "A", "kVA", "kW", "m3/h"
_UNITS = {
    **{unit.lower(): unit for unit in (AMPERES, KVA, KW, FLOW)},
    "アンペア": AMPERES,
    "キロボルトアンペア": KVA,
    "キロワット": KW,
    "m3": FLOW,
}


class Size(NamedTuple):
    amount: Decimal
    unit: str

    @property
    def kilowatts(self) -> Decimal:
        """10 A = 1 kVA = 1 kW."""
        return self.amount / 10 if self.unit == AMPERES else self.amount

    def __str__(self) -> str:
        return f"{self.amount:f}{self.unit}"


@lru_cache(maxsize=4096)
def read_size(text: str) -> Size:
    written = re.fullmatch(r"([\d.,]+)\s*(\D.*)", unicodedata.normalize("NFKC", text).strip())
    unit = _UNITS.get(written[2].lower()) if written else None
    if not written or not unit or not (amount := check_figure(read_decimal(written[1]))):
        raise Refused(
            message("“{value}” is not a size: write it as 30A, 8kVA, 5kW or 50m3/h.", value=text)
        )
    return Size(amount, unit)
