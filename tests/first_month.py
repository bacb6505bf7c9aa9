"""The shortest way from an empty system to issued bills, by commands alone."""

from tests.paths import EXAMPLES, PRICES

MONTH = "2023-06"
CONTRACTS = """contract,customer,name,provider,terms,contract_type,supply_point,start,size
C1,K1,見本 一,jcom-tokyo,jcom-tokyo-home,b,0300000000000000000001,2023-01-01,30A
C2,K2,見本 二,jcom-tokyo,jcom-tokyo-home,b,0300000000000000000002,2023-01-01,40A
"""
READINGS = """contract,from,to,quantity
C1,2023-05-10,2023-06-08,260
C2,2023-05-10,2023-06-08,410
"""


def _table(stack, kind, text):
    (path := stack.folder / f"{kind}.csv").write_text(text, encoding="utf-8")
    return ("import_data", kind, path)


def _billing(stack, readings):
    return _table(stack, "readings", readings), ("run_billing", MONTH), ("issue_bills", MONTH)


def bill_a_month(stack):
    stack.manage_all(
        ("load_tariffs", EXAMPLES / "jcom-tokyo-home.yaml", "--publish"),
        ("import_data", "fuel-prices", PRICES / "fuel-prices.csv"),
        ("import_data", "monthly-prices", PRICES / "monthly-prices.csv"),
        _table(stack, "contracts", CONTRACTS),
        *_billing(stack, READINGS),
    )


def correct_a_bill(stack):
    stack.manage_all(*_billing(stack, READINGS.replace("260", "250")))
