"""What a bill's statement says, for the page and the PDF alike. It is Japanese in any language."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from django.utils import timezone

from customers import meters
from customers.models import Reading
from foundation.templatetags.yakkan import figure, percent, signed
from tariffs.documents import notation
from tariffs.rating.months import ONE_DAY, add_months, count_days
from tariffs.rating.periods import reading_date
from tariffs.rating.timetable import known_holidays
from tariffs.rating.values import Commodity

from .. import lines
from ..models import Bill, Settlement
from .parties import Addressee, contacts_of
from .settling import Differences
from .sheets import sizes_in

MONTHS_SHOWN = 12
MOST_PREFETCHED = 500  # rows at once; SQLite refuses a thousand
_BANKS_CLOSED = ((12, 31), (1, 1), (1, 2), (1, 3))


class Row(NamedTuple):
    label: str
    quantity: str = ""
    unit_price: str = ""
    amount: str = ""
    is_total: bool = False


class PastMonth(NamedTuple):
    month: date
    quantity: Decimal | None  # None if it has no bill
    total: int | None


class BillText(NamedTuple):
    bill: Bill
    title: str
    addressee: Addressee
    issuer: list[str]
    headline: str
    payable: int  # with the differences that it settles, and without those that it puts off
    due: date | None
    facts: list[tuple[str, str]]
    rows: list[Row]
    correction: str
    correction_rows: list[Row]  # with a rate, a sum and its tax in the three columns
    past: list[PastMonth]


def texts_of(bills: Sequence[Bill]) -> Iterator[BillText]:
    """Give it bills from `for_pages`. It asks a few queries, however many they are."""
    readings = Reading.objects.filter(pk__among={each.reading_id or 0 for each in bills})
    read = {each.pk: each for each in readings.exclude(meters="")}
    corrected = Bill.objects.filter(serial__among={e.serial for e in bills if e.version > 1})
    versions = {(e.serial, e.version): e for e in corrected.for_pages().iterator(MOST_PREFETCHED)}
    history, differences = _history(bills), Differences({each.contract_id for each in bills})
    for bill in bills:
        earlier = versions.get((bill.serial, bill.version - 1))
        payable, settling = differences.payable(bill), list(_settling_rows(bill, differences))
        sum_name = "ご請求金額" if bill.owed.late_total is None else "早収料金"
        yield BillText(
            bill,
            _title(bill),
            Addressee.of(bill.customer, bill.names.customer_name),
            _issuer(bill),
            f"{notation.month(bill.month)}分 {sum_name}{'（精算額を反映）' * bool(settling)}",
            payable,
            due_date(_last_asking(bill, versions, differences)) if payable > 0 else None,
            list(_facts(bill, read.get(bill.reading_id or 0))),
            [*_rows(bill), *settling],
            _correction(bill, earlier, payable - differences.payable(earlier)) if earlier else "",
            list(_correction_rows(bill, earlier, differences)) if earlier else [],
            _past(bill, history[bill.contract_id, bill.customer_id]),
        )


def _last_asking(
    bill: Bill, versions: Mapping[tuple[int, int], Bill], differences: Differences
) -> Bill:
    """A version that asks for no other sum, such as a reissue, does not put the due date off."""
    while (earlier := versions.get((bill.serial, bill.version - 1))) and not bill.is_draft:
        if differences.payable(earlier) != differences.payable(bill):
            break
        bill = earlier
    return bill


def _settling_rows(bill: Bill, differences: Differences) -> Iterator[Row]:
    carried, put_off = differences.carried_on(bill), differences.put_off(bill)
    for each in carried:
        label = f"{notation.month(each.month)}分の精算額（請求書 {each.number} 第{each.version}版）"
        yield Row(label, amount=signed(each.entry.amount))
    if put_off:
        yield Row("後のご請求で精算する分の差し引き", amount=signed(-put_off))
    if carried or put_off:
        yield Row("今回のお支払い額", amount=figure(differences.payable(bill)), is_total=True)


def due_date(bill: Bill) -> date | None:
    """From the reading day; but from the day of issue, for a correction or if that had passed."""
    if bill.is_draft:
        return None
    allowed, issued = timedelta(bill.provider.payment_days), _issued_on(bill)
    due = reading_date(Commodity(bill.calculation.commodity), bill.end_date) + allowed
    if bill.version > 1 or due <= issued:
        due = max(due, issued + allowed)
    while (
        due.weekday() >= 5
        or due in known_holidays(due.year)
        or (due.month, due.day) in _BANKS_CLOSED
    ):
        due += ONE_DAY
    return due


def _issued_on(bill: Bill) -> date:
    return timezone.localdate(bill.entry.issued_at)


def _title(bill: Bill) -> str:
    kind = (
        "請求の取消のお知らせ"
        if bill.is_cancellation
        else "請求書（訂正）"
        if bill.version > 1
        else "請求書"
    )
    return f"{bill.calculation.charge_name}{kind}{'［未確定］' if bill.is_draft else ''}"


def _issuer(bill: Bill) -> list[str]:
    version, number = (
        f" 第{bill.version}版" if bill.version > 1 else "",
        bill.names.registration_number,
    )
    found = (
        bill.public_number and f"請求書番号 {bill.number}{version}",
        "" if bill.is_draft else f"発行日 {notation.day(_issued_on(bill))}",
        bill.names.provider_name,
        number and f"登録番号 {number}",
    )
    return [*filter(None, found), *contacts_of(bill.provider)]


def _facts(bill: Bill, reading: Reading | None) -> Iterator[tuple[str, str]]:
    figures = bill.calculation
    plans = (f"{table.name} {size or ''}".strip() for table, size in sizes_in(figures.inputs))
    period = f"{notation.day(bill.start_date)}～{notation.day(bill.end_date)}"
    is_used = bill.reading_id and not bill.is_cancellation
    facts = {
        "お客さま番号": bill.customer.code,
        "契約番号": bill.contract.number,
        "供給地点特定番号": bill.names.supply_point,
        "ご使用場所": bill.contract.site_address,
        "契約種別": bill.reading_id and " → ".join(dict.fromkeys(plans)),
        "ご使用期間": bill.reading_id
        and f"{period}（{count_days(bill.start_date, bill.end_date)}日）",
        "ご使用量": is_used and f"{figure(figures.quantity)} {figures.unit}",
    }
    yield from ((label, str(text)) for label, text in facts.items() if text)
    if is_used and reading and _is_as_billed(reading, bill):
        for each in meters.decode(reading.meters):
            yield f"指示数 {each.name}".strip(), _values(each)


def _is_as_billed(reading: Reading, bill: Bill) -> bool:
    """It may have been corrected since, or be shared with another customer."""
    has_days = (reading.start_date, reading.end_date) == (bill.start_date, bill.end_date)
    return has_days and bool(abs(reading.quantity - bill.calculation.quantity) < 1)


def _values(meter: meters.Meter) -> str:
    names = {
        "previous": "前回",
        "removed": "取外し",
        "installed": "取付け",
        "current": "今回",
        "multiplier": "乗率",
    }
    stated = ((name, getattr(meter, field)) for field, name in names.items())
    shown = "　".join(f"{name} {figure(value)}" for name, value in stated if value is not None)
    return shown or f"使用量 {figure(meter.quantity)}"


def _rows(bill: Bill) -> Iterator[Row]:
    if bill.is_cancellation:
        return
    owed, rate = bill.owed, percent(bill.calculation.tax_rate)
    for each in lines.decode(bill.calculation.lines):
        quantity, price = (figure(e) if e else "" for e in (each.quantity, each.unit_price))
        yield Row(each.label + "（※）" * each.is_outside_tax, quantity, price, figure(each.amount))
    if waived := bill.stage.total_waived:
        yield Row("ご請求しない額", amount=figure(-waived))
    if owed.untaxed:
        yield Row("合計", amount=figure(owed.total), is_total=True)
        yield Row("消費税の対象外（※）", amount=figure(owed.untaxed))
    yield Row(f"合計（{rate}対象・税込）", amount=figure(owed.taxable), is_total=not owed.untaxed)
    yield Row(f"うち消費税等相当額（{rate}）", amount=figure(owed.tax))
    if owed.late_total is not None:
        yield Row("遅収料金（早収期間を過ぎてお支払いの場合）", amount=figure(owed.late_total))


def _correction(bill: Bill, earlier: Bill, more: int) -> str:
    """`more` is what it asks for beyond the earlier version."""
    which = (
        f"{notation.day(_issued_on(earlier))}発行の請求書 {earlier.number} 第{earlier.version}版"
    )
    what = f"この書面は、{which}を{'取り消す' if bill.is_cancellation else '訂正する'}ものです。"
    if bill.is_draft:
        return what
    if more > 0:
        if_paid = f"差額の{more:,}円のみをお支払いください。"
    elif more < 0:
        if_paid = f"差額の{-more:,}円をお返しします。"
    else:
        if_paid = "あらためてのお支払いは不要です。"
    return f"{what}すでにお支払い済みの場合は、{if_paid}"


def _correction_rows(bill: Bill, earlier: Bill, differences: Differences) -> Iterator[Row]:
    for label, each in (("訂正前", earlier), ("訂正後", bill)):
        rate = percent(each.calculation.tax_rate)
        yield Row(label, rate, figure(each.owed.total), figure(each.owed.tax))
    amount = bill.stage.amount
    for each in differences.taken_over_by(bill):
        amount += each.entry.amount
        yield Row(f"第{each.version}版の未精算額", "", signed(each.entry.amount))
    is_later = not bill.is_draft and bill.entry.settlement == Settlement.DIFFERENCE
    label = "次回のご請求で精算する額" if is_later else "精算する額"
    yield Row(label, "", signed(amount), is_total=True)


_Past = tuple[int, date, Decimal, int]  # a bill's serial, month, quantity and what is owed


def _history(bills: Sequence[Bill]) -> dict[tuple[int, int], list[_Past]]:
    """By contract and customer, since nobody is shown the last tenant's."""
    found = defaultdict(list)
    first = add_months(min((each.month for each in bills), default=date.max), 1 - MONTHS_SHOWN)
    rows = Bill.objects.standing().filter(
        contract__among={each.contract_id for each in bills},
        month__gte=first,
        is_cancellation=False,
    )
    columns = ("serial", "month", "calculation__quantity", "total", "entry__total_waived")
    for contract, customer, *row, total, waived in rows.values_list(
        "contract", "customer", *columns
    ):
        found[contract, customer].append((*row, total - waived))
    return found


def _past(bill: Bill, history: Sequence[_Past]) -> list[PastMonth]:
    rows = [each[1:] for each in history if each[0] != bill.serial]
    if not bill.is_cancellation:
        rows.append((bill.month, bill.calculation.quantity, bill.owed.total))
    months = (add_months(bill.month, back) for back in range(1 - MONTHS_SHOWN, 1))
    past = {month: PastMonth(month, None, None) for month in months}
    for month, quantity, total in (each for each in rows if each[0] in past):
        _, used, owed = past[month]
        past[month] = PastMonth(month, (used or 0) + quantity, (owed or 0) + total)
    return list(past.values())
