"""Serials and numbers of bills.

A reading's bill has the reading's key as its serial. Where the reading comes to be billed to a
second customer too, that bill's serial lies one block higher, and its number ends with a letter.
A bill of one-off sums alone has a serial in the last block, and a number that ends with ZZ.
"""

import re
from datetime import date
from itertools import product
from string import ascii_uppercase

BLOCK = 10**12
_NUMBER = re.compile(r"[0-9]{6}-([0-9]{8,12})([B-Z]?|[A-Z]{2})")
_LETTERS = ("", *ascii_uppercase[1:], *map("".join, product(ascii_uppercase, repeat=2)))


def serial_without_reading(contract_id: int, month: date) -> int:
    months = (month.year - 1900) * 12 + month.month
    return (len(_LETTERS) - 1) * BLOCK + months * 10**8 + contract_id


def number_of(serial: int, month: date) -> str:
    block, key = divmod(serial, BLOCK)
    return f"{month.year:04d}{month.month:02d}-{key:08d}{_LETTERS[block]}"


def serial_in(number: str) -> int | None:
    parts = _NUMBER.fullmatch(number)
    return _LETTERS.index(parts[2]) * BLOCK + int(parts[1]) if parts else None
