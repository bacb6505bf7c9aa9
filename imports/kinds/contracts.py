"""Contracts with their customers, one row for each period of supply."""

from collections.abc import Iterator
from datetime import date

from django.utils.translation import gettext_lazy as _

from customers import rules
from customers.models import Contract, Customer, Supply
from customers.operations.contract_import import ContractImport, ContractRow
from customers.queries.catalogue import Catalogue
from customers.queries.supplies import Period
from foundation.reach import reaches
from tabular.columns import Column
from tabular.dates import read_date
from tabular.messages import message
from tabular.numbers import PERCENT
from tabular.reading import Table
from tabular.texts import read_code, read_digits

from .base import CONTRACT, Kind, Outcome, Rows, Source, read_day, whole_number
from .parties import CUSTOMER, NAME, PROVIDER

_OPTIONAL_FIELDS = {"end": "end_date"} | {
    name: name for name in ("size", "reading_day", "options", "levy_exemption")
}

COLUMNS = (
    CONTRACT,
    CUSTOMER,
    NAME,
    PROVIDER,
    Column("terms", "約款", read_code, ("約款コード", "契約約款")),
    Column(
        "contract_type",
        "契約種別",
        read_code,
        ("契約種別コード", "料金プラン", "プラン", "料金メニュー"),
    ),
    Column(
        "supply_point",
        "供給地点特定番号",
        read_digits,
        ("supply point number", "供給地点番号", "供給地点"),
        required=False,
    ),
    Column(
        "start",
        "供給開始日",
        read_day,
        ("start date", "from", "開始日", "契約開始日", "需給開始日", "使用開始日", "適用開始日"),
    ),
    Column(
        "end",
        "供給終了日",
        read_date,
        ("end date", "to", "終了日", "契約終了日", "需給終了日", "使用終了日", "適用終了日"),
        required=False,
    ),
    Column(
        "size",
        "契約容量",
        rules.read_contract_size,
        ("契約電流", "契約電力", "契約アンペア", "容量", "アンペア"),
        required=False,
    ),
    Column(
        "reading_day",
        "検針日",
        whole_number(range(1, 32)),
        ("基本検針日", "定例検針日"),
        required=False,
        units=("日",),
    ),
    Column("options", "付帯契約", rules.read_options, ("option", "オプション"), required=False),
    Column(
        "levy_exemption",
        "賦課金減免率",
        whole_number((0, 20, 40, 80)),
        ("減免率", "賦課金減免"),
        required=False,
        units=PERCENT,
    ),
    Column("signed_on", "契約日", read_day, ("contract date", "契約年月日"), required=False),
    Column(
        "site_address",
        "使用場所",
        rules.read_customer_name,
        ("需要場所", "ご使用場所", "供給場所", "使用場所住所"),
        required=False,
    ),
)
_DETAILS = {"signed_on": None, "site_address": ""}  # the last columns, each with its empty value


def _load(table: Table, rows: Rows, source: Source) -> Outcome:
    work = ContractImport(table, source.origin, [each for each in _DETAILS if each in table.found])
    return Outcome(work.run(_contracts(table, rows, work.catalogue)), work.warnings)


def _contracts(table: Table, rows: Rows, catalogue: Catalogue) -> Iterator[ContractRow]:
    absent = [field for column, field in _OPTIONAL_FIELDS.items() if column not in table.found]
    providers = {provider.code: pk for pk, provider in catalogue.providers.items() if reaches(pk)}
    known_terms = {terms.code: pk for pk, terms in catalogue.terms.items()}
    for number, values in rows:
        contract, customer, name, provider, terms, contract_type, supply_point = values[:7]
        start, end, size, reading_day, options, exemption = values[7:13]
        details = tuple(
            value or empty
            for value, (column, empty) in zip(values[13:], _DETAILS.items(), strict=True)
            if column in table.found
        )
        supply_point = supply_point or ("" if "supply_point" in table.found else None)
        if terms not in known_terms:
            table.reject(
                number, "terms", terms, message("There are no terms “{code}”.", code=terms)
            )
        elif provider not in providers:
            cause = message("There is no provider “{code}”.", code=provider)
            table.reject(number, "provider", provider, cause)
        else:
            period = Period(
                start,
                None if end == date.max else end,
                known_terms[terms],
                contract_type,
                size or "",
                reading_day,
                options or "",
                exemption or 0,
                customer_id=0,
            )
            parties = (contract, customer, name, providers[provider])
            yield ContractRow(number, *parties, supply_point, period, absent, details)


CONTRACTS = Kind(
    "contracts",
    _("contracts"),
    (Contract, Customer, Supply),
    (COLUMNS,),
    _load,
    ("contract", "customer", "name", "supply_point"),
)
