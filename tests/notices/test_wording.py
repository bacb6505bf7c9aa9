import pytest

from .conftest import table

BASE = ("基準燃料価格は41,300円です。", "基準燃料価格は52,800円です。")


@pytest.mark.parametrize(
    ("old", "new", "is_listed"),
    [
        ("端数は切り捨てます。", "端数は四捨五入します。", True),
        ("1キロボルトアンペアにつき297円", "1キロワットにつき297円", True),
        ("なし", "検針票は郵送しません。", True),
        ("検針票を郵送します。", "(削除)", True),
        ("(2) 端数は、切り捨てます。", "(3) 端数は切り/捨てます。", False),
        ("基本料金は891円です。", "基本料金は891円00銭です。", False),
        ("(1) 料金/端数は切り捨てます。", "(1) 料金/＜略＞", False),
    ],
)
def test_a_row_whose_words_alone_differ_is_listed(load, read, old, new, is_listed):
    load()
    result = read(table(BASE, (old, new)))
    assert list(result["found"]) == ["adjustments.fuel.base_price"]
    assert ["wording differs" in each["reason"] for each in result["unread"]] == [True] * is_listed


def test_a_unit_that_changes_beside_a_price_is_listed(load, read):
    load()
    (unread,) = read(table((f"{BASE[0]}/1kVAにつき297円", f"{BASE[1]}/1kWにつき297円")))["unread"]
    assert unread["words"] == "1kVAにつき297円 → 1kWにつき297円"


def test_much_rewording_does_not_drown_the_figures(load, read):
    load()
    rows = [(f"{each}に届けます。", f"{each}に知らせます。") for each in "甲乙丙丁戊己庚辛"]
    unread = read(table(BASE, *rows))["unread"]
    assert len(unread) == 6
    assert "3 more places" in unread[-1]["reason"]
