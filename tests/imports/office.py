"""A small office: two terms documents, three contracts, and the files that it sends."""

import io

import pytest
from openpyxl import Workbook

from customers.signals import readings_changed
from imports.operations import import_file
from tariffs.signals import tariffs_changed
from tests.desk.visitor import Visitor
from tests.paths import EXAMPLES
from tests.replaying import replayed

POINT = "0300111222333444555666"
CONTRACT_HEADER = (
    "contract,customer,name,provider,terms,contract_type,supply_point,start,end,size\n"
)
CONTRACTS = (
    f"{CONTRACT_HEADER}"
    f"C1,K1,見本\u3000太郎,jcom-tokyo,jcom-tokyo-home,b,{POINT},2023-01-05,,30A\n"
    "C2,K2,見本 花子,jcom-tokyo,jcom-tokyo-home,c,0300111222333444555777,2023-01-05,,8kVA\n"
    "G1,K1,見本\u3000太郎,sample-gas,eco-boiler,standard,00100111222333444,2019-01-05,,\n"
)
READING_HEADER = "contract,from,to,quantity\n"
READINGS = f"{READING_HEADER}C1,2023-06-05,2023-07-04,1234\nC1,2023-07-05,2023-08-04,260\n"


def workbook(*rows):
    book, output = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(output)
    return output.getvalue()


@pytest.fixture
def saved(tmp_path):
    """`saved(text_or_bytes)` is the path of a file that holds it."""

    def save(content, name="table.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def take(db, saved):
    """`take(kind, content)` imports it, and gives the counts of new, changed and unchanged."""

    def run(kind, content):
        run.report = import_file(kind, saved(content))
        return run.report.tally.new, run.report.tally.changed, run.report.tally.unchanged

    return run


@pytest.fixture
@replayed
def tariffs(db, command, saved):
    """Only the first revision of each, as a draft: all that a contract needs, and quick."""
    texts = {
        name: (EXAMPLES / name).read_text() for name in ("jcom-tokyo-home.yaml", "eco-boiler.yaml")
    }
    command("load_tariffs", *(saved(text.split("\n\n")[0], name) for name, text in texts.items()))


@pytest.fixture
@replayed
def contracts(tariffs, take):
    take("contracts", CONTRACTS)


@pytest.fixture
@replayed
def readings(contracts, take):
    take("readings", READINGS)


@pytest.fixture
def operator(db, staff):
    return Visitor(staff("billing operator"))


@pytest.fixture
def announced():
    """What billing has been told since the test asked for this: reading keys, and month spans."""
    heard = []

    def hear(reading_ids=(), first_month=None, last_month=None, **kwargs):
        heard.extend(reading_ids or [(first_month, last_month)])

    for signal in (readings_changed, tariffs_changed):
        signal.connect(hear)
    yield heard
    for signal in (readings_changed, tariffs_changed):
        signal.disconnect(hear)
