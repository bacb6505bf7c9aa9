"""A charge: one class that states what it needs, where it stands on a bill, and its lines.

A contract type's own charges are in `rates`, and those that a revision adds are in `adjustments`.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from enum import Enum, Flag, IntEnum, StrEnum, auto
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from tabular.messages import Message

from .holds import Cause, Held
from .lines import Line
from .metering import HalfHours, SpotPrices
from .needs import Figures, Need, Prices
from .rounding import FULL, ZERO, Ratio
from .rules import Roundings
from .sizes import Size
from .tax import Tax

if TYPE_CHECKING:
    from .rates.bands import BandSum, Timetable


class Stage(IntEnum):
    """Its place on the bill. All but the last are priced in each part of a split period."""

    RATES = auto()
    USAGE = auto()
    MINIMUM = auto()
    DISCOUNT = auto()
    BILL = auto()


class Category(StrEnum):
    """Its column in exports, and what discounts and minimums call it."""

    BASIC = "basic"
    ENERGY = "energy"
    ADJUSTMENTS = "adjustments"
    SUBSIDY = "subsidy"
    DISCOUNTS = "discounts"
    PER_BILL = "per_bill"
    ROUNDING = "rounding"
    ADDED_TAX = "added_tax"
    LEVY = "levy"
    ONE_OFFS = "one_offs"
    BUY_BACK = "buy_back"


class Taxed(Enum):
    AS_PRICES = auto()  # summed, cut to the yen, and taxed as the revision says
    INCLUDED = auto()  # whole yen with tax, whatever the revision says
    OUTSIDE = auto()  # whole yen that are no part of the sale


class Input(Flag):
    """What it needs beyond the quantity and the size."""

    NONE = 0
    DAYS = auto()
    DEMAND = auto()  # the period's own
    PAST_DEMAND = auto()
    EXPORTED = auto()
    HALF_HOURS = auto()
    SPOT_PRICES = auto()
    DETAIL = auto()  # `Use.detail`
    LINES = auto()  # `Use.lines`


class Conditions(NamedTuple):
    """The tariff side of one billing month, with the contract's own values."""

    month: date
    tax: Tax
    prices: Prices
    rounding: Roundings = Roundings()
    values: Mapping[str, Decimal] = {}

    def figures(self, need: Need) -> Figures:
        if need.key not in self.prices:
            raise Held(Cause.PRICE, need.missing(), need.key)
        return self.prices[need.key]


class UnitPrice(NamedTuple):
    """What a charge works out once for a month, whatever the use."""

    per_unit: Decimal
    block: Decimal | None = None
    average: Decimal | None = None
    working: tuple[Message, ...] = ()
    block_working: tuple[Message, ...] = ()
    uncut: Decimal | None = None  # gas: before it meets a table's price


class Metered(NamedTuple):
    """One part of a period, before its dates and half hours are left behind."""

    start: date
    end: date
    half_hours: HalfHours | None
    spot_prices: SpotPrices
    timetable: "Timetable"
    conditions: Conditions


class Detail(NamedTuple):
    season_days: tuple[tuple[str, int], ...] = ()
    band_sums: "tuple[BandSum, ...]" = ()
    measured: tuple[int, ...] = ()  # by this charge's own `measure`


class Use(NamedTuple):
    """The customer side: one part of a period, or at `Stage.BILL` all of it."""

    quantity: Decimal
    whole: Decimal  # the quantity, and the ratio, by which a table or a step is picked
    whole_ratio: Ratio = FULL
    ratio: Ratio = FULL
    share: Ratio = FULL  # of a split period
    size: Size | None = None
    zero_use: bool = False
    power_factor: Decimal | None = None
    days: int | None = None
    season: str = ""  # gas
    demand: Decimal | None = None
    exported: Decimal | None = None
    levy_exemption: int = 0
    exempt_share: Ratio = FULL
    block: Decimal | None = None  # kWh that the first block covers, prorated
    table_price: Decimal | None = None  # gas
    detail: Detail = Detail()
    lines: Sequence[Line] = ()  # those before this charge's

    @property
    def at_least_block(self) -> Decimal:
        return max(self.quantity, self.block or ZERO)

    def is_within(self, monthly_limit: Decimal | None) -> bool:
        """As if the period were a full month."""
        days, out_of = self.whole_ratio
        return monthly_limit is None or self.whole * out_of <= monthly_limit * days


class Context(NamedTuple):
    """What a plan holds for each of its charges."""

    price: UnitPrice
    clause: str
    conditions: Conditions
    timetable: "Timetable"


# By the kind of a line. Stored bills keep only that, so a kind never changes its category.
CATEGORIES: dict[str, Category] = {
    "rounding": Category.ROUNDING,
    "tax": Category.ADDED_TAX,
    "one_off": Category.ONE_OFFS,
    "one_off_exempt": Category.ONE_OFFS,
}


class Charge(ABC):
    stage: ClassVar[Stage] = Stage.RATES
    category: ClassVar[Category]
    taxed: ClassVar[Taxed] = Taxed.AS_PRICES
    line_kinds: ClassVar[tuple[str, ...]] = ()
    prices_use: ClassVar[bool] = False  # a plan with no such charge has no meter

    def __init_subclass__(cls, **kwargs: Any) -> None:
        super().__init_subclass__(**kwargs)
        CATEGORIES.update(dict.fromkeys(cls.line_kinds, cls.category))

    @property
    def inputs(self) -> Input:
        return Input.NONE

    @property
    def ignores(self) -> tuple[str, ...]:
        """Fields of `Use` that it is given as None, so that more bills share its lines."""
        return ()

    def unit_price(self, conditions: Conditions) -> UnitPrice:
        """Raises `Held` if a price is missing."""
        return UnitPrice(ZERO)

    def measure(self, metered: Metered) -> tuple[int, ...]:
        """What it takes from the half hours and the spot prices. It is stored with the bill."""
        return ()

    def settle(self, use: Use) -> Use:
        """Adds what the other charges need to know of this one."""
        return use

    @abstractmethod
    def lines(self, use: Use, context: Context) -> list[Line]: ...
