"""Standard wording for the adjustments that follow a fuel price or the spot market."""

from collections.abc import Iterator

from legal.text import fraction

from ...areas import ELECTRICITY_AREAS
from ...rating.adjustments.fuel import Fuel, FuelLinked, RawMaterial
from ...rating.adjustments.market import Market
from ...rating.adjustments.spot import Spot
from ...rating.revisions import Tariff
from ..notation import decimal_yen, number, percent, sen, weight, yen
from .phrases import KWH, ROUNDED, Piece, hours, item, numbered, wording

FUEL_NAMES = {
    "crude": "原油（1キロリットル当たり）",
    "lng": "液化天然ガス（1トン当たり）",
    "coal": "石炭（1トン当たり）",
    "lpg": "液化石油ガス（1トン当たり）",
    "propane": "プロパン（1トン当たり）",
    "butane": "ブタン（1トン当たり）",
}


@wording.register
def _fuel(each: Fuel, tariff: Tariff) -> Iterator[Piece]:
    return numbered(
        [
            ("平均燃料価格", _average(each, "平均燃料価格")),
            (f"{each.label}単価", _fuel_unit_price(each)),
            ("基準単価", _base_unit_prices(each)),
            (f"{each.label}額", _fuel_amount(each)),
        ]
    )


def _average(each: FuelLinked, name: str) -> Iterator[Piece]:
    yield f"{name}は、貿易統計による各燃料の平均価格に次の係数を掛け、それらを合計した値です。"
    for key, title in FUEL_NAMES.items():
        if key in each.weights:
            yield title, weight(each.weights[key])
    yield (
        f"各燃料の平均価格は{yen(each.fuel_unit)}単位に、"
        f"{name}は{yen(each.average_unit)}単位に、それぞれ四捨五入します。"
    )
    yield (
        f"各月分の料金には、{_months_before(each.window_lag)}を最終月とする"
        f"{each.window_months}か月間の平均価格を用います。"
    )


def _months_before(count: int) -> str:
    return f"その{count}か月前の月" if count else "その月"


def _fuel_unit_price(each: Fuel) -> Iterator[Piece]:
    base, tail = yen(each.base_price), "×" + fraction("基準単価", "1,000")
    up_to_cap = "" if each.cap is None else f"で、{yen(each.cap)}以下"
    yield f"1{KWH}当たりの単価は次の式で求め、1銭未満を四捨五入します。"
    yield from item(
        f"イ 平均燃料価格が{base}未満の場合", f"差し引く単価＝（{base}－平均燃料価格）{tail}"
    )
    yield from item(
        f"ロ 平均燃料価格が{base}以上{up_to_cap}の場合",
        f"加える単価＝（平均燃料価格－{base}）{tail}",
    )
    if each.cap is not None:
        cap = yen(each.cap)
        yield from item(
            f"ハ 平均燃料価格が上限の{cap}をこえる場合", f"加える単価＝（{cap}－{base}）{tail}"
        )


def _base_unit_prices(each: Fuel) -> Iterator[Piece]:
    yield "平均燃料価格の変動1,000円当たりの単価を基準単価といい、次の額とします。"
    if each.block_base_unit_price is not None:
        yield "最低料金の対象となる電力量について1契約につき", sen(each.block_base_unit_price)
    yield f"1{KWH}につき", sen(each.base_unit_price)


def _fuel_amount(each: Fuel) -> Iterator[Piece]:
    yield "その月の使用電力量に(2)の単価を掛けた額を、料金に加え、または料金から差し引きます。"
    if each.block_base_unit_price is not None:
        yield "最低料金の対象となる電力量の分は、1契約についての基準単価から同じ式で求めます。"


@wording.register
def _raw_material(each: RawMaterial, tariff: Tariff) -> Iterator[Piece]:
    return numbered(
        [
            ("基準平均原料価格", [("1トン当たり", yen(each.base_price))]),
            ("平均原料価格", _average_material(each)),
            ("調整単位料金", _adjusted_unit_price(each, tariff)),
        ]
    )


def _average_material(each: RawMaterial) -> Iterator[Piece]:
    yield from _average(each, "平均原料価格")
    if each.cap is not None:
        yield f"平均原料価格が上限の{yen(each.cap)}をこえる場合は、{yen(each.cap)}として扱います。"


def _adjusted_unit_price(each: RawMaterial, tariff: Tariff) -> Iterator[Piece]:
    change = f"{decimal_yen(each.coefficient)}×" + fraction("原料価格変動額", "100円")
    change += "×（1＋消費税率）" if tariff.tax.included else ""
    yield "従量料金には、料金表の基準単位料金ではなく、次の調整単位料金を用います。"
    yield from item("イ 平均原料価格が(1)の額以上の場合", f"調整単位料金＝基準単位料金＋{change}")
    yield from item("ロ 平均原料価格が(1)の額未満の場合", f"調整単位料金＝基準単位料金－{change}")
    yield "原料価格変動額は、平均原料価格と(1)の額との差から100円未満を切り捨てた額です。"
    what = {"result": "調整単位料金", "adjustment": "基準単位料金に加減する額"}[each.cut]
    yield f"{what}は、小数点以下第{each.decimals + 1}位以下を切り捨てます。"


@wording.register
def _market(each: Market, tariff: Tariff) -> Iterator[Piece]:
    amount = "その月の使用電力量に(2)の単価を掛けた額を、料金に加え、または料金から差し引きます。"
    return numbered(
        [
            ("平均市場価格", _market_average(each)),
            (f"{each.label}単価", _market_unit_price(each)),
            (f"{each.label}額", [amount]),
        ]
    )


def _prices_of(area: str) -> str:
    return "システムプライス" if area == "system" else f"{ELECTRICITY_AREAS[area]}の価格"


def _market_average(each: Market) -> Iterator[Piece]:
    first, last = (
        f"{_months_before(lag)}の{'末' if day == 31 else day}日"
        for lag, day in ((each.from_lag, each.from_day), (each.to_lag, each.to_day))
    )
    yield (
        f"平均市場価格は、日本卸電力取引所のスポット市場の{_prices_of(each.area)}"
        "について、次の平均値にそれぞれの係数を掛け、それらを合計した値です。"
    )
    yield "全日の平均値", weight(1 - each.daytime_weight)
    yield f"毎日{hours(each.daytime)}の平均値", weight(each.daytime_weight)
    yield f"各月分の料金には、{first}から{last}までの価格を用います。"
    if each.round_means:
        yield "各平均値と平均市場価格は、1銭未満を四捨五入します。"
    if each.per_band:
        yield "平均市場価格と単価は、料金表の時間帯ごとに、その時間帯の価格から求めます。"
    if each.cap is not None:
        yield f"平均市場価格が上限の{sen(each.cap)}をこえる場合は、{sen(each.cap)}として扱います。"
    if each.multiplier is not None:
        yield f"(2)では、この値に{number(each.multiplier)}を掛けたものを平均市場価格とします。"


def _market_unit_price(each: Market) -> Iterator[Piece]:
    low = sen(each.base_price)
    high = low if each.upper_base_price is None else sen(each.upper_base_price)
    factor = number(each.coefficient)
    if each.loss_rate is not None:
        factor = fraction(factor, f"1－損失率{percent(each.loss_rate)}")
    yield f"1{KWH}当たりの単価は次の式で求め、1銭未満を四捨五入します。"
    yield from item(
        f"イ 平均市場価格が{low}未満の場合", f"差し引く単価＝（{low}－平均市場価格）×{factor}"
    )
    yield from item(
        f"ロ 平均市場価格が{high}をこえる場合", f"加える単価＝（平均市場価格－{high}）×{factor}"
    )
    if each.upper_base_price is not None:
        yield f"ハ 平均市場価格が{low}以上{high}以下の場合は、調整を行いません。"
    if each.monthly_coefficients:
        yield "次の月分の料金では、式の係数を次の値とします。"
    for month, coefficient in sorted(each.monthly_coefficients.items()):
        yield f"{month}月分", number(coefficient)


@wording.register
def _spot(each: Spot, tariff: Tariff) -> Iterator[Piece]:
    tax = "×（1＋消費税率）" if tariff.tax.included else ""
    yield "30分ごとの使用電力量にその30分の単価を掛け、これを合計した額を申し受けます。"
    yield "合計した額は、1銭未満を切り捨てます。"
    yield f"市場価格は、日本卸電力取引所のスポット市場の{_prices_of(each.area)}とします。"
    yield f"単価＝{fraction('市場価格', '1－損失率')}{tax}"
    yield "損失率", percent(each.loss_rate)
    if each.price_rounding != "none":
        yield f"30分ごとの単価は、1銭未満を{ROUNDED[each.price_rounding]}ます。"
