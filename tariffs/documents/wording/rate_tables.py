"""Standard wording for a contract type's rate table."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from legal.text import Line

from ...rating.contract_types import ContractType
from ...rating.rates.bands import Band, Tier
from ...rating.rates.basic import Basic
from ...rating.rates.gas import GasTable
from ...rating.revisions import Tariff
from ...rating.tax import Tax
from ...rating.timetable import NATIONAL, OTHER_SEASON, WEEKDAYS
from ..notation import day_of_year, decimal_yen, gross_unit_yen, number, percent, sen, share, yen
from .phrases import CUBIC_METRE, KWH, Piece, hours, item, numbered, ranges, season_name

_DAYS_OFF = {NATIONAL: "国民の祝日および休日"} | {
    weekday: f"{letter}曜日" for weekday, letter in zip(WEEKDAYS, "月火水木金土日", strict=True)
}
_DAYS = {
    "all": "毎日",
    "working": "休日等以外の日",
    "off": "休日等",
    "declared": "別に計量または確認した期間",
}
_BAND_ROUNDING = {
    "each": "区分ごとの使用電力量は、それぞれ1キロワット時未満を四捨五入します。",
    "remainder": "区分ごとの使用電力量は1キロワット時未満を四捨五入し、"
    "最後の区分は、全体の使用電力量から他の区分を差し引いた残りとします。",
}
_MINIMUM_COVERS = {
    "all": "基本料金、電力量料金および使用電力量等に応じた調整額",
    "rates": "基本料金および電力量料金",
}


def rate_table(table: ContractType, tariff: Tariff) -> Iterator[Line]:
    return numbered(_gas_items(table, tariff.tax) if tariff.is_gas else _electricity_items(table))


def _electricity_items(table: ContractType) -> Iterator[tuple[str, Iterable[Piece]]]:
    if table.basic:
        yield _basic_title(table.basic), _basic(table.basic)
    if block := table.block:
        covered = f"1契約につき最初の{number(block.quantity)}{KWH}まで"
        yield "最低料金（1月につき）", [(covered, sen(block.price))]
    if table.tiers or table.bands:
        yield "電力量料金", _energy(table)
    elif not table.basic:
        yield "料金", ["この契約種別の料金は、これに適用する各項目の定めにより計算します。"]
    if table.bands:
        yield "時間帯の区分", _bands(table.bands)
    if table.seasons:
        yield "季節の区分", _seasons(table)
    if table.days_off:
        days = "、".join(_DAYS_OFF.get(each) or day_of_year(each) for each in table.days_off)
        yield "休日等", [f"休日等とは、{days}をいいます。"]
    if table.minimum is not None or table.minimum_covers != "all":
        yield "最低月額料金", _minimum(table)


def _basic_title(basic: Basic) -> str:
    return f"基本料金（1{'日' if basic.per_day else '月'}につき）"


def _basic_prices(basic: Basic, size_unit: str) -> Iterator[Piece]:
    if basic.per_contract is not None:
        yield "1契約につき", sen(basic.per_contract)
    for amperes, price in sorted(basic.by_ampere.items()):
        yield f"契約電流{number(amperes)}アンペア", sen(price)
    for extent, step in zip(ranges(basic.steps, size_unit), basic.steps, strict=True):
        yield (
            f"契約の大きさが{extent}場合" if extent else "契約の大きさにかかわらず",
            sen(step.price),
        )
    for size, unit, per in (
        ("契約容量", "キロボルトアンペア", basic.per_kva),
        ("契約電力", "キロワット", basic.per_kw),
    ):
        if per is not None and basic.first:
            yield f"{size}のうち最初の{number(basic.first.size)}{unit}まで", sen(basic.first.price)
        if per is not None:
            yield (
                f"これをこえる1{unit}につき" if basic.flat_steps else f"{size}1{unit}につき",
                sen(per),
            )


def _basic(basic: Basic) -> Iterator[Piece]:
    units = {"kVA": "キロボルトアンペア", "kW": "キロワット"}
    yield from _basic_prices(
        basic, "または".join(filter(None, map(units.get, basic.size_units(False))))
    )
    yield f"電気の使用がまったくない月は、{share(basic.at_zero_use)}を申し受けます。"
    if basic.by_demand:
        before = (
            "当社の供給開始より前の期間を含みます"
            if basic.needs_history
            else "供給開始より前の期間を除きます"
        )
        yield (
            f"契約電力は、その月と直前の11か月（{before}。）の"
            "最大需要電力のうち、もっとも大きい値とします。"
        )
    if basic.power_factor is not None:
        flat = basic.power_factor_flat
        off = "その差1%ごとに基本料金の1%" if flat is None else f"基本料金の{percent(flat)}"
        yield (
            f"力率が{number(basic.power_factor)}%より高い月は、{off}を割り引き、"
            "低い月は同じ割合で割り増します。電気の使用がまったくない月は、どちらも行いません。"
        )
    if basic.excess is not None:
        yield (
            "最大需要電力が契約電力をこえた月は、こえた電力に1キロワットについての基本料金を掛け、"
            f"力率による割引または割増をした額の{number(basic.excess)}倍を、契約超過金として申し受けます。"
        )


def _energy(table: ContractType) -> Iterator[Piece]:
    for band in table.timetable.bands:
        yield from _tiers(band.name, band.steps, KWH, table.block.quantity if table.block else None)
    if table.bands or table.band_rounding != "each":
        yield _BAND_ROUNDING[table.band_rounding]


def _tiers(
    band: str, tiers: Sequence[Tier], unit: str, start: Decimal | None = None
) -> Iterator[Piece]:
    for extent, tier in zip(ranges(tiers, unit, start), tiers, strict=True):
        if tier.amount is not None:
            yield f"{band and band + '　'}{extent}分について1契約につき（定額）", sen(tier.amount)
        by_season = tier.price if isinstance(tier.price, dict) else {"": tier.price}
        for season in sorted(by_season, key=lambda name: (name == OTHER_SEASON, name)):
            when = "・".join(filter(None, (band, season_name(season))))
            if (price := by_season[season]) is not None:
                yield f"{when and when + '　'}{extent}1{unit}につき", sen(price)


def _bands(bands: Sequence[Band]) -> Iterator[Piece]:
    for band in bands:
        seasons = f"{'、'.join(map(season_name, band.seasons))}の" if band.seasons else ""
        spans = "および".join(map(hours, band.hours)) or "すべての時間"
        yield f"{seasons}{_DAYS[band.days]}の{spans}", band.name
    yield "複数の区分にあてはまる時間は、この表で上にある区分に含めます。"


def _seasons(table: ContractType) -> Iterator[Piece]:
    for name, season in sorted(table.seasons.items(), key=lambda each: each[1].first):
        span = f"毎年{day_of_year(season.first)}から{day_of_year(season.last)}まで"
        yield span, season_name(name)
    yield f"この表にない期間は、{season_name(OTHER_SEASON)}とします。"
    if table.tables:
        yield "季節は検針日によって決め、その季節の料金表がないときは、その他季のものを用います。"
    elif not table.bands and table.tiers:
        yield "30分ごとの計量値がないときは、使用電力量を各季節の日数の比で分けます。"


def _minimum(table: ContractType) -> Iterator[Piece]:
    yield f"{_MINIMUM_COVERS[table.minimum_covers]}の合計が次の額に満たない月は、差額を加えます。"
    yield "1契約につき", "定めなし" if table.minimum is None else sen(table.minimum)


def _gas_items(table: ContractType, tax: Tax) -> Iterator[tuple[str, Iterable[Piece]]]:
    if table.basic:
        yield _basic_title(table.basic), _basic_prices(table.basic, f"{CUBIC_METRE}毎時")
    if table.tiers:
        yield "従量料金", _tiers("", table.tiers, CUBIC_METRE)
    if table.tables:
        yield "料金表の適用", _gas_application(table)
    for each in table.tables:
        yield _gas_title(table, each), _gas_prices(each, tax)
    if table.equipment is not None or table.tiers:
        yield "設備料金（1月につき）", [("1契約につき", yen(table.equipment or Decimal(0)))]
    if table.seasons:
        yield "季節の区分", _seasons(table)


def _gas_title(table: ContractType, each: GasTable) -> str:
    return f"料金表{each.name}" + (f"（{season_name(each.season)}）" if table.seasons else "")


def _gas_application(table: ContractType) -> Iterator[Piece]:
    yield "その月の使用量で料金表を一つ選び、その基本料金に、使用量の全量分の従量料金を加えます。"
    extents = {
        season: ranges([each for each in table.tables if each.season == season], CUBIC_METRE)
        for season in {each.season for each in table.tables}
    }
    for each in table.tables:
        extent = next(extents[each.season])
        yield f"使用量が{extent}場合" if extent else "使用量にかかわらず", _gas_title(table, each)


def gas_prices(table: ContractType, tax: Tax) -> Iterator[Line]:
    """The prices alone, without the rules that pick a table."""
    for each in table.tables:
        yield from item(_gas_title(table, each), *_gas_prices(each, tax))


def _gas_prices(table: GasTable, tax: Tax) -> Iterator[Piece]:
    for title, per, price, as_stated, with_tax in (
        ("基本料金", "1か月", table.basic, yen, decimal_yen),
        ("流量基本料金", f"毎時1{CUBIC_METRE}", table.flow_basic, yen, decimal_yen),
        ("基準単位料金", f"1{CUBIC_METRE}", table.price, decimal_yen, gross_unit_yen),
    ):
        if price is not None and (tax.included or not isinstance(price, Decimal)):
            basis = "税込" if tax.included else "税抜"
            yield f"{title}（{per}につき）", f"{as_stated(price)}（{basis}）"
        elif price is not None:
            gross, net = with_tax(price * (1 + tax.rate)), as_stated(price)
            yield from item(title, (f"{per}につき", f"{gross}（税込）", f"{net}（税抜）"))
