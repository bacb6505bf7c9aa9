import json

import pytest

from tabular.yaml_documents import read_yaml, write_yaml
from tests.replaying import build_once

DAY = "2025-04-01"
_POWER = """
format: 1
terms: power
name: みなと電気約款
commodity: electricity
area: kansai
providers: [{code: minato, name: みなと電力}]
revisions:
  - effective: 2024-04-01
    reason: 制定
    tax: {rate: 0.10, prices: included}
    adjustments:
      fuel:
        kind: fuel
        weights: {crude: 0.05, lng: 0.41, coal: 0.05}
        base_price: 41300
        base_unit_price: 0.187
    contract_types:
      home:
        name: ホームプラン
        basic: {by_ampere: {30: 891, 40: 1188}}
        tiers: [{up_to: 120, price: 21.5}, {up_to: 300, price: 27.1}, {price: 31.4}]
      shop:
        name: ショッププラン
        basic: {per_kva: 297}
        tiers: [{up_to: 120, price: 21.5}, {price: 29.3}]
"""
_GAS = """
format: 1
terms: gas
name: みなとガス約款
commodity: gas
area: {code: minato, name: みなと地区}
providers: [{code: minato, name: みなと電力}]
revisions:
  - effective: 2018-04-01
    reason: 制定
    tax: {rate: 0.08, prices: excluded}
    adjustments:
      material: {kind: raw_material, weights: {lng: 1}, base_price: 61200, coefficient: 0.081}
    contract_types:
      home:
        name: 一般契約
        tables: [{name: A, up_to: 20, basic: 700, price: 150}, {name: B, basic: 1100, price: 130}]
"""


@pytest.fixture
def load(db, command, tmp_path):
    """Load `power` or `gas`, after `edit` has had its list of revisions."""

    def run(code="power", edit=lambda revisions: None, publish=True):
        document = read_yaml({"power": _POWER, "gas": _GAS}[code].encode())
        edit(document["revisions"])
        path = tmp_path / "tariff.yaml"
        path.write_text(write_yaml(document), encoding="utf-8")
        words = ["load_tariffs", path, *["--publish"] * publish]
        build_once((path.read_bytes(), publish), lambda: command(*words))

    return run


@pytest.fixture
def read(command, tmp_path):
    """The command's JSON, with the changes also under `found` as path: (before, after)."""

    def run(notice, code="power"):
        path = tmp_path / "notice"
        path.write_bytes(notice.encode() if isinstance(notice, str) else notice)
        result = json.loads(
            command("read_notice", path, "--terms", code, "--effective", DAY, "--json")
        )
        found = {each["path"]: (each["before"], each["after"]) for each in result["changes"]}
        return result | {"found": found}

    return run


def table(*rows, header=("改定前", "改定後")):
    lines = ["\t".join(f"<p>{cell.replace('/', '<br>')}</p>" for cell in row) for row in rows]
    return "\n".join(["\t".join(header), *lines])
