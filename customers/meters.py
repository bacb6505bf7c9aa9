"""What a reading says of each of its meters, and whether it follows on from the one before."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

import orjson

from tabular.messages import Message, Refused, message
from tabular.meters import metered_quantity
from tariffs.rating.rounding import ZERO, plain

MOST_METERS = 16
VALUES = ("previous", "removed", "installed", "current")


class Meter(NamedTuple):
    """One row of a table, under its columns' names.

    A meter that is exchanged runs from `previous` to `removed`, and its successor from `installed`
    to `current`. The two may share a row, or have one each.
    """

    meter: str | None = None  # its number
    previous: Decimal | None = None
    removed: Decimal | None = None
    installed: Decimal | None = None
    current: Decimal | None = None
    multiplier: Decimal | None = None
    digits: int | None = None
    band: str | None = None  # the time band that this register of the meter counts
    quantity: Decimal | None = None

    @property
    def name(self) -> str:
        """What tells it from the reading's other rows."""
        return " ".join(filter(None, (self.meter, self.band)))

    @property
    def says_anything(self) -> bool:
        """Beyond a quantity."""
        return any(value is not None for value in (*self[:5], self.band))

    @property
    def is_exchanged(self) -> bool:
        return self.removed is not None or self.installed is not None

    def measured(self) -> "Meter":
        """With the quantity that its values give. Raises `Refused` if they contradict it."""
        metered = self._across_exchange() if self.is_exchanged else self._between_values()
        if metered is None:
            if self.quantity is None:
                raise Refused(message("Give both meter values, or the quantity."))
            return self
        if self.quantity not in (None, metered):
            raise Refused(disagreement(metered, self.quantity))
        return self._replace(quantity=metered)

    def _between_values(self) -> Decimal | None:
        if self.previous is None or self.current is None:
            return None
        try:
            return metered_quantity(self.previous, self.current, self.multiplier, self.digits)
        except Refused:
            if self.quantity is None or self.current >= self.previous:
                raise
            return None  # the meter was replaced, and the quantity stands

    def _across_exchange(self) -> Decimal:
        used = ZERO
        stretches = [(self.previous, self.removed), (self.installed, self.current)]
        if self.previous is self.current is None:  # in place for only a part of the period
            stretches = [(self.installed, self.removed)]
        for first, last in stretches:
            if first is not None and last is not None:
                used += metered_quantity(first, last, self.multiplier, self.digits)
            elif first is not last:
                raise Refused(
                    message(
                        "The old meter needs its previous and removed values, and the new one its "
                        "installed and current values."
                    )
                )
        return used

    def __str__(self) -> str:
        values = " → ".join(f"{value:,f}" for value in self[1:5] if isinstance(value, Decimal))
        factor = f"×{self.multiplier:f}" if self.multiplier else ""
        return " ".join(filter(None, (self.name, values, factor, f"({self.quantity:,f})")))


def disagreement(metered: Decimal | None, stated: Decimal | None) -> Message:
    return message(
        "The meter values give {metered}, but the quantity is {stated}. "
        "Mend one, or leave the meter values empty.",
        metered=metered,
        stated=stated,
    )


def total_of(meters: Iterable[Meter]) -> Decimal:
    return sum((each.quantity or ZERO for each in meters), ZERO)


def by_band(stored: str) -> dict[str, Decimal]:
    """Empty unless its rows are registers."""
    used: dict[str, Decimal] = {}
    for each in decode(stored):
        if each.band:
            used[each.band] = used.get(each.band, ZERO) + (each.quantity or ZERO)
    return used


def encode(meters: Sequence[Meter]) -> str:
    """In one spelling, so that the same values are never a change."""
    rows = [list(each) for each in meters]
    return orjson.dumps(rows, default=lambda value: f"{plain(value):f}").decode() if rows else ""


def decode(stored: str) -> list[Meter]:
    return [
        Meter(name, *map(_figure, figures), digits, band, _figure(quantity))  # type: ignore[call-arg, arg-type]
        for name, *figures, digits, band, quantity in orjson.loads(stored or "[]")
    ]


def _figure(text: Any) -> Decimal | None:
    return None if text is None else Decimal(text)


def discontinuities(
    before: Sequence[Meter], after: Sequence[Meter], *, is_next_day: bool
) -> Iterator[Message]:
    """Why `after` cannot follow `before`. Days between the two may have had some use."""
    running = [each for each in before if each.current is not None]
    going_on = [each for each in after if each.installed is None or each.previous is not None]
    pairs, gone, strangers = _paired(running, going_on)
    for old, new in pairs:
        if new.previous is None or old.current is None:
            continue
        if new.previous < old.current or (is_next_day and new.previous != old.current):
            yield message(
                "The meter starts at {previous}, but the reading before ended at {current}.",
                previous=new.previous,
                current=old.current,
            )
        if (new.multiplier or 1) != (old.multiplier or 1) and not new.is_exchanged:
            yield message(
                "The meter's multiplier is {new}, but in the reading before it was {old}.",
                new=new.multiplier or 1,
                old=old.multiplier or 1,
            )
    for each in gone:
        yield message(
            "The meter {meter} of the reading before is missing, and was not stated as removed.",
            meter=each.name or each.current,
        )
    if all(each.current is not None or each.is_exchanged for each in before):
        for each in (each for each in strangers if each.previous):
            yield message(
                "The meter {meter} was not in the reading before, and is not stated as installed.",
                meter=each.name or each.previous,
            )


def _paired(
    running: list[Meter], going_on: list[Meter]
) -> tuple[list[tuple[Meter, Meter]], list[Meter], list[Meter]]:
    """The same meter in both readings, those of the earlier alone, and those of the later."""
    pairs = []
    for is_same in (_by_number, _by_value, _may_be_same):
        for old in list(running):
            if new := next((each for each in going_on if is_same(old, each)), None):
                pairs.append((old, new))
                running.remove(old)
                going_on.remove(new)
    return pairs, running, going_on


def _by_number(old: Meter, new: Meter) -> bool:
    return bool(old.name) and old.name == new.name


def _by_value(old: Meter, new: Meter) -> bool:
    return (old.current, old.band) == (new.previous, new.band)


def _may_be_same(old: Meter, new: Meter) -> bool:
    """Another number is another meter, unless one row stands for both sides of an exchange."""
    shares_a_row = any(None not in (each.removed, each.installed) for each in (old, new))
    return old.band == new.band and (shares_a_row or not (old.meter and new.meter))
