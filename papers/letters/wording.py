"""What a letter says. It is Japanese in any language."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import islice
from typing import NamedTuple

from django.utils import translation

from billing.queries.parties import Addressee, contacts_of
from foundation.charts import Chart
from legal.text import Line, line
from tariffs.documents import notation
from tariffs.documents.clauses import standard_clause
from tariffs.documents.comparison import Table
from tariffs.documents.curves import Curve, curves_of
from tariffs.documents.wording import parts_of
from tariffs.models import Provider
from tariffs.rating.adjustments.fuel import Fuel, FuelLinked
from tariffs.rating.adjustments.market import Market
from tariffs.rating.adjustments.monthly import Published
from tariffs.rating.adjustments.spot import Spot
from tariffs.rating.parameters import ENTRY_SECTIONS
from tariffs.rating.sheets import PriceSheet
from tariffs.repricing.prices import Price

from ..models import Mailing, Stage
from .changes import Change, Plan, rule_of, usual_sheet

USUAL_WORDS = {
    Stage.BEFORE.value: (
        "日頃より当社をご利用いただき、ありがとうございます。\n"
        "このたび、ご契約の内容を次のとおり変更いたします。変更の前にお知らせいたしますので、"
        "お読みのうえ、ご不明な点はお問い合わせください。"
    ),
    Stage.AFTER.value: (
        "日頃より当社をご利用いただき、ありがとうございます。\n"
        "ご契約の内容を次のとおり変更いたしました。この書面は変更後の内容を記したものですので、"
        "大切に保管してください。"
    ),
}
_TITLES = {
    Stage.BEFORE.value: "ご契約内容の変更のお知らせ",
    Stage.AFTER.value: "ご契約内容の変更に関する書面",
}
_MOST_PRICES, _LONGEST_REASON = 6, 200


class Wording(NamedTuple):
    """What is the same for every customer of one provider, plan and form."""

    title: str
    sender: list[str]
    covering_words: str
    key_points: list[str]
    movements: list[str]  # how the price follows fuel or the market, and any cap
    charts: list[tuple[str, Chart]]
    changes: Table
    sections: list[tuple[str, Sequence[Line]]]


class Personal(NamedTuple):
    contract: str
    addressee: Addressee
    about: list[str]
    example: list[str]


class Example(NamedTuple):
    basis: str
    before: int
    after: int

    @property
    def lines(self) -> list[str]:
        change = self.after - self.before
        how = (
            f"{abs(change):,}円{'高く' if change > 0 else '安く'}なります"
            if change
            else "変わりません"
        )
        sums = f"　変更前 {self.before:,}円 → 変更後 {self.after:,}円"
        return [
            f"・{self.basis}での試算（税込）",
            sums,
            f"　{how}。実際の料金は、ご使用量などにより変わります。",
        ]


NO_EXAMPLE = [
    "・料金の試算",
    "　お客さまの場合の料金は、お問い合わせいただければ",
    "　ご案内いたします。",
]


def wording_for(
    mailing: Mailing,
    change: Change,
    sheets: tuple[PriceSheet, PriceSheet],
    provider: Provider,
    plans: tuple[Plan, Plan],
    *,
    is_short: bool,
) -> Wording:
    rows = change.rows(*plans)
    old, new = map(usual_sheet, sheets, plans)
    with translation.override("ja"):
        curves = [
            each
            for each in curves_of(old, new, *(plan.contract_type for plan in plans))
            if not (is_short and rule_of(each.before) == rule_of(each.after))
        ]
    names = dict.fromkeys(row.clauses.clause.title or row.clauses.clause.number for row in rows)
    has_new_plan = plans[0].contract_type != plans[1].contract_type
    sections = list(_tariff(change, plans[1])) if has_new_plan or not is_short else []
    if provider.standing_text and not is_short:
        sections.append(
            ("その他の重要事項", [*map(line, filter(None, provider.standing_text.splitlines()))])
        )
    if change.new.assumed:
        sections.append(("仮定を含む内容", [*map(line, change.new.assumed.splitlines())]))
    number = provider.retail_number and f"登録番号 {provider.retail_number}"
    sender = [*filter(None, (provider.name, number)), *contacts_of(provider)]
    return Wording(
        _TITLES[mailing.stage] + ("（案）" if mailing.is_proof else ""),
        [notation.day(mailing.dated), *sender],
        mailing.covering_words,
        list(_key_points(change, plans, list(filter(None, names)))),
        [*map(_movement, curves), *_announced(change, plans, is_short=is_short)],
        [(each.title, each.chart) for each in curves if each.chart],
        Table([], rows, ("変更前", "変更後")),
        [*sections, ("お問い合わせ先", [*map(line, sender)])],
    )


def _key_points(change: Change, plans: tuple[Plan, Plan], titles: list[str]) -> Iterator[str]:
    old, new = change.old, change.new
    first_bills = _first_bills(new.first_month, new.changeover.by)
    yield f"・変更日：{notation.day(new.effective)}（{first_bills}）"
    if new.reason and len(new.reason) <= _LONGEST_REASON:
        yield f"・理由：{new.reason}"
    before, after = (
        side.contract_types.get(plan.contract_type)
        for side, plan in zip((old, new), plans, strict=True)
    )
    if before and not after:
        yield f"・契約種別「{before.name}」は廃止します。"
    elif before and after and before.name != after.name:
        yield f"・契約種別：{before.name} → {after.name}"
    if titles:
        more = f" ほか{len(titles) - _MOST_PRICES}項目" if titles[_MOST_PRICES:] else ""
        yield f"・変更する項目：{'、'.join(titles[:_MOST_PRICES])}{more}"
    prices = change.prices(*plans) if after else iter(())
    for pair in islice(prices, _MOST_PRICES):
        price = pair[1] or pair[0]
        assert price is not None
        name = price.label if price.path.startswith("contract_types.") else price.owner
        was, now = (
            _figure(pair[0], old.tax.included, change),
            _figure(pair[1], new.tax.included, change),
        )
        yield f"　{name}：{was} → {now}"
    if left := len(list(prices)):
        yield f"　ほか{left}件の単価は、次の「変更の内容」をご覧ください。"


def _first_bills(month: date, changeover: str) -> str:
    return {
        "billing_month": f"{notation.month(month)}分の料金から",
        "period_start": "この日以降に始まるご使用期間の料金から",
        "days": "この日以降のご使用分から、日割で",
    }[changeover]


def _figure(price: Price | None, has_tax: bool, change: Change) -> str:
    if price is None:
        return "なし"
    tax = "（税込）" * change.moves_the_tax if has_tax else "（税抜）"
    return notation.decimal_yen(price.figure) + tax


def _movement(curve: Curve) -> str:
    before, after = curve.before, curve.after
    if after is None:
        return f"・{curve.title}は、なくなります。"
    if isinstance(after, Spot):
        how = "30分ごとの卸電力市場の価格に応じて変わり、市場価格が上がると高くなります"
        return f"・{curve.title}は、{how}。上限はありません。"
    measure = "平均燃料価格" if isinstance(after, Fuel) else "平均原料価格"
    written = notation.yen if isinstance(after, FuelLinked) else notation.decimal_yen
    measure = measure if isinstance(after, FuelLinked) else "平均市場価格"
    base, was = written(after.base_price), getattr(before, "cap", None)
    cap = "上限はありません" if after.cap is None else f"上限は{measure}{written(after.cap)}です"
    if before and was != after.cap:
        cap += "（これまでは上限なし）" if was is None else f"（これまでの上限は{written(was)}）"
    upper, lower, times = base, "", ""
    if isinstance(after, Market):
        if after.upper_base_price not in (None, after.base_price):
            upper, lower = written(after.upper_base_price or after.base_price), f"{base}を"
        if after.multiplier is not None:
            times = f"その{notation.number(after.multiplier)}倍が"
    how = f"{times}基準の{upper}を上回ると高く、{lower}下回ると安くなります"
    return f"・{curve.title}は、{measure}に応じて毎月変わり、{how}。{cap}。"


def _announced(change: Change, plans: tuple[Plan, Plan], *, is_short: bool) -> Iterator[str]:
    known = list(map(rule_of, plans[0].adjustments(change.old).values())) if is_short else []
    for each in plans[1].adjustments(change.new).values():
        if isinstance(each, Published) and rule_of(each) not in known:
            yield f"・{each.label}は、毎月の公表単価に応じて変わります。約款上の上限はありません。"


def _tariff(change: Change, plan: Plan) -> Iterator[tuple[str, Sequence[Line]]]:
    """In standard wording, which states every setting."""
    own = plan.parts(change.new)
    for path, part in parts_of(change.new).items():
        if path in own or path.partition(".")[0] not in ENTRY_SECTIONS:
            clause = standard_clause(path, part, change.new)
            yield f"変更後の{clause.title}", clause.lines


def use_text(quantity: Decimal, unit: str) -> str:
    return f"{notation.number(quantity)}{unit}"
