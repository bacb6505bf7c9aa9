"""One-off charges, contracts' own values and past demand."""

from functools import partial
from typing import Any

from customers import rules
from customers.models import ContractValue, OneOff, PastDemand, TaxClass
from customers.operations.entry_import import EntryImport
from tabular.columns import Column
from tabular.dates import read_month
from tabular.numbers import MONEY, read_decimal, read_integer
from tabular.reading import Table
from tabular.texts import read_code, read_name
from tariffs.rating.months import month_text

from .base import CONTRACT, Kind, Outcome, Rows, Source, one_of, read_day

_MONTH = Column(
    "month", "請求月", read_month, ("billing month", "請求年月", "月分", "年月", "対象月")
)
_TAX = {TaxClass.TAXABLE.value: ("課税",), TaxClass.EXEMPT.value: ("不課税", "非課税", "対象外")}


def _kind(name: str, model: Any, *columns: Column) -> Kind:
    fields = [{"from": "start_date"}.get(each.name, each.name) for each in columns]
    load = partial(_load, model, fields)
    texts, title = {"contract", "reference"}.intersection(fields), model._meta.verbose_name_plural
    return Kind(name, title, (model,), (columns,), load, texts, {read_month: month_text})


def _load(model: Any, fields: list[str], table: Table, rows: Rows, source: Source) -> Outcome:
    named = ((number, dict(zip(fields, values, strict=True))) for number, values in rows)
    entries = ((number, row.pop("contract"), row) for number, row in named)
    return Outcome(EntryImport(model, table, source.origin).run(entries))


CHARGES = _kind(
    "charges",
    OneOff,
    Column("reference", "管理番号", rules.read_number, ("参照番号", "伝票番号", "整理番号")),
    CONTRACT,
    _MONTH,
    Column("label", "名目", rules.read_customer_name, ("項目", "項目名", "品名", "名称")),
    Column("amount", "金額", read_integer, ("税込金額",), units=MONEY),
    Column("tax", "税区分", one_of(_TAX), ("課税区分", "消費税")),
    Column("reason", "理由", read_name, ("事由", "備考")),
)
CONTRACT_VALUES = _kind(
    "contract-values",
    ContractValue,
    CONTRACT,
    Column("code", "項目コード", read_code, ("コード", "項目")),
    Column("from", "適用開始日", read_day, ("start", "開始日")),
    Column("value", "値", read_decimal, ("数値", "単価", "数量"), units=MONEY),
)
DEMAND_HISTORY = _kind(
    "demand-history",
    PastDemand,
    CONTRACT,
    _MONTH,
    Column("demand", "最大需要電力", read_decimal, ("デマンド", "最大デマンド"), units=("kW",)),
)
