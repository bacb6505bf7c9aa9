"""Wording that could be misread without anyone noticing."""

import pytest
from django.core.management import CommandError

from .conftest import table

BASE = "基準燃料価格は{}です。"
TIER = "ホームプラン/電力量料金/第3段階 {}"
BASIC = "ホームプラン/基本料金/{}"
CAP = "平均燃料価格の上限は62,000円です。"


def changed(words, old, new):
    return table((words.format(old), words.format(new)))


def capped(revisions):
    revisions[0]["adjustments"]["fuel"]["cap"] = "62000"


@pytest.mark.parametrize(
    ("words", "old", "new"),
    [
        *((BASE, "41,300円", new) for new in ("52 ,800円", "52、800円", "52.800円")),
        *((TIER, "31.40円", new) for new in ("33. 25円", "3 3.25円", "33円25", "-1.25円")),
        (TIER, "31.40円", "1.60円引き上げ"),
        ("ホームプラン/電力量料金{}", "(税込)/第3段階 31.40円", "(税抜)/第3段階 30.00円"),
        ("ショッププラン/基本料金 {}", "1kVAにつき 297円", "1契約につき 1,500円"),
        (BASIC, "30A 891円/40A 1,188円", "40A 1,247円/30A 935円"),
        (BASIC, "30A 40A/891円 1,188円", "20A 30A 40A/623円 935円 1,247円"),
        ("平均燃料価格の算定に用いる係数 {}", "α=0.05", "γ=0.2"),
        ("{}", "ホームプラン/電力量料金 第1段階 21.50円", "ショッププラン/電力量料金 第1段階 25円"),
        ("オフィスプラン/電力量料金/第3段階 {}", "31.40円", "35円"),
        ("離島基準燃料価格は{}です。", "41,300円", "79,300円"),
        ("{}", "なし", "離島平均燃料価格の上限は119,000円です。"),
        ("{}", "なし", "平均燃料価格が20,000円を下回る場合は、平均燃料価格は20,000円とします。"),
        ("基準燃料価格41,300円を下回る場合/基準燃料価格{}を上回る場合", "41,300円", "52,800円"),
        ("契約期間は{}です。", "1年", "2年"),
        ("夜間は{}からです。", "23:00", "22:00"),
        ("夏季は{}からです。", "7月1日", "6月1日"),
        ("割引率は{}です。", "1割", "2割"),
    ],
)
def test_a_doubtful_figure_is_listed_and_not_proposed(load, read, words, old, new):
    load()
    result = read(changed(words, old, new))
    assert result["found"] == {}
    assert result["unread"]


@pytest.mark.parametrize(
    ("words", "old", "new", "path", "after"),
    [
        (BASE, "4万1千3百円", "5万3千円", "fuel.base_price", "53000"),
        ("基準単価は{}です。", "十八銭七厘", "二十銭", "fuel.base_unit_price", "0.2"),
        (BASIC, "30A 891", "30A 935", "by_ampere.30", "935"),
        ("平均燃料価格=0.05×原油価格+{}×石炭価格", "0.05", "0.3", "weights.coal", "0.3"),
        ("{}", "(新設)", "(安定供給費)/1kWhにつき-1.5円", "charge.price", "-1.5"),
        ("{}", "(新設)", "(安定供給費)/1kWhにつき2円を還元します。", "charge.price", "-2"),
    ],
)
def test_other_ways_to_write_a_figure(load, read, words, old, new, path, after):
    load()
    (change,) = read(changed(words, old, new))["changes"]
    assert change["path"].endswith(path)
    assert change["after"] == after


def test_columns_with_and_without_tax_are_not_compared(load, read):
    load()
    row = TIER.format("31.40円"), TIER.format("30.00円")
    result = read(table(row, header=("改定前(税込)", "改定後(税抜)")))
    assert (result["found"], len(result["unread"])) == ({}, 1)


@pytest.mark.parametrize("new", ["(略)", "(現行どおり)", "平均燃料価格の上限は別に定めます。"])
def test_a_cap_that_is_omitted_or_reworded_is_not_removed(load, read, new):
    load(edit=capped)
    result = read(table((CAP, new)))
    assert (result["found"], result["unread"][0]["before"]) == ({}, "62,000円")


@pytest.mark.parametrize(
    ("new", "after"),
    [
        ("平均燃料価格は70,000円を限度とします。", "70000"),
        ("平均燃料価格の上限(62,000円)を廃止します。", None),
    ],
)
def test_a_cap_in_other_words(load, read, new, after):
    load(edit=capped)
    assert read(table((CAP, new)))["found"] == {"adjustments.fuel.cap": ("62000", after)}


@pytest.mark.parametrize(
    "clause",
    [
        "夏季は1kWhにつき2円",
        "100kWhにつき150円",
        "1kWhにつき2円を上限とします。",
        "1kWhにつき2円とし、消費税は別途申し受けます。",
        "1kWhにつき2円/2025年9月30日までの使用分に適用します。",
        "オフィスプランは1kWhにつき2円",
        "希望するお客さまは1kWhにつき2円",
    ],
)
def test_a_charge_with_a_condition_is_left_to_a_person(load, read, clause):
    load()
    result = read(table(("(新設)", f"(安定供給費)/{clause}")))
    assert result["found"] == {}
    assert result["unread"]


def test_a_number_that_labels_both_prices_is_no_break(load, read):
    load()
    result = read(changed("ホームプラン/電力量料金/段階3 {}", "31.40円", "33円"))
    assert result["found"] == {"contract_types.home.tiers.3.price": ("31.4", "33")}


def test_another_charge_at_the_same_price_is_not_taken_for_the_one_in_the_draft(load, read):
    load()
    first = table(("(新設)", "(安定供給費)/1kWhにつき2円"))
    assert read(first)["draft"] == read(first)["draft"]
    with pytest.raises(CommandError, match="already has another change"):
        read(first.replace("安定供給費", "環境価値費"))


def test_a_price_beside_an_unreadable_character_is_not_taken(load, read):
    load()
    words = "燃料費調整に用いる基準燃料価格は、原油に換算した1キロリットル当たりで{}円とします。"
    assert not read(table((words.format("41,300"), words.format("\ufffd2,800"))))["found"]


def test_thousands_of_like_lines_do_not_hide_a_change(load, read):
    load()
    assert read("削る\n" * 3000 + "基準燃料価格 41,300円 → 52,800円")["found"]


def test_a_cap_that_is_only_a_bound_of_a_case_is_removed(load, read):
    load(edit=lambda revisions: revisions[0]["adjustments"]["fuel"].update(cap="62000"))
    case = "平均燃料価格が41,300円より高"
    found = read(table((f"{case}く、62,000円以下のとき", f"{case}いとき")))["found"]
    assert found == {"adjustments.fuel.cap": ("62000", None)}
