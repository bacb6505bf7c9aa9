"""The quantity used between two values of a meter's register (指針)."""

from decimal import Decimal

from tabular.messages import Refused, message

_DIGITS = range(1, 13)
_FEWEST_INFERRED_DIGITS = 4


def metered_quantity(
    previous: Decimal,
    current: Decimal,
    multiplier: Decimal | None = None,
    digits: int | None = None,
) -> Decimal:
    """(current - previous) × multiplier, where `digits` is the register's count of whole digits.

    A lower current value may be a rollover, a new meter or a typing slip. With `digits` it is a
    rollover if the register went less than half way round. Without, only if it went from the top
    tenth of four or more digits to the bottom tenth, as from 9,950 to 120.
    """
    if min(previous, current) < 0:
        raise Refused(message("A meter value must not be negative."))
    if multiplier is not None and multiplier <= 0:
        raise Refused(message("The multiplier must be greater than zero."))
    if digits is not None and (digits not in _DIGITS or max(previous, current) >= 10**digits):
        raise Refused(message("The meter values do not fit in {digits} digits.", digits=digits))
    difference = current - previous
    if difference < 0:
        difference += _full_turn(previous, current, digits)
    return difference if multiplier is None else difference * multiplier


def _full_turn(previous: Decimal, current: Decimal, digits: int | None) -> int:
    turn: int = 10 ** (digits or max(len(str(int(previous))), _FEWEST_INFERRED_DIGITS))
    if digits is None:
        if previous * 10 >= turn * 9 and current * 10 < turn:
            return turn
        raise Refused(
            message(
                "The meter went back from {previous} to {current}. If it rolled over, give its "
                "number of digits. If it was replaced, give its removed and installed values, "
                "or the quantity.",
                previous=previous,
                current=current,
            )
        )
    if (previous - current) * 2 > turn:
        return turn
    raise Refused(
        message(
            "The meter went back from {previous} to {current}, which is not a likely rollover of "
            "{digits} digits. Check the values, or give the quantity instead.",
            previous=previous,
            current=current,
            digits=digits,
        )
    )
