"""Standard wording for adjustments. A new kind is one function, named in `WORDING` below."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import Any

from ...rating.adjustments import Adjustment
from ...rating.adjustments.discounts import Discount, Rounded, TierDiscount
from ...rating.adjustments.fixed import Capacity, PerBill, PerUnit
from ...rating.adjustments.monthly import Levy, Published, Subsidy
from ...rating.revisions import Tariff
from ..notation import percent, sen, yen
from . import indexed
from .phrases import KWH, Piece, is_gas, type_names, unit_of, use_of

_PARTS = {
    "basic": "基本料金（最低料金を含みます。）",
    "energy": "使用量に応じた料金",
    "adjustments": "各調整額",
    "subsidy": "国の支援による値引き額",
    "discounts": "先に適用した割引額",
}
_ROUNDINGS = {"cut": "切り捨て", "round": "四捨五入し", "up": "切り上げ"}
_ROUNDING_UNITS = {"yen": "1円", "sen": "1銭"}
_AT_LEAST_THE_BLOCK = "最低料金のある契約種別では、その対象となる電力量を下限として計算します。"


def adjustment(each: Adjustment, tariff: Tariff) -> Iterator[Piece]:
    types = type_names(each.only, tariff) or "すべての契約種別"
    option = f"のうち、付帯契約「{each.option}」のあるお客さま" if each.option else ""
    yield f"この定めは、{types}{option}に適用します。"
    yield from WORDING[each.kind](each, tariff)


def _announced(series: str, by: str = "当社が月ごとにお知らせする") -> str:
    return f"単価は、{by}値（単価区分「{series}」）とします。"


def _direction(price: Decimal) -> str:
    return "料金から差し引きます" if price < 0 else "料金に加えます"


def _published(each: Published, tariff: Tariff) -> Iterator[Piece]:
    yield f"その月の{use_of(tariff)}に単価を掛けた額を、料金に加え、または料金から差し引きます。"
    yield _announced(each.series)
    if not is_gas(tariff):
        yield "最低料金の対象となる電力量の分は、あわせてお知らせする1契約についての額とします。"


def _subsidy(each: Subsidy, tariff: Tariff) -> Iterator[Piece]:
    yield f"国の支援がある月は、その月の{use_of(tariff)}に単価を掛けた額を、料金から差し引きます。"
    yield _announced(each.series, "国が月ごとに定める")
    if not tariff.tax.included:
        yield "この単価は税込のため、税抜の額に直し、1銭未満を四捨五入して用います。"
    if not is_gas(tariff):
        yield _AT_LEAST_THE_BLOCK


def _levy(each: Levy, tariff: Tariff) -> Iterator[Piece]:
    yield "その月の使用電力量に単価を掛け、1円未満を切り捨てた額を、料金とあわせて申し受けます。"
    yield _announced(each.series, "国が定める税込の")
    yield _AT_LEAST_THE_BLOCK
    yield "減免の認定を受けた事業所については、認定された割合の額を差し引きます。"


def _per_unit(each: PerUnit, tariff: Tariff) -> Iterator[Piece]:
    yield f"その月の{use_of(tariff)}の全量に次の単価を掛けた額を、{_direction(each.price)}。"
    yield f"1{unit_of(tariff)}につき", sen(abs(each.price))


def _per_bill(each: PerBill, tariff: Tariff) -> Iterator[Piece]:
    yield f"次の額を{_direction(each.price)}。この額は日割計算をしません。"
    yield "1回のご請求につき", sen(abs(each.price))


def _capacity(each: Capacity, tariff: Tariff) -> Iterator[Piece]:
    measure, unit = {"kwh": ("使用電力量", KWH), "kw": ("契約電力", "キロワット")}[each.per]
    yield f"容量市場への拠出にあてるため、その月の{measure}に単価を掛けた額を、料金に加えます。"
    if each.price is not None:
        yield f"1{unit}につき", sen(each.price)
    if each.series is not None:
        yield _announced(each.series)
    if each.per == "kw":
        yield "契約電流は10アンペアを、契約容量は1キロボルトアンペアを、1キロワットと数えます。"


def _rounding(each: Rounded) -> str:
    unit, how = _ROUNDING_UNITS[each.rounding_unit], _ROUNDINGS[each.rounding]
    return f"割引率を掛けた額は、{unit}未満を{how}ます。"


def _discount(each: Discount, tariff: Tariff) -> Iterator[Piece]:
    parts = "、".join(_PARTS[part] for part in each.of)
    base = f"{parts}の合計" if parts else "割引前の料金（1円未満を切り捨てた額）"
    yield f"{base}に次の割引率を掛けた額を、料金から差し引きます。"
    yield "割引率", percent(each.rate)
    if each.cap is not None:
        yield "割引額の上限（1月につき）", yen(each.cap)
    yield _rounding(each)
    if each.at_zero_use == "none":
        yield "ご使用がまったくない月は、割引を行いません。"


def _tier_discount(each: TierDiscount, tariff: Tariff) -> Iterator[Piece]:
    yield "電力量料金の段階ごとに、次のとおり割り引きます。"
    for tier, rate in enumerate(each.rates, 1):
        yield f"第{tier}段階の料金に対する割引率", percent(rate)
    for tier, price in enumerate(each.prices, 1):
        yield f"第{tier}段階の1{KWH}につき", sen(price)
    if each.rates or (each.rounding, each.rounding_unit) != ("cut", "yen"):
        yield _rounding(each)


WORDING: dict[str, Callable[[Any, Tariff], Iterator[Piece]]] = {
    "fuel": indexed.fuel,
    "raw_material": indexed.raw_material,
    "market": indexed.market,
    "published": _published,
    "subsidy": _subsidy,
    "levy": _levy,
    "per_unit": _per_unit,
    "per_bill": _per_bill,
    "capacity": _capacity,
    "discount": _discount,
    "tier_discount": _tier_discount,
}
