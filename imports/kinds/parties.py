"""Customers and providers: whom letters go to, and whom they come from."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from audit import trail
from customers import rules
from customers.models import Customer
from customers.operations.customer_import import CustomerImport, CustomerRow
from foundation.reach import within_reach
from tabular.columns import Column
from tabular.contacts import read_email, read_phone, read_postal_code
from tabular.intake import Tally
from tabular.messages import message
from tabular.reading import Table
from tabular.texts import read_code, read_name
from tariffs.models import Provider

from .base import Kind, Outcome, Rows, Source, one_of, read_day, whole_number

CUSTOMER = Column(
    "customer",
    "お客さま番号",
    rules.read_number,
    (
        *("customer number", "customer code", "customer id", "お客様番号", "顧客番号"),
        *("顧客コード", "顧客ID", "需要家番号", "需要家コード"),
    ),
)
NAME = Column(
    "name",
    "氏名",
    rules.read_customer_name,
    (
        *("customer name", "名前", "お名前", "名称", "名義", "契約名義", "契約者名", "顧客名"),
        *("お客さま名", "お客様名", "需要家名", "氏名・名称"),
    ),
)
PROVIDER = Column(
    "provider", "事業者", read_code, ("事業者コード", "小売事業者", "小売電気事業者", "提供事業者")
)


def _optional(name: str, japanese_name: str, parser: Callable[..., Any], *aliases: str) -> Column:
    return Column(name, japanese_name, parser, aliases, required=False)


_line = rules.read_customer_name
_KINDS = {"person": ("個人", "様"), "company": ("法人", "御中", "団体")}
_read_kind = one_of(_KINDS)
_CONTACTS = (
    _optional("postal_code", "郵便番号", read_postal_code, "postal code", "postcode", "zip", "〒"),
    _optional("address", "住所", _line, "送付先住所", "送付先", "ご住所", "所在地"),
    _optional("phone", "電話番号", read_phone, "tel", "telephone", "電話", "連絡先電話番号"),
)
_CUSTOMERS = (
    CUSTOMER,
    replace(NAME, required=False),
    _optional("kana", "フリガナ", _line, "ふりがな", "カナ", "氏名カナ", "カナ氏名", "名義カナ"),
    _optional("kind", "個人法人区分", _read_kind, "個人・法人", "敬称"),
    *_CONTACTS,
    _optional("email", "メールアドレス", read_email, "e-mail", "mail", "メール", "Eメール"),
    _optional("short_form_consent", "変更事項のみ承諾日", read_day),
    _optional("short_form_withdrawn", "変更事項のみ撤回日", read_day),
    _optional("email_consent", "電子交付承諾日", read_day, "メール承諾日"),
    _optional("email_withdrawn", "電子交付撤回日", read_day, "メール撤回日"),
)
_PROVIDERS = (
    PROVIDER,
    _optional("retail_number", "小売登録番号", read_code, "小売電気事業者登録番号"),
    *_CONTACTS,
    _optional("contact", "その他の連絡先", _line, "受付時間"),
    Column("payment_days", "支払日数", whole_number(range(366)), required=False, units=("日",)),
    _optional("standing_text", "定型文", read_name, "重要事項"),
)


def _cells(table: Table, values: tuple[Any, ...]) -> dict[str, Any]:
    named = zip(table.layout[1:], values[1:], strict=True)
    return {column.name: value for column, value in named if column.name in table.found}


def _load_customers(table: Table, rows: Rows, source: Source) -> Outcome:
    fields = [each.name for each in _CUSTOMERS[1:] if each.name in table.found]
    found = (CustomerRow(number, row[0], _cells(table, row)) for number, row in rows)
    return Outcome(CustomerImport(table, source.origin, fields).run(found))


def _load_providers(table: Table, rows: Rows, source: Source) -> Outcome:
    providers, tally = {each.code: each for each in within_reach(Provider.objects.all())}, Tally()
    named: dict[str, Any] = {}
    for number, row in rows:
        if (provider := providers.get(code := row[0])) is None:
            cause = message("There is no provider “{code}”.", code=code)
            table.reject(number, "provider", code, cause)
        elif named.setdefault(code, row) != row:
            table.reject_repeat(number, "provider", code, code)
        elif _fill(provider, table, number, row):
            is_changed = trail.save(provider, source.origin)
            tally.changed += is_changed
            tally.unchanged += not is_changed
    return Outcome(tally)


def _fill(provider: Provider, table: Table, number: int, row: tuple[Any, ...]) -> bool:
    cells = _cells(table, row)
    for name, cell in cells.items():
        empty = provider.payment_days if name == "payment_days" else ""
        setattr(provider, name, empty if cell is None else cell)
    try:
        provider.clean_fields()
    except ValidationError as error:
        for name, causes in error.message_dict.items():
            table.reject(number, name, cells.get(name), message("{cause}", cause=causes[0]))
        return False
    return True


_TEXTS = ("postal_code", "phone")
CUSTOMERS = Kind(
    "customers",
    _("customers"),
    (Customer,),
    (_CUSTOMERS,),
    _load_customers,
    ("customer", "name", *_TEXTS),
    notations={_read_kind: lambda kind: _KINDS[kind][0]},
)
PROVIDERS = Kind("providers", _("providers"), (Provider,), (_PROVIDERS,), _load_providers, _TEXTS)
