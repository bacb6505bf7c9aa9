"""The monthly notice of adjustment unit prices (燃料費調整単価のお知らせ)."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from foundation.charts import Chart, line_chart

from ..models import Revision, Terms
from ..queries.unit_prices import MonthlyUnitPrice, unit_prices
from ..rating.adjustments import Adjustment
from ..rating.adjustments.fuel import FuelLinked
from ..rating.adjustments.market import Market
from ..rating.adjustments.monthly import Published, Subsidy
from ..rating.charges import Context, Stage, Use
from ..rating.contract_types import ContractType
from ..rating.lines import total_of
from ..rating.months import add_months, month_text, months_from
from ..rating.rates.gas import GasTable
from ..rating.revisions import Tariff
from ..rating.rounding import WHOLE
from . import notation
from .wording.phrases import season_name, type_names, unit_of

MONTHS_IN_TREND = 13


class Item(NamedTuple):
    """One adjustment. A figure is printed already, and empty where it is not known."""

    name: str
    scope: str
    unit: str
    price: str
    block_price: str
    last_price: str
    movement: str
    source: MonthlyUnitPrice


class MonthlyNotice(NamedTuple):
    title: str
    month: str
    terms: Terms
    revision: Revision
    items: list[Item]
    gas_tables: list[tuple[str, str, str]]  # name, the table's price, this month's
    tax: str
    is_transitional: bool
    trend: Chart | None

    @property
    def is_incomplete(self) -> bool:
        return any(item.source.missing for item in self.items)

    @property
    def has_block_prices(self) -> bool:
        return any(item.block_price for item in self.items)


def monthly_notice(terms: Terms, month: date) -> MonthlyNotice | None:
    """None if no published revision gives that month a unit price."""
    months = list(months_from(add_months(month, 1 - MONTHS_IN_TREND), month))
    history = list(unit_prices(months[0], month, terms))
    current = [each for each in history if each.sheet.month == month]
    if not current:
        return None
    sheet = current[0].sheet
    tariff = sheet.tariff
    prices = {(each.key, each.sheet.month): _as_billed(each) for each in history}
    items = [_item(each, prices.get((each.key, months[-2]))) for each in current]
    series = {
        f"{item.name}（{item.scope}）" if item.scope else item.name: [
            prices.get((item.source.key, each)) for each in months
        ]
        for item in items
        if isinstance(item.source.adjustment, FuelLinked | Market | Published)
    }
    has_trend = any(price is not None for values in series.values() for price in values)
    labels, y_title = [*map(month_text, months)], f"円／{unit_of(tariff)}"
    return MonthlyNotice(
        title=f"{'原料費' if tariff.is_gas else '燃料費'}調整単価のお知らせ",
        month=notation.month(month),
        terms=terms,
        revision=Revision.objects.get(pk=sheet.revision_id),
        items=items,
        gas_tables=list(_gas_tables(current)),
        tax="税込" if tariff.tax.included else "税抜",
        is_transitional=any(
            each.first_obligation.first.replace(day=1) <= month <= each.first_obligation.last
            for each in tariff.transitional
        ),
        trend=line_chart(labels, series, "料金月", y_title) if has_trend else None,
    )


def _as_billed(each: MonthlyUnitPrice) -> Decimal | None:
    if each.price is None:
        return None
    return -each.price.per_unit if isinstance(each.adjustment, Subsidy) else each.price.per_unit


def _signed(price: Decimal | None) -> str:
    return "" if price is None else f"{'＋' if price > 0 else ''}{notation.decimal_yen(price)}"


def _item(each: MonthlyUnitPrice, last: Decimal | None) -> Item:
    adjustment, tariff, price = each.adjustment, each.sheet.tariff, _as_billed(each)
    covered = [table for key, table in tariff.contract_types.items() if adjustment.covers(key)]
    types = type_names(adjustment.only, tariff) if len(covered) < len(tariff.contract_types) else ""
    option = f"付帯契約「{tariff.option_name(adjustment)}」" if adjustment.option else ""
    has_block = each.price is not None and any(table.block for table in covered)
    return Item(
        name=adjustment.label,
        scope="・".join(filter(None, (types, option))),
        unit=_unit(adjustment, tariff),
        price=_signed(price),
        block_price=_signed(each.price.block if each.price and has_block else None),
        last_price=_signed(last),
        movement=_signed(None if price is None or last is None else price - last),
        source=each,
    )


def _unit(adjustment: Adjustment, tariff: Tariff) -> str:
    if code := adjustment.value_code:
        return tariff.values[code].unit or tariff.values[code].name
    return "キロワット" if getattr(adjustment, "per", "") == "kw" else unit_of(tariff)


def _gas_tables(current: Sequence[MonthlyUnitPrice]) -> Iterator[tuple[str, str, str]]:
    for key, contract_type in current[0].sheet.tariff.contract_types.items():
        acting = [
            each
            for each in current
            if each.adjustment.stage == Stage.USAGE
            and each.adjustment.covers(key)
            and not (each.adjustment.option or each.adjustment.value_code)
        ]
        for table in (each for each in contract_type.tables if isinstance(each.price, Decimal)):
            season = f"（{season_name(table.season)}）" if contract_type.seasons else ""
            name = f"{contract_type.name}　料金表{table.name}{season}"
            yield name, notation.decimal_yen(table.price), _adjusted(contract_type, table, acting)


def _adjusted(
    contract_type: ContractType, table: GasTable, acting: Sequence[MonthlyUnitPrice]
) -> str:
    """What a bill charges for one cubic metre."""
    one = Use(WHOLE, WHOLE, table_price=table.price)
    price = table.price
    for each in acting:
        if each.price is None:
            return ""
        context = Context(each.price, "", each.sheet.conditions(), contract_type.timetable)
        price += total_of(each.adjustment.lines(one, context))
    return notation.decimal_yen(price)
