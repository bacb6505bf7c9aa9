"""A month's totals as CSV, JSON and a workbook."""

import json
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from tabular.workbooks import Worksheet, workbook
from tabular.writing import csv_chunks
from tariffs.rating.months import month_text
from tariffs.rating.rounding import plain, with_sen

from ..queries.postings import CHARGES, FIGURES, WHOLE, Amounts
from ..queries.totals import By, Heading, Totals
from .headings import JAPANESE, headings
from .records import Record
from .rows import ASCII_UNITS

FORMATS = ("csv", "xlsx", "json")
_DETAIL = Heading._fields[:-1]
_MONEY = tuple(name for name in FIGURES if "quantity" not in name)
_SHEETS = {
    "事業者別": ("provider", "provider_name", "commodity"),
    "エリア別": ("area", "area_name", "commodity"),
    "契約種別別": ("terms", "terms_name", "contract_type", "contract_type_name", "commodity"),
    "税率別": ("provider", "provider_name", "tax_rate"),
    "請求月・区分別": ("month", "type"),
    "確定日別": ("issued_on",),
    "明細": _DETAIL,
}
_TYPES = {"bill": "請求", "correction": "訂正", "cancellation": "取消", "move": "請求月の振替"}
_SUMMARY = JAPANESE | {
    "subsidy": "国の支援（還付を求める額、円未満切捨て）",
    "earlier_months": "うち請求月の翌月以降に確定した訂正・取消",
    "moved": "うち請求月の振替",
}


def write(totals: Totals, format_name: str, language: str = "en") -> bytes:
    """`language` is that of a CSV's headings. A workbook's are Japanese."""
    if format_name == "xlsx":
        return _workbook(totals)
    if format_name == "json":
        return f"{json.dumps(record(totals), ensure_ascii=False, default=_text)}\n".encode()
    cells = (row.values() for row in rows(totals, _DETAIL))
    return "".join(csv_chunks(headings(_columns(_DETAIL), language), cells)).encode()


def headline(totals: Totals) -> dict[str, int]:
    """In whole yen. Only the subsidy can have sen, which are cut once, from its sum."""
    whole = totals.whole
    names = ("total", "sales", "tax", "outside_tax", "levy", "subsidy", "waived", "entries")
    parts = {"earlier_months": totals.of_earlier_months, "moved": totals.moved}
    return {name: int(whole[name]) for name in names} | parts


def record(totals: Totals) -> Record:
    return {
        "month": month_text(totals.month),
        "by": totals.by,
        **headline(totals),
        "subsidy_quantity": subsidised(totals),
        "rows": list(rows(totals, _DETAIL)),
        "days": list(rows(totals, ("issued_on",))),
    }


def subsidised(totals: Totals) -> dict[str, Decimal]:
    """By unit."""
    return {row["unit"]: row["subsidy_quantity"] for row in rows(totals, ("commodity",))}


def rows(totals: Totals, names: Sequence[str]) -> Iterator[Record]:
    columns = _columns(names)
    for heading, amounts in totals.grouped(*names):
        row = heading | _shown(amounts)
        if "commodity" in row:
            row["unit"] = ASCII_UNITS[row["commodity"]]
        if "month" in row:
            row["month"] = month_text(row["month"])
        if "tax_rate" in row:
            row["tax_rate"] = with_sen(row["tax_rate"])
        yield {name: row[name] for name in columns}


def _columns(names: Sequence[str]) -> list[str]:
    """Quantities are added up only within one unit."""
    figures = FIGURES if "commodity" in names else _MONEY
    return [*("unit" if name == "commodity" else name for name in names), *figures]


def _shown(amounts: Amounts) -> Record:
    return {
        name: int(each) if name in WHOLE else with_sen(each) if name in CHARGES else plain(each)
        for name, each in amounts.items()
    }


def _text(value: Decimal | date) -> str:
    return value.isoformat() if isinstance(value, date) else f"{value:f}"


def _workbook(totals: Totals) -> bytes:
    summary = [
        ("請求月" if totals.by == By.MONTH else "確定月", month_text(totals.month)),
        *((_SUMMARY[name], yen) for name, yen in headline(totals).items()),
        *((f"{JAPANESE['subsidy_quantity']}（{u}）", q) for u, q in subsidised(totals).items()),
    ]
    sheets = {"概要": Worksheet(("項目", "値"), summary)}
    for title, names in _SHEETS.items():
        cells = [
            [_TYPES[cell] if name == "type" else cell for name, cell in row.items()]
            for row in rows(totals, names)
        ]
        sheets[title] = Worksheet(headings(_columns(names), "ja"), cells)
    return workbook(sheets)
