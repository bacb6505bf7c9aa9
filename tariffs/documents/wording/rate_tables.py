"""Standard wording for a contract type's rate table."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from ...rating.contract_types import Band, Basic, ContractType, GasTable, Tier
from ...rating.tax import Tax
from ...rating.timetable import NATIONAL, OTHER_SEASON, WEEKDAYS
from ..notation import day_of_year, decimal_yen, gross_unit_yen, number, sen, yen
from ..text import Line
from .phrases import CUBIC_METRE, KWH, Piece, between, hours, item, numbered, season_name

_DAYS_OFF = {NATIONAL: "国民の祝日および休日"} | {
    weekday: f"{letter}曜日" for weekday, letter in zip(WEEKDAYS, "月火水木金土日", strict=True)
}
_DAYS = {"all": "毎日", "working": "休日等以外の日", "off": "休日等"}
_AT_ZERO_USE = {"half": "半額", "full": "全額"}
_BAND_ROUNDING = {
    "each": "区分ごとの使用電力量は、それぞれ1キロワット時未満を四捨五入します。",
    "remainder": "区分ごとの使用電力量は1キロワット時未満を四捨五入し、"
    "最後の区分は、全体の使用電力量から他の区分を差し引いた残りとします。",
}
_MINIMUM_COVERS = {
    "all": "基本料金、電力量料金および使用電力量等に応じた調整額",
    "rates": "基本料金および電力量料金",
}


def rate_table(table: ContractType, tax: Tax) -> Iterator[Line]:
    return numbered(_gas_items(table, tax) if table.tables else _electricity_items(table))


def _electricity_items(table: ContractType) -> Iterator[tuple[str, Iterable[Piece]]]:
    if table.basic:
        yield "基本料金（1月につき）", _basic(table.basic)
    if block := table.block:
        covered = f"1契約につき最初の{number(block.quantity)}{KWH}まで"
        yield "最低料金（1月につき）", [(covered, sen(block.price))]
    yield "電力量料金", _energy(table)
    if table.bands:
        yield "時間帯の区分", _bands(table.bands)
    if table.seasons:
        yield "季節の区分", _seasons(table)
    if table.days_off:
        days = "、".join(_DAYS_OFF.get(each) or day_of_year(each) for each in table.days_off)
        yield "休日等", [f"休日等とは、{days}をいいます。"]
    if table.minimum is not None or table.minimum_covers != "all":
        yield "最低月額料金", _minimum(table)


def _basic(basic: Basic) -> Iterator[Piece]:
    for amperes, price in sorted(basic.by_ampere.items()):
        yield f"契約電流{number(amperes)}アンペア", sen(price)
    for size, unit, per in (
        ("契約容量", "キロボルトアンペア", basic.per_kva),
        ("契約電力", "キロワット", basic.per_kw),
    ):
        if per is not None and basic.first:
            yield f"{size}のうち最初の{number(basic.first.size)}{unit}まで", sen(basic.first.price)
            yield f"これをこえる1{unit}につき", sen(per)
        elif per is not None:
            yield f"{size}1{unit}につき", sen(per)
    yield f"電気の使用がまったくない月は、{_AT_ZERO_USE[basic.at_zero_use]}を申し受けます。"
    if basic.by_demand:
        yield (
            "契約電力は、その月と直前の11か月（供給開始より前の期間を除きます。）の"
            "最大需要電力のうち、もっとも大きい値とします。"
        )
    if basic.power_factor is not None:
        yield (
            f"力率が{number(basic.power_factor)}%より高い月は、その差1%ごとに基本料金の1%を割り引き、"
            "低い月は同じ割合で割り増します。電気の使用がまったくない月は、どちらも行いません。"
        )


def _energy(table: ContractType) -> Iterator[Piece]:
    for band in table.energy_bands:
        yield from _tiers(band.name, band.steps, table.block.quantity if table.block else None)
    if table.bands or table.band_rounding != "each":
        yield _BAND_ROUNDING[table.band_rounding]


def _tiers(band: str, tiers: Sequence[Tier], low: Decimal | None) -> Iterator[Piece]:
    for tier in tiers:
        by_season = tier.price if isinstance(tier.price, dict) else {"": tier.price}
        for season in sorted(by_season, key=lambda name: (name == OTHER_SEASON, name)):
            when = "・".join(filter(None, (band, season_name(season))))
            extent = f"{between(low, tier.up_to, KWH)}1{KWH}につき"
            yield f"{when}　{extent}" if when else extent, sen(by_season[season])
        low = tier.up_to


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
    elif not table.bands:
        yield "30分ごとの計量値がないときは、使用電力量を各季節の日数の比で分けます。"


def _minimum(table: ContractType) -> Iterator[Piece]:
    yield f"{_MINIMUM_COVERS[table.minimum_covers]}の合計が次の額に満たない月は、差額を加えます。"
    yield "1契約につき", "定めなし" if table.minimum is None else sen(table.minimum)


def _gas_items(table: ContractType, tax: Tax) -> Iterator[tuple[str, Iterable[Piece]]]:
    yield "料金表の適用", _gas_application(table)
    for each in table.tables:
        yield _gas_title(table, each), _gas_prices(each, tax)
    if table.seasons:
        yield "季節の区分", _seasons(table)


def _gas_title(table: ContractType, each: GasTable) -> str:
    return f"料金表{each.name}" + (f"（{season_name(each.season)}）" if table.seasons else "")


def _gas_application(table: ContractType) -> Iterator[Piece]:
    yield "その月の使用量で料金表を一つ選び、その基本料金に、使用量の全量分の従量料金を加えます。"
    lows: dict[str, Decimal | None] = {}
    for each in table.tables:
        extent = between(lows.get(each.season), each.up_to, CUBIC_METRE)
        yield f"使用量が{extent}場合" if extent else "使用量にかかわらず", _gas_title(table, each)
        lows[each.season] = each.up_to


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
        if price is not None and tax.included:
            yield f"{title}（{per}につき）", f"{as_stated(price)}（税込）"
        elif price is not None:
            gross, net = with_tax(price * (1 + tax.rate)), as_stated(price)
            yield from item(title, (f"{per}につき", f"{gross}（税込）", f"{net}（税抜）"))
