"""Standard wording for a revision's own settings, and for its 付則."""

from collections.abc import Iterator, Mapping, Sequence

from ...rating.periods import GAS_LONG, GAS_MONTH, GAS_SHORT, GAS_SHORT_AT_START_OR_END
from ...rating.revisions import Tariff, Transitional
from ...rating.rules import Changeover, LatePayment, Proration, Roundings, ValueDefinition
from ...rating.tax import Tax
from ..notation import day, month, number, percent
from .adjustments import adjustment
from .phrases import ROUNDED, Piece, item, type_names
from .rate_tables import gas_prices, rate_table

_PARTLY_HELD = {
    "first_day": "その期間の初日に有効であれば、期間の全体に",
    "any_day": "その期間に1日でも有効であれば、期間の全体に",
    "days": "有効であった日数の割合で",
}
_OTHER_RULES = {
    ("at_move", "as_regular"): "供給の開始または終了による算定期間も、"
    "日割計算をするかどうかは、ほかの算定期間と同じ日数で判定します。",
    ("company_delay", "spared"): "当社の都合で長くなった算定期間は、日割計算をしません。",
    ("split_days", "calendar_month"): "算定期間を分けて計算するときは、"
    "それぞれの日数を、その初日が属する月の日数で割ります。",
    ("split_use", "cut_old"): "使用量を日数で分けるときは、前の期間の分の端数を切り捨てます。",
    ("split_use", "cut_new"): "使用量を日数で分けるときは、後の期間の分の端数を切り捨てます。",
    ("split_charge", "cut_each"): "分けて計算した料金は、それぞれ1円未満を切り捨てます。",
    ("split_table", "each"): "分けて計算するときの料金表は、それぞれの期間の使用量で選びます。",
}


def tax(each: Tax, tariff: Tariff) -> Iterator[Piece]:
    yield f"消費税および地方消費税の税率は、あわせて{percent(each.rate)}とします。"
    how = ROUNDED[tariff.rounding.tax]
    if each.included:
        yield f"料金表の額は税込です。料金に含まれる消費税等相当額は、1円未満を{how}ます。"
    else:
        yield f"料金は税抜の額で計算し、これに消費税等相当額（1円未満は{how}ます。）を加えます。"


def rounding(each: Roundings, tariff: Tariff) -> Iterator[Piece]:
    if each.lines:
        yield f"料金の各項目は、それぞれ1円未満を{ROUNDED[each.lines]}ます。"
    else:
        yield "料金は、各項目を合計してから1円未満を切り捨てます。"
    yield f"消費税等相当額は、1円未満を{ROUNDED[each.tax]}ます。"
    if each.subsidy != Roundings().subsidy:
        yield f"国の支援の単価を税抜の額に直すときは、1銭未満を{ROUNDED[each.subsidy]}ます。"


def values(declared: Mapping[str, ValueDefinition], tariff: Tariff) -> Iterator[Piece]:
    yield "次の値は、お客さまとの契約ごとに定めます。"
    for each in declared.values():
        default = "" if each.default is None else f"（定めがないときは{number(each.default)}）"
        yield each.name, f"単位：{each.unit or 'なし'}{default}"


def proration(each: Proration, tariff: Tariff) -> Iterator[Piece]:
    yield from _gas_proration(each) if tariff.is_gas else _electricity_proration(each)
    for what, rule in (("付帯契約", each.options), ("賦課金の減免", each.levy_exemption)):
        if rule in _PARTLY_HELD:
            yield f"算定期間の途中で始まり、または終わる{what}は、{_PARTLY_HELD[rule]}適用します。"
    yield from (text for rule, text in _OTHER_RULES.items() if getattr(each, rule[0]) == rule[1])


def _electricity_proration(each: Proration) -> Iterator[Piece]:
    yield from item(
        "(1) 次の場合は、料金を日割で計算します。",
        "イ 供給の開始または終了により、算定期間が1月に満たない場合",
        f"ロ 算定期間の日数と、その初日が属する月の日数との差が{each.tolerance}日をこえる場合",
    )
    divisor = "イでは検針期間の日数（定まらないときは暦の日数）、ロでは暦の日数"
    if each.denominator:
        divisor = f"{each.denominator}日"
    yield f"(2) 日割の割合は、算定期間の日数を、{divisor}で割った値とします。"
    yield "(3) 1月についての料金は、この割合を掛けて1銭未満を切り捨てます。"
    yield "(4) 料金の段階ごとの電力量の幅は、この割合を掛けて1キロワット時未満を四捨五入します。"


def _gas_proration(each: Proration) -> Iterator[Piece]:
    divisor = f"{each.denominator or GAS_MONTH}日"
    yield (
        f"(1) 算定期間が{GAS_SHORT}日以下（供給の開始または終了のときは"
        f"{GAS_SHORT_AT_START_OR_END}日以下）または{GAS_LONG}日以上の場合は、日割で計算します。"
    )
    yield f"(2) 基本料金は、算定期間の日数を掛けて{divisor}で割り、1銭未満を切り捨てます。"
    yield f"(3) 料金表は、使用量を{divisor}当たりに換算した値で選びます。"
    if each.tolerance != Proration().tolerance:
        yield f"(4) 日数の許容差（{each.tolerance}日）は、ガスの料金には影響しません。"


def late_payment(each: LatePayment, tariff: Tariff) -> Iterator[Piece]:
    yield "この約款で計算した料金を早収料金とし、早収期間を過ぎたお支払いには遅収料金を適用します。"
    yield f"遅収料金は、早収料金に{percent(each.surcharge)}を上乗せし、1円未満を切り捨てた額です。"


def changeover(each: Changeover, tariff: Tariff) -> Iterator[Piece]:
    yield f"この約款の実施日は、{day(tariff.effective)}です。"
    yield {
        "billing_month": f"この約款の料金は、{month(each.first_month or tariff.effective)}分から"
        "適用します。",
        "period_start": "この約款の料金は、実施日以降に始まる算定期間から適用します。",
        "days": "実施日をまたぐ算定期間の料金は、実施日の前後に分け、それぞれ日割で計算します。",
    }[each.by]


def transitional(measures: Sequence[Transitional], tariff: Tariff) -> Iterator[Piece]:
    for count, measure in enumerate(measures, 1):
        span = measure.first_obligation
        yield from item(
            f"({count}) {day(measure.supplied_by)}までに供給が始まり、その後も"
            f"続いているお客さまの料金のうち、{day(span.first)}から{day(span.last)}までの間で"
            "最初に支払義務が生じる分は、次の定めを優先して計算します。",
            *_restated(measure, tariff),
        )
    yield f"({len(measures) + 1}) これ以外の料金には、経過措置を適用しません。"


def _restated(measure: Transitional, tariff: Tariff) -> Iterator[Piece]:
    under = tariff.under(measure)
    if measure.tax:
        yield from tax(measure.tax, under)
    for key, table in under.contract_types.items():
        if key in measure.contract_types:
            yield from item(f"料金表（{table.name}）", *rate_table(table, under))
        elif table.tables and under.tax != tariff.tax:  # its prices with tax are not the 別表's
            yield from item(table.name, *gas_prices(table, under.tax))
    for key in sorted(measure.contract_types.keys() - under.contract_types.keys()):
        yield f"{type_names([key], tariff)}は、適用しません。"
    for key, restated in sorted(measure.adjustments.items()):
        if restated is None:
            yield f"{tariff.adjustments[key].label}は、適用しません。"
        else:
            yield from item(restated.label, *adjustment(restated, under))
