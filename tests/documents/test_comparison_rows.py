import pytest
from hypothesis import given
from hypothesis import strategies as st

from legal.text import fraction, line
from legal.underlining import paired
from tariffs.documents.rows import rows_between
from tests.paths import EXAMPLES

from .reading import SAMPLES, edited, marks, revisions_in, underlined

TOKYO = revisions_in(SAMPLES, "jcom-tokyo-home")[1]
PLAIN_TOKYO = revisions_in(EXAMPLES, "jcom-tokyo-home")[1]
THIRTY_AMPERES = "contract_types.b.basic.by_ampere.30"


def test_one_ampere_price_shows_as_just_that():
    [row] = rows_between(TOKYO, edited(TOKYO, {THIRTY_AMPERES: "885.72"}))
    assert [str(each).strip() for each in row.after] == [
        "料金表（従量B）",
        "(1) 基本料金（1月につき）",
        "＜略＞",
        "| 契約電流30アンペア | 885円72銭 |",
        "＜略＞",
    ]
    assert (underlined(row.before), underlined(row.after)) == (["858円00銭"], ["885円72銭"])


def test_a_new_ampere_size_is_an_addition_beside_a_changed_price():
    after = edited(TOKYO, {THIRTY_AMPERES: 900, "contract_types.b.basic.by_ampere.25": 715})
    assert marks(TOKYO, after) == [
        ("追加", [], ["契約電流25アンペア", "715円00銭"]),
        ("変更", ["858円00銭"], ["900円00銭"]),
    ]


def test_the_same_revision_has_no_rows():
    assert rows_between(TOKYO, edited(TOKYO, {"reason": "別の理由"})) == []


def test_a_first_revision_is_all_additions():
    rows = rows_between(None, TOKYO)
    assert {row.change for row in rows} == {"追加"}
    assert {str(each) for row in rows for each in row.before} == {"（なし）"}


@pytest.mark.parametrize("key", ["procurement", "another-key"])
def test_a_renumbered_clause_is_the_same_clause(key):
    clause = TOKYO.clauses["procurement"].to_document() | {"number": "別表20"}
    after = edited(edited(TOKYO, {"clauses.procurement": None}), {f"clauses.{key}": clause})
    assert marks(TOKYO, after) == [("変更", ["19"], ["20"])]


def test_a_removed_clause_is_a_deletion():
    after = edited(TOKYO, {"clauses.procurement": None, "adjustments.procurement": None})
    [row] = rows_between(TOKYO, after)
    assert (row.change, [*map(str, row.after)]) == ("削除", ["（削除）"])
    assert "21円36銭" in underlined(row.before)


def test_a_figure_that_the_clause_leaves_out_is_shown_once_in_a_row_of_its_own():
    after = edited(TOKYO, {"adjustments.fuel.cap": 81000, "adjustments.fuel.weights.lng": "0.4"})
    assert marks(TOKYO, after) == [
        ("変更", ["0.3780"], ["0.4000"]),
        ("変更", [], ["で、81,000円以下"]),
        (
            "追加",
            [],
            [
                "ハ 平均燃料価格が上限の81,000円をこえる場合",
                "加える単価＝（81,000円－54,000円）×" + fraction("基準単価", "1,000"),
            ],
        ),
    ]


def test_several_figures_that_a_rate_tables_clause_leaves_out_are_all_shown():
    before = edited(TOKYO, {"clauses.b": {"text": "料金は別に定めます。"}})
    after = edited(before, {"contract_types.b.tiers.0.price": 20, "contract_types.b.minimum": 240})
    assert marks(before, after) == [("変更", ["19円88銭", "235円84銭"], ["20円00銭", "240円00銭"])]


def test_a_new_charge_shows_its_price_though_its_clause_does_not():
    charge = {"adjustments.fee": {"kind": "per_bill", "price": 220}}
    after = edited(TOKYO, charge | {"clauses.fee": {"text": "手数料を申し受けます。"}})
    assert "220円00銭" in [text for _, _, added in marks(TOKYO, after) for text in added]


def test_what_a_transitional_measure_removes_shows_though_its_clause_does_not():
    gas = revisions_in(SAMPLES, "eco-boiler")[1]
    before = edited(gas, {"clauses.transitional": {"text": "経過措置があります。"}})
    after = edited(before, {"transitional.0.adjustments": {"subsidy": None}})
    assert marks(before, after) == [("追加", [], ["国の支援による値引きは、適用しません。"])]


def test_a_clause_that_takes_over_from_standard_wording_stands_beside_it():
    rows = rows_between(PLAIN_TOKYO, TOKYO)
    headings = [(str(row.before[0]), str(row.after[0])) for row in rows if row.opens_clause]
    assert headings == [
        ("燃料費調整", "別表2（燃料費調整）"),
        ("電源調達調整", "別表19（電源調達調整）"),
    ]


def test_a_new_key_alone_changes_nothing_for_customers():
    fuel = PLAIN_TOKYO.adjustments["fuel"].to_document()
    after = edited(PLAIN_TOKYO, {"adjustments.fuel": None, "adjustments.renamed": fuel})
    assert rows_between(PLAIN_TOKYO, after) == []


def test_unindented_text_keeps_the_item_that_a_change_stands_under():
    text = "(1) 期日\n前文です。\n{}日以内とします。\n(2) 方法\n振込とします。"
    before, after = (edited(TOKYO, {"clauses.pay": {"text": text.format(n)}}) for n in (30, 20))
    [row] = rows_between(before, after)
    shown = [str(each).strip() for each in row.after]
    assert shown == ["(1) 期日", "＜略＞", "20日以内とします。", "＜略＞"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("44,200円", "44,300円"),
        ("3円79銭5厘", "3円79銭6厘"),
        ("14 銭 2 厘", "14 銭 3 厘"),
        ("１２０キロワット時", "１３０キロワット時"),
        ("平成30年3月1日", "2019年10月1日"),
        ("55円00銭", "▲55円00銭"),
        ("口座振替", "口座振込"),
    ],
)
def test_a_figure_or_word_is_underlined_whole(old, new):
    [pair] = paired([line(f"これは、{old}によります。")], [line(f"これは、{new}によります。")])
    [before], [after] = underlined([pair.before]), underlined([pair.after])
    assert (before.removesuffix("によります"), after.removesuffix("によります")) == (old, new)


TEXTS = st.lists(st.text("あに料金12,円、(", min_size=1, max_size=12).map(line), max_size=6)


@given(TEXTS, TEXTS)
def test_underlining_loses_no_text_and_misses_no_difference(before, after):
    pairs = list(paired(before, after))
    assert [str(pair.before) for pair in pairs if pair.before] == [*map(str, before)]
    assert [str(pair.after) for pair in pairs if pair.after] == [*map(str, after)]
    for pair in pairs:
        assert bool(underlined(filter(None, pair))) == pair.differs


def test_a_gas_table_put_in_between_shows_what_became_of_the_old_prices():
    [gas] = revisions_in(SAMPLES, "household-gas")
    a, b, c = gas.to_document()["contract_types"]["general"]["tables"]
    tables = [a, b, {"name": "C", "up_to": 800, "basic": 6000, "price": 116}, c | {"name": "D"}]
    *_, changed, added = marks(gas, edited(gas, {"contract_types.general.tables": tables}))
    assert changed == ("変更", ["7,612.30円", "113.06円"], ["6,000円", "116.00円"])
    assert added[0] == "追加"
    assert {"(5) 料金表D", "7,612.30円（税込）", "113.06円（税込）"} <= set(added[2])


def test_merging_two_adjustments_is_told_by_their_clause_alone():
    rows = rows_between(*revisions_in(SAMPLES, "jcom-chugoku-home"))
    headings = [str(row.after[0]) for row in rows if row.opens_clause]
    assert headings == ["別表2（燃料費調整）", "付則（実施期日）"]


def test_moving_a_contract_type_between_adjustments_is_shown():
    before = revisions_in(SAMPLES, "jcom-chugoku-home")[0]
    moved = {
        "adjustments.fuel.only": ["b", "all-electric", "green-all-electric"],
        "adjustments.capped-fuel.only": ["a", "green-a", "green-b"],
    }
    rows = rows_between(before, edited(before, moved))
    assert any("従量B" in text for row in rows for text in underlined(row.after))
