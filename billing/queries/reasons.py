"""Why one bill is higher or lower than another, in whole yen that add up to the difference.

The earlier bill is priced again, taking on one thing of the later bill at a time.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from itertools import groupby
from typing import Any, NamedTuple

from django.db import models
from django.utils.translation import gettext_lazy as _

from tariffs.models import Revision
from tariffs.queries.rate_book import trial_sheet
from tariffs.rating.adjustments.spot import Spot
from tariffs.rating.basis import Basis, Part
from tariffs.rating.holds import Held
from tariffs.rating.months import add_months, count_days
from tariffs.rating.pricing import price
from tariffs.rating.rates.bands import BandSum
from tariffs.rating.rounding import YEN, round_half_up
from tariffs.rating.totals import Totals

from ..models import Bill
from .sheets import stored_basis


class Reason(models.TextChoices):
    DAYS = "days", _("the number of days")
    USE = "use", _("the use in a day")
    SEASON = "season", _("the season's prices")
    DEMAND = "demand", _("demand and power factor")
    CONTRACT = "contract", _("the plan, size or options")
    FUEL = "fuel", _("the fuel adjustment")
    MARKET = "market", _("market and other monthly prices")
    SUBSIDY = "subsidy", _("the subsidy")
    LEVY = "levy", _("the renewable energy levy")
    REVISION = "revision", _("a revision of the terms")
    APART = "apart", _("one-off sums and buy-back")
    WAIVER = "waiver", _("what was waived")
    REST = "rest", _("rounding, and discounts that follow from these")


_OF_LINES = {
    **dict.fromkeys(("fuel", "raw_material"), Reason.FUEL),
    **dict.fromkeys(("market", "spot", "published"), Reason.MARKET),
    "subsidy": Reason.SUBSIDY,
    **dict.fromkeys(("levy", "levy_exemption"), Reason.LEVY),
}
# These may follow a monthly series. Under one revision and plan, nothing else moves them.
_OF_UNREVISED_LINES = _OF_LINES | dict.fromkeys(("capacity", "per_value"), Reason.MARKET)
# A step between the two bills may be one that the terms have no price for. The next then has it.
_UNPRICEABLE = (Held, ArithmeticError, AssertionError, LookupError, ValueError)


class Explained(NamedTuple):
    earlier: Bill
    difference: int
    yen: dict[Reason, int]


def earlier_bill(bill: Bill, months_back: int) -> Bill | None:
    """Of the same contract and customer."""
    own = Bill.objects.current().filter(contract=bill.contract_id, customer=bill.customer_id)
    found = own.filter(month=add_months(bill.month, -months_back), is_cancellation=False)
    return found.exclude(reading=None).order_by("end_date").for_pages().last()


def explain_difference(earlier: Bill, later: Bill) -> Explained:
    old, new = (stored_basis(each.calculation.inputs) for each in (earlier, later))
    yen: Counter[Reason] = Counter()
    reached, so_far = old, price(old)
    for reason, step in _steps(earlier, later, old, new):
        with suppress(*_UNPRICEABLE):
            totals = price(basis := step(reached))
            yen[reason] += _for_supply(totals) - _for_supply(so_far)
            reached, so_far = basis, totals
    yen.update(_from_prices(reached, so_far, new))
    yen[Reason.APART] = later.calculation.apart - earlier.calculation.apart
    yen[Reason.WAIVER] = earlier.stage.total_waived - later.stage.total_waived
    difference = later.owed.total - earlier.owed.total
    yen[Reason.REST] = difference - sum(yen.values())
    return Explained(earlier, difference, {each: yen[each] for each in Reason})


def _for_supply(totals: Totals) -> int:
    return totals.total - totals.apart


def _steps(
    earlier: Bill, later: Bill, old: Basis, new: Basis
) -> Iterator[tuple[Reason, Callable[[Basis], Basis]]]:
    was, days = (count_days(each.start_date, each.end_date) for each in (earlier, later))
    used, then = earlier.calculation.quantity, old.parts[-1]
    growth = later.calculation.quantity / used if used else Decimal(0)

    def with_days(basis: Basis) -> Basis:
        parts = (
            e._replace(calendar_days=e.calendar_days and e.calendar_days * days // was)
            for e in basis.parts
        )
        return _scaled(basis._replace(parts=tuple(parts), ratio=new.ratio), Decimal(days) / was)

    def with_quantity(basis: Basis) -> Basis:
        scaled = _scaled(old, growth).parts
        parts = (
            one._replace(calendar_days=e.calendar_days)
            for one, e in zip(scaled, basis.parts, strict=True)
        )
        quantity = None if old.quantity is None else later.calculation.quantity
        return basis._replace(parts=tuple(parts), quantity=quantity)

    def with_seasons(basis: Basis) -> Basis:
        return basis._replace(parts=tuple(_in_seasons(each, new) for each in basis.parts))

    def on_old_sheet(part: Part) -> Part:
        if _bands(part) != _bands(moved := part._replace(sheet=then.sheet, measure=then.measure)):
            raise LookupError  # its sums by band would mean something else
        return moved._replace(measured=_at_old_prices(then, part))

    def with_use(basis: Basis) -> Basis:
        """By band too."""
        if any(each.contract_type != then.contract_type for each in new.parts):
            raise LookupError
        own: dict[str, Any] = {"options": then.options, "values": then.values}
        own |= {} if then.plan.table.by_demand else {"size": then.size}
        parts = tuple(on_old_sheet(each)._replace(**own) for each in new.parts)
        kept = ("levy_exemption", "exempt_share", "option_shares")
        return new._replace(parts=parts, **{name: getattr(old, name) for name in kept})

    yield Reason.DAYS, with_days
    yield Reason.USE, with_quantity
    yield Reason.SEASON, with_seasons
    yield Reason.DEMAND, lambda basis: _with_demand(basis, new)
    yield Reason.USE, with_use
    if earlier.terms_id == later.terms_id:
        yield Reason.CONTRACT, lambda basis: new._replace(parts=tuple(map(on_old_sheet, new.parts)))


def _with_demand(basis: Basis, new: Basis) -> Basis:
    then, now = basis.parts[-1], new.parts[-1]
    if now.contract_type != then.contract_type:
        raise LookupError
    if then.plan.table.by_demand:
        basis = basis._replace(parts=tuple(each._replace(size=now.size) for each in basis.parts))
    return basis._replace(power_factor=new.power_factor, demand=new.demand)


def _in_seasons(part: Part, new: Basis) -> Part:
    """Its use in each band, shared between the seasons as the later bill's is."""
    if any(e.contract_type != part.contract_type or _bands(e) != _bands(part) for e in new.parts):
        raise LookupError
    days: Counter[str] = Counter()
    used: dict[int, Counter[str]] = defaultdict(Counter)
    for each in new.parts:
        days.update(dict(each.season_days))
        for band, season, watt_hours in each.band_sums:
            used[band][season] += watt_hours
    sums: list[BandSum] = []
    for band, group in groupby(sorted(part.band_sums), lambda each: each.band):
        own, shares = list(group), used[band]
        if whole := shares.total():
            total = sum(each.watt_hours for each in own)
            own = [BandSum(band, season, total * n // whole) for season, n in shares.items()]
        sums += own
    season_days = tuple(days.items()) if part.season_days and days else part.season_days
    return part._replace(season_days=season_days, band_sums=tuple(sums))


def _bands(part: Part) -> list[str]:
    return [each.name for each in part.sheet.table(part.contract_type, part.measure).bands]


def _scaled(basis: Basis, factor: Decimal) -> Basis:
    parts = (
        part._replace(
            band_sums=tuple(
                e._replace(watt_hours=int(e.watt_hours * factor)) for e in part.band_sums
            ),
            measured=tuple(
                (key, tuple(int(each * factor) for each in sums) if _is_spot(part, key) else sums)
                for key, sums in part.measured
            ),
        )
        for part in basis.parts
    )
    quantity = None if basis.quantity is None else round(basis.quantity * factor, 1)
    return basis._replace(parts=tuple(parts), quantity=quantity)


def _is_spot(part: Part, key: str) -> bool:
    return isinstance(part.sheet.tariff_under(part.measure).adjustments.get(key), Spot)


def _at_old_prices(then: Part, now: Part) -> tuple[tuple[str, tuple[int, ...]], ...]:
    """The later watt-hours, at the earlier bill's mean market price."""
    own = dict(now.measured)
    return tuple(
        (
            key,
            (own[key][0], sums[1] * own[key][0] // (sums[0] or 1)) if _is_spot(then, key) else sums,
        )
        for key, sums in then.measured
        if key in own
    )


def _from_prices(reached: Basis, so_far: Totals, new: Basis) -> Counter[Reason]:
    """The month's prices under the earlier revision, and then the revision itself."""
    then, now, final = reached.parts[-1], new.parts[-1], price(new)
    is_on_plan = [e[2:5] for e in reached.parts] == [e[2:5] for e in new.parts]
    if is_on_plan and _tariffs(new) == _tariffs(reached):
        return _by_lines(so_far, final, _OF_UNREVISED_LINES)
    revision = Revision.objects.get(pk=then.sheet.revision_id)
    is_same_terms = Revision.objects.filter(
        pk=now.sheet.revision_id, terms=revision.terms_id
    ).exists()
    if is_on_plan and is_same_terms:
        with suppress(*_UNPRICEABLE):
            sheet = trial_sheet(revision, now.sheet.month)
            parts = tuple(each._replace(sheet=sheet, measure=then.measure) for each in new.parts)
            unrevised = price(new._replace(parts=parts))
            yen = _by_lines(so_far, unrevised, _OF_UNREVISED_LINES)
            yen[Reason.REVISION] = _for_supply(final) - _for_supply(unrevised)
            return yen
    yen = _by_lines(so_far, final, _OF_LINES)
    rest = Reason.REVISION if is_on_plan and is_same_terms else Reason.CONTRACT
    yen[rest] = _for_supply(final) - _for_supply(so_far) - sum(yen.values())
    return yen


def _tariffs(basis: Basis) -> set[tuple[int, int | None]]:
    return {(part.sheet.revision_id, part.measure) for part in basis.parts}


def _by_lines(before: Totals, after: Totals, kinds: Mapping[str, Reason]) -> Counter[Reason]:
    exact: dict[Reason, Decimal] = dict.fromkeys(kinds.values(), Decimal(0))
    for sign, totals in ((-1, before), (1, after)):
        has_added_tax = any(line.kind == "tax" for line in totals.lines)
        for line in (each for each in totals.lines if each.kind in kinds):
            factor = 1 + totals.tax_rate * (has_added_tax and kinds[line.kind] != Reason.LEVY)
            exact[kinds[line.kind]] += sign * line.amount * factor
    return Counter({reason: int(round_half_up(each, YEN)) for reason, each in exact.items()})
