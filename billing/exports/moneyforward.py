"""The import layout of Money Forward クラウド請求書: a 請求書 row, then its 品目 row.

The service rounds each line itself and adds tax to it, so a bill is one whole-yen line without tax.
"""

from collections.abc import Iterable, Iterator

from django.utils import timezone

from tabular.writing import csv_chunks
from tariffs.rating.periods import reading_date
from tariffs.rating.values import Commodity

from ..queries.feed import waived_so_far
from .records import UNITS, BillRow, public_number

CSV_TYPE = 40101
HEADER = (
    *("csv_type(変更不可)", "行形式", "取引先名称", "件名", "請求日", "お支払期限", "請求書番号"),
    *("売上計上日", "メモ", "タグ", "小計", "消費税", "合計金額", "取引先敬称", "取引先郵便番号"),
    *("取引先都道府県", "取引先住所1", "取引先住所2", "取引先部署", "取引先担当者役職"),
    *("取引先担当者氏名", "自社担当者氏名", "備考", "振込先", "入金ステータス"),
    *("メール送信ステータス", "郵送ステータス", "ダウンロードステータス", "納品日", "品名"),
    *("品目コード", "単価", "数量", "単位", "納品書番号", "詳細", "金額", "品目消費税率"),
)
CHARGE_NAMES = {"electricity": "電気料金", "gas": "ガス料金"}
_EMPTY = dict.fromkeys(HEADER) | {HEADER[0]: CSV_TYPE}


def write(batches: Iterable[list[BillRow]]) -> Iterator[str]:
    return csv_chunks(HEADER, ((_EMPTY | row).values() for row in _all_rows(batches)))


def _all_rows(batches: Iterable[list[BillRow]]) -> Iterator[dict[str, object]]:
    for bills in batches:
        waivers = waived_so_far([bill.reading_id for bill in bills if bill.version > 1])
        for bill in bills:
            # A draft that lowers the bill will first take back what was waived.
            lowered = (
                bill.previous_total - bill.total
                if bill.status == "draft" and bill.version > 1
                else 0
            )
            yield from _rows(bill, max(0, waivers.get(bill.reading_id, 0) - max(0, lowered)))


def _rows(bill: BillRow, waived: int) -> Iterator[dict[str, object]]:
    read_on = reading_date(Commodity(bill.commodity), bill.end_date)
    billed_on = timezone.localdate(bill.issued_at) if bill.issued_at else read_on
    subject = f"{bill.month.year}年{bill.month.month}月分 {CHARGE_NAMES[bill.commodity]}"
    net, number = bill.total - bill.tax, public_number(bill)
    waived_tax = int(waived * bill.tax_rate / (1 + bill.tax_rate))
    waived_net = waived - waived_tax
    yield {
        "行形式": "請求書",
        "取引先名称": bill.customer_name,
        "件名": subject,
        "請求日": f"{billed_on:%Y/%m/%d}",
        "請求書番号": number if bill.version == 1 else f"{number}-{bill.version}",
        "売上計上日": f"{read_on:%Y/%m/%d}",
        "メモ": f"契約番号 {bill.contract_number}"
        + ("（未確定）" if bill.status == "draft" else ""),
        "小計": net - waived_net,
        "消費税": bill.tax - waived_tax,
        "合計金額": bill.total - waived,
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
        f"{bill.quantity:f}{UNITS[bill.commodity]}",
        "金額": net,
        "品目消費税率": f"{(bill.tax_rate * 100).normalize():f}%",
    }
    yield item
    if waived:
        yield item | {
            "品名": "ご請求しない額",
            "単価": -waived_net,
            "金額": -waived_net,
            "詳細": None,
        }


def _remarks(bill: BillRow) -> str:
    remarks = [f"登録番号 {bill.registration_number}"] if bill.registration_number else []
    if bill.previous_total is not None:
        change = "取消" if bill.is_cancellation else "訂正"
        remarks.append(
            f"請求書 {bill.number} 第{bill.version - 1}版（{bill.previous_total:,}円）の{change}"
        )
    return "、".join(remarks)
