"""Standard wording for adjustments: one function for each kind."""

from collections.abc import Iterator
from decimal import Decimal

from ...rating.adjustments import Adjustment
from ...rating.adjustments.base import ByUseOrValue, series_label
from ...rating.adjustments.discounts import Discount, Rounded, TierDiscount
from ...rating.adjustments.fixed import (
    BuyBack,
    Capacity,
    PerBill,
    PerUnit,
    PerValue,
    StatedOrAnnounced,
)
from ...rating.adjustments.monthly import Announced, Levy, Published, Subsidy
from ...rating.revisions import Tariff
from ...rating.values import is_below
from ..notation import percent, sen, yen
from . import indexed  # noqa: F401 - it registers its kinds
from .phrases import (
    KWH,
    ROUNDED,
    Piece,
    counted_by,
    ranges,
    type_names,
    unit_of,
    use_of,
    value_name,
    wording,
)

_PARTS = {
    "basic": "基本料金（最低料金を含みます。）",
    "energy": "使用量に応じた料金",
    "adjustments": "各調整額",
    "subsidy": "国の支援による値引き額",
    "discounts": "先に適用した割引額",
}
_ROUNDING_UNITS = {"yen": "1円", "sen": "1銭"}
_AT_LEAST_THE_BLOCK = "最低料金のある契約種別では、その対象となる電力量を下限として計算します。"


def adjustment(each: Adjustment, tariff: Tariff) -> Iterator[Piece]:
    types = type_names(each.only, tariff) or "すべての契約種別"
    option = f"のうち、付帯契約「{tariff.option_name(each)}」のあるお客さま" if each.option else ""
    yield f"この定めは、{types}{option}に適用します。"
    yield from wording(each, tariff)
    if isinstance(each, ByUseOrValue):
        yield from counted_by(each.value, tariff)


def _announced(each: Announced | StatedOrAnnounced, by: str = "当社が月ごとにお知らせする") -> str:
    name = series_label(str(each.series), each.series_name, each.label)
    return f"単価は、{by}値（単価区分「{name}」）とします。"


def _direction(price: Decimal) -> str:
    return "料金から差し引きます" if is_below(price, Decimal(0)) else "料金に加えます"


def _unsigned(price: Decimal) -> str:
    return sen(abs(price) if isinstance(price, Decimal) else price)


def _price_or_series(each: StatedOrAnnounced, per: str) -> Iterator[Piece]:
    if each.price is not None:
        yield f"{per}につき", sen(each.price)
    if each.series is not None:
        yield _announced(each)


@wording.register
def _published(each: Published, tariff: Tariff) -> Iterator[Piece]:
    yield f"その月の{use_of(tariff)}に単価を掛けた額を、料金に加え、または料金から差し引きます。"
    yield _announced(each)
    if not tariff.is_gas:
        yield "最低料金の対象となる電力量の分は、あわせてお知らせする1契約についての額とします。"


@wording.register
def _subsidy(each: Subsidy, tariff: Tariff) -> Iterator[Piece]:
    yield f"国の支援がある月は、その月の{use_of(tariff)}に単価を掛けた額を、料金から差し引きます。"
    yield _announced(each, "国が月ごとに定める")
    if not tariff.tax.included:
        how = ROUNDED[tariff.rounding.subsidy]
        yield f"この単価は税込のため、税抜の額に直し、1銭未満を{how}て用います。"
    if not tariff.is_gas:
        yield _AT_LEAST_THE_BLOCK


@wording.register
def _levy(each: Levy, tariff: Tariff) -> Iterator[Piece]:
    yield "その月の使用電力量に単価を掛け、1円未満を切り捨てた額を、料金とあわせて申し受けます。"
    yield _announced(each, "国が定める税込の")
    yield _AT_LEAST_THE_BLOCK
    yield "減免の認定を受けた事業所については、認定された割合の額を差し引きます。"


@wording.register
def _per_unit(each: PerUnit, tariff: Tariff) -> Iterator[Piece]:
    yield f"その月の{use_of(tariff)}の全量に次の単価を掛けた額を、{_direction(each.price)}。"
    yield f"1{unit_of(tariff)}につき", _unsigned(each.price)


@wording.register
def _per_bill(each: PerBill, tariff: Tariff) -> Iterator[Piece]:
    yield f"次の額を{_direction(each.price)}。この額は日割計算をしません。"
    yield "1回のご請求につき", _unsigned(each.price)


@wording.register
def _capacity(each: Capacity, tariff: Tariff) -> Iterator[Piece]:
    measure, unit = {"kwh": ("使用電力量", KWH), "kw": ("契約電力", "キロワット")}[each.per]
    yield f"容量市場への拠出にあてるため、その月の{measure}に単価を掛けた額を、料金に加えます。"
    yield from _price_or_series(each, f"1{unit}")
    if each.per == "kw":
        yield "契約電流は10アンペアを、契約容量は1キロボルトアンペアを、1キロワットと数えます。"


@wording.register
def _per_value(each: PerValue, tariff: Tariff) -> Iterator[Piece]:
    name, declared = value_name(each.value, tariff), tariff.values.get(each.value)
    yield f"契約ごとに定める{name}に1月についての単価を掛けた額を、料金に加えます。"
    yield "この額は、日割計算の対象とします。"
    yield from _price_or_series(each, f"1{declared.unit if declared and declared.unit else '単位'}")


@wording.register
def _buy_back(each: BuyBack, tariff: Tariff) -> Iterator[Piece]:
    yield "お客さまから受電した電力量に単価を掛け、1円未満を切り捨てた額を、お支払いします。"
    yield from _price_or_series(each, f"1{KWH}")
    yield "この額はご請求額から差し引きますが、料金およびその消費税等相当額の計算には含めません。"


def _rounding(each: Rounded) -> str:
    unit, how = _ROUNDING_UNITS[each.rounding_unit], ROUNDED[each.rounding]
    return f"割引率を掛けた額は、{unit}未満を{how}ます。"


@wording.register
def _discount(each: Discount, tariff: Tariff) -> Iterator[Piece]:
    parts = "、".join(_PARTS[part] for part in each.of)
    base = f"{parts}の合計" if parts else "割引前の料金（1円未満を切り捨てた額）"
    yield f"{base}に次の割引率を掛けた額を、料金から差し引きます。"
    if each.rate is not None:
        yield "割引率", percent(each.rate)
    for extent, step in zip(ranges(each.by_use, unit_of(tariff)), each.by_use, strict=True):
        yield f"その月の{use_of(tariff)}が{extent}場合の割引率", percent(step.rate)
    if each.cap is not None:
        yield "割引額の上限（1月につき）", yen(each.cap)
    yield _rounding(each)
    if each.at_zero_use == "none":
        yield "ご使用がまったくない月は、割引を行いません。"


@wording.register
def _tier_discount(each: TierDiscount, tariff: Tariff) -> Iterator[Piece]:
    yield "電力量料金の段階ごとに、次のとおり割り引きます。"
    for tier, rate in enumerate(each.rates, 1):
        yield f"第{tier}段階の料金に対する割引率", percent(rate)
    for tier, price in enumerate(each.prices, 1):
        yield f"第{tier}段階の1{KWH}につき", sen(price)
    if each.rates or (each.rounding, each.rounding_unit) != ("cut", "yen"):
        yield _rounding(each)
