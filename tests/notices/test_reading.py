"""What is proposed, and what is left to a person."""

import pytest

from tariffs.models import Revision
from tariffs.rows import read_document

from .conftest import DAY, table

BASE = ("基準燃料価格は41,300円です。", "基準燃料価格は52,800円です。")
BASE_CHANGE = {"adjustments.fuel.base_price": ("41300", "52800")}
UNCAPPED = "平均燃料価格が41,300円を超えるときは加算します。"
CAPPED = UNCAPPED + "/ただし、平均燃料価格の上限は62,000円です。"


def unread(result):
    return [(each["before"], each["after"]) for each in result["unread"]]


@pytest.mark.parametrize(
    "notice",
    [
        table(BASE),
        table(BASE[::-1], header=("新", "旧")),
        table(BASE, header=()),
        table(BASE[::-1], header=()),
        "|項目|現行|改定後|\n|-|-|-|\n|基準燃料価格|４１，３００円|５万２，８００円|",
        "【変更前】\n{}\n【変更後】\n{}".format(*BASE),
        "変更前：{}\n変更後：{}".format(*BASE),
        "燃料費調整\n{1}\n燃料費調整\n{0}".format(*BASE),
        "改定前      改定後\n{}      {}".format(*BASE),
        "基準燃料価格 41,300円 → 52,800円",
    ],
)
def test_the_layout_and_the_order_of_the_sides_do_not_matter(load, read, notice):
    load()
    result = read(notice)
    assert (result["found"], result["unread"]) == (BASE_CHANGE, [])
    assert "41,300円" in result["changes"][0]["words"]
    draft = Revision.objects.get(effective_date=DAY)
    assert draft.is_draft
    assert read_document(draft)["adjustments"]["fuel"]["base_price"] == "52800"


def test_equal_figures_are_told_apart_by_their_words(load, read):
    load()
    fuel = "燃料費調整/原油の係数 {}/石炭の係数 {}/基準単価 1kWhあたり {}"
    rates = "ホームプラン/基本料金/30A {}/40A 1,188円/電力量料金/120kWhまで {}/{}kWhまで 27円10銭"
    notice = table(
        (fuel.format("0.0500", "0.0500", "18銭7厘"), fuel.format("0.0500", "0.0725", "２０銭")),
        (rates.format("891円", "21円50銭", 300), rates.format("935円25銭", "22円5銭", 280)),
    )
    assert read(notice)["found"] == {
        "adjustments.fuel.weights.coal": ("0.05", "0.0725"),
        "adjustments.fuel.base_unit_price": ("0.187", "0.2"),
        "contract_types.home.basic.by_ampere.30": ("891", "935.25"),
        "contract_types.home.tiers.1.price": ("21.5", "22.05"),
        "contract_types.home.tiers.2.up_to": ("300", "280"),
    }


def test_a_heading_may_name_several_contract_types(load, read):
    load()
    text = "ホームプランおよびショッププラン/電力量料金 第1段階 {}円"
    assert set(read(table((text.format("21.50"), text.format("23.00"))))["found"]) == {
        "contract_types.home.tiers.1.price",
        "contract_types.shop.tiers.1.price",
    }


@pytest.mark.parametrize(
    ("words", "old", "new"),
    [
        ("電力量料金 第1段階 ", "21.50円", "23.00円"),  # two contract types have it
        ("基本料金の請求書の発行手数料 ", "297円", "330円"),  # equal by chance
        ("解約の申出の期限は前月の ", "15", "20"),
    ],
)
def test_what_cannot_be_placed_is_listed(load, read, words, old, new):
    load()
    unit = "" if "円" in old else "日"
    result = read(table(BASE, (words + old + unit, words + new + unit)))
    assert (result["found"], unread(result)) == (BASE_CHANGE, [(old + unit, new + unit)])


def test_two_new_values_for_one_figure_are_both_left(load, read):
    load()
    result = read(table(BASE, (BASE[0], "基準燃料価格は58,200円です。")))
    assert (result["found"], len(result["unread"])) == ({}, 2)


def test_an_added_tier_is_not_read_as_changed_prices(load, read):
    load()
    old = "ショッププラン/電力量料金/120kWhまで 21.50円/120kWhをこえる分 29.30円"
    new = old.replace("こえる分 29.30円", "こえ400kWhまで 28円/400kWhをこえる分 33円")
    result = read(table((old, new)))
    assert result["found"] == {}
    assert {"28円", "33円"} <= {after for _, after in unread(result)}


@pytest.mark.parametrize(
    ("cap", "row", "change"),
    [
        (None, (UNCAPPED, CAPPED), (None, "62000")),
        ("62000", (CAPPED, UNCAPPED), ("62000", None)),
        ("62000", (CAPPED, CAPPED.replace("62,", "70,")), ("62000", "70000")),
    ],
)
@pytest.mark.parametrize("header", [("改定前", "改定後"), ()])
def test_a_cap_is_added_removed_or_changed(load, read, cap, row, change, header):
    load(edit=lambda revisions: cap and revisions[0]["adjustments"]["fuel"].update(cap=cap))
    assert read(table(row, header=header))["found"] == {"adjustments.fuel.cap": change}


@pytest.mark.parametrize(
    ("clause", "entry"),
    [
        (
            "第9条(安定供給費)/1kWhあたり1円8銭を加算します。",
            {"name": "安定供給費", "price": "1.08"},
        ),
        ("安定供給費として、1kWhにつき2円を申し受けます。", {"name": "安定供給費", "price": "2"}),
        (
            "(節電還元)/ショッププランは1kWhにつき50銭を差し引きます。",
            {"name": "節電還元", "price": "-0.5", "only": ["shop"]},
        ),
    ],
)
def test_a_charge_is_added(load, read, clause, entry):
    load()
    assert read(table(("(新設)", clause)))["unread"] == []
    adjustments = read_document(Revision.objects.get(effective_date=DAY))["adjustments"]
    assert adjustments["charge"] == {"kind": "per_unit", **entry}


def test_the_tax_follows_from_prices_shown_both_ways(load, read):
    load("gas")
    text = "料金表B/基本料金 {}円(税込) 1,100円(税抜)/単位料金 {}円(税込) {}円(税抜)"
    row = text.format("1,188", "140.40", "130"), text.format("1,210", "140.80", "128")
    result = read(table(row), "gas")
    assert result["unread"] == []
    assert result["found"] == {
        "tax.rate": ("0.08", "0.1"),
        "contract_types.home.tables.2.price": ("130", "128"),
    }


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (("基準燃料価格は39,900円です。", BASE[1]), "not those of the revision"),
        (BASE[::-1], "already has the figures"),
    ],
)
def test_a_notice_of_another_revision_proposes_nothing(load, read, row, cause):
    load()
    result = read(table(row, ("なし", "(安定供給費)/1kWhあたり1円8銭")))
    assert cause in result["mismatch"]
    assert (result["changes"], result["draft"], len(result["unread"])) == ([], None, 2)
    assert Revision.objects.count() == 1


def test_a_stray_piece_does_not_undo_a_notice_that_is_already_in_force(load, read):
    load()
    unit = ("基準単価は15銭です。", "基準単価は18銭7厘です。")
    stray = "\n\n平均燃料価格-41,300円\n平均燃料価格-52,800円"
    result = read(table(BASE[::-1], unit) + stray)
    assert "already has the figures" in result["mismatch"]
    assert result["changes"] == []
