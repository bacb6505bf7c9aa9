"""The import layout of Money Forward クラウド請求書: a 請求書 row, then its 品目 row.

The service rounds each line itself and adds tax to it, so a bill is one whole-yen line without tax.
"""

from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from itertools import chain

from django.utils import timezone

from tabular.messages import Message, message
from tabular.writing import csv_chunks
from tariffs.rating.periods import reading_date
from tariffs.rating.values import Commodity

from ..lines import decode
from ..models.calculations import CHARGE_NAMES
from .rows import ASCII_UNITS, BillRow

CSV_TYPE = 40101
HEADER = (
    *("csv_type(変更不可)", "行形式", "取引先名称", "件名", "請求日", "お支払期限", "請求書番号"),
    *("売上計上日", "メモ", "タグ", "小計", "消費税", "合計金額", "取引先敬称", "取引先郵便番号"),
    *("取引先都道府県", "取引先住所1", "取引先住所2", "取引先部署", "取引先担当者役職"),
    *("取引先担当者氏名", "自社担当者氏名", "備考", "振込先", "入金ステータス"),
    *("メール送信ステータス", "郵送ステータス", "ダウンロードステータス", "納品日", "品名"),
    *("品目コード", "単価", "数量", "単位", "納品書番号", "詳細", "金額", "品目消費税率"),
)
_EMPTY = dict.fromkeys(HEADER) | {HEADER[0]: CSV_TYPE}


def write(batches: Iterable[list[BillRow]], warn: Callable[[Message], None]) -> Iterator[str]:
    return csv_chunks(HEADER, ((_EMPTY | row).values() for row in _all_rows(batches, warn)))


def _all_rows(
    batches: Iterable[list[BillRow]], warn: Callable[[Message], None]
) -> Iterator[dict[str, object]]:
    flagged = 0
    for bill in chain.from_iterable(batches):
        if bill.is_flagged:
            flagged += 1
            continue
        if (theirs := _their_total(bill)) != bill.owed.total:
            warn(
                message(
                    "{contract} {number}: Money Forward will make {theirs} yen of its {ours} yen.",
                    contract=bill.contract_number,
                    number=bill.public_number or bill.start_date,
                    theirs=theirs,
                    ours=bill.owed.total,
                )
            )
        yield from _rows(bill)
    if flagged:
        warn(left_out(flagged))


def left_out(flagged: int) -> Message:
    return message("{count} flagged drafts are left out of the Money Forward file.", count=flagged)


def _their_total(bill: BillRow) -> int:
    """With tax cut, some totals are the sum of no whole net amount and its tax."""
    owed = bill.owed
    return owed.total - owed.tax + int((owed.taxable - owed.tax) * bill.figures.tax_rate)


def _rows(bill: BillRow) -> Iterator[dict[str, object]]:
    figures, owed, number = bill.figures, bill.owed, bill.public_number
    read_on = reading_date(Commodity(figures.commodity), bill.end_date)
    billed_on = timezone.localdate(bill.issued_at) if bill.issued_at else read_on
    subject = f"{bill.month.year}年{bill.month.month}月分 {CHARGE_NAMES[figures.commodity]}"
    net, owed_net = figures.taxable - figures.tax, owed.taxable - owed.tax
    yield {
        "行形式": "請求書",
        "取引先名称": bill.customer_name,
        "件名": subject,
        "請求日": f"{billed_on:%Y/%m/%d}",
        "請求書番号": number if bill.version == 1 else f"{number}-{bill.version}",
        "売上計上日": f"{read_on:%Y/%m/%d}",
        "メモ": _memo(bill),
        "小計": owed.total - owed.tax,
        "消費税": owed.tax,
        "合計金額": owed.total,
        "取引先敬称": "様",
        "備考": _remarks(bill),
    }
    item = {
        "行形式": "品目",
        "納品日": f"{bill.end_date:%Y/%m/%d}",
        "品名": subject,
        "単価": net,
        "数量": 1,
        "単位": "式",
        "詳細": f"{bill.start_date:%Y/%m/%d}～{bill.end_date:%Y/%m/%d} "
        f"{figures.quantity:f}{ASCII_UNITS[figures.commodity]}"
        if bill.reading_id
        else None,
        "金額": net,
        "品目消費税率": f"{(figures.tax_rate * 100).normalize():f}%",
    }
    yield item
    for line in decode(figures.lines) if figures.total != figures.taxable else ():
        if line.is_outside_tax:
            yen = int(Decimal(line.amount))
            yield item | {
                "品名": line.label,
                "単価": yen,
                "金額": yen,
                "詳細": None,
                "品目消費税率": "不課税",
            }
    if bill.waived:
        yield item | {
            "品名": "ご請求しない額",
            "単価": owed_net - net,
            "金額": owed_net - net,
            "詳細": None,
        }


def _memo(bill: BillRow) -> str:
    memo = f"契約番号 {bill.contract_number}" + ("" if bill.issued_at else "（未確定）")
    is_exact = _their_total(bill) == bill.owed.total
    return memo if is_exact else f"{memo} 要確認：正しい合計は{bill.owed.total:,}円"


def _remarks(bill: BillRow) -> str:
    remarks = [f"登録番号 {bill.registration_number}"] if bill.registration_number else []
    if bill.previous_total is not None:
        change = "取消" if bill.is_cancellation else "訂正"
        remarks.append(
            f"請求書 {bill.number} 第{bill.version - 1}版（{bill.previous_total:,}円）の{change}"
        )
    return "、".join(remarks)
