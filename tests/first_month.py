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


def import_table(stack, kind, text):
    (path := stack.folder / f"{kind}.csv").write_text(text, encoding="utf-8")
    stack.manage("import_data", kind, path)


def bill_a_month(stack):
    stack.manage("load_tariffs", EXAMPLES / "jcom-tokyo-home.yaml", "--publish")
    for kind in ("fuel-prices", "monthly-prices"):
        stack.manage("import_data", kind, PRICES / f"{kind}.csv")
    import_table(stack, "contracts", CONTRACTS)
    import_table(stack, "readings", READINGS)
    stack.manage("run_billing", MONTH)
    stack.manage("issue_bills", MONTH)
