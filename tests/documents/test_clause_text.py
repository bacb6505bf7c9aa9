import re

import pytest

from tariffs.documents.clauses import clauses_of, filled
from tariffs.documents.wording.phrases import wording
from tariffs.rating.adjustments import KINDS
from tariffs.rating.parameters import parameters
from tests.paths import EXAMPLES, ROOT

from .reading import SAMPLES, edited, revisions_in

TOKYO = revisions_in(EXAMPLES, "jcom-tokyo-home")[1]


def texts(revision):
    return {clause.key: clause.text for clause in clauses_of(revision)}


def test_a_clause_prints_the_revisions_figures_and_replaces_standard_wording():
    text = "基準単価は{fuel.base_unit_price}、{{上限}}なし。\n\n  | 基準 | { fuel.base_price } |"
    printed = texts(edited(TOKYO, {"clauses.own": {"text": text}}))
    assert printed["own"] == "基準単価は14銭2厘、{上限}なし。\n　| 基準 | 54,000円 |"
    assert "adjustments.fuel" not in printed
    assert "21円36銭" in printed["adjustments.procurement"]


def test_a_clause_keyed_by_a_setting_replaces_its_standard_wording():
    printed = clauses_of(edited(TOKYO, {"clauses.tax": {"text": "税率は{tax.rate}。"}}))
    assert [each.text for each in printed if each.key == "tax"] == ["税率は10%。"]


def test_clauses_stand_in_the_order_of_their_numbers():
    numbers = [
        "第2条",
        "第九条",
        "第１０条",
        "第16条",
        "第16条の2",
        "第二十一条",
        "別表2",
        "別表19",
        "付則1",
    ]
    clauses = {f"c{9 - i}": {"number": number, "text": "文"} for i, number in enumerate(numbers)}
    printed = clauses_of(edited(TOKYO, {"clauses": clauses}))
    assert [each.number for each in printed if not each.is_standard] == numbers
    assert printed[-1].heading == "付則（実施期日）"


def test_every_kind_of_adjustment_has_wording():
    assert wording.registry.keys() - {object} == set(KINDS.values())


@pytest.mark.parametrize(("code", "key"), [("enex-kansai", "fuel"), ("eco-boiler", "raw-material")])
def test_the_cap_is_mentioned_only_when_there_is_one(code, key):
    uncapped, path = revisions_in(EXAMPLES, code)[0], f"adjustments.{key}"
    assert "上限" not in texts(uncapped)[path]
    assert "上限の90,000円" in texts(edited(uncapped, {f"{path}.cap": 90000}))[path]


def test_gas_tables_show_prices_with_tax_beside_those_without():
    printed = texts(revisions_in(EXAMPLES, "eco-boiler")[1])
    assert "| 100.2210円（税込） | 91.11円（税抜） |" in printed["contract_types.standard"]
    assert "| 98.3988円（税込） | 91.11円（税抜） |" in printed["transitional"]


def test_time_bands_seasons_and_days_off_are_spelled_out():
    printed = texts(revisions_in(SAMPLES, "kansai-time-of-use")[0])["contract_types.hapi-e"]
    for expected in (
        "| 契約電力のうち最初の10キロワットまで | 2,200円00銭 |",
        "| デイタイム・夏季　1キロワット時につき | 28円96銭 |",
        "| 休日等以外の日の10時から17時まで | デイタイム |",
        "| 毎年7月1日から9月30日まで | 夏季 |",
        "土曜日、日曜日、国民の祝日および休日、1月2日、",
    ):
        assert expected in printed


def test_the_manuals_references_print_as_it_says():
    page = (ROOT / "docs/terms.md").read_text("utf-8")
    typed, printed = zip(
        *re.findall(r"^\| `(\{.*\})` \| (.*) \|$", page, re.MULTILINE), strict=True
    )
    table = parameters(revisions_in(SAMPLES, "jcom-tokyo-home")[1])
    assert tuple(filled(each, table) for each in typed) == printed
