"""Numbers follow places, and references follow what they cite."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from legal.checks import mistakes, obstacles
from legal.enlivening import enlivened
from legal.outline import Outline
from legal.placing import in_order, is_sound, rearranged
from legal.provisions import START, Numbering, Provision
from legal.setting import set_lines
from legal.text import blocks


def chain(**clauses):
    """Each after the one before. A string is a text."""
    found = {k: Provision(e) if isinstance(e, str) else Provision(**e) for k, e in clauses.items()}
    places = zip([START, *found], found.items(), strict=False)
    return {key: each._replace(after=before) for before, (key, each) in places}


def put(provisions, key, after, **more):
    clause = provisions.get(key, Provision("新"))._replace(after=after, **more)
    return rearranged(provisions, provisions | {key: clause})


def numbers(provisions, **numbering):
    return [each.number for each in Outline(provisions, Numbering(**numbering)).entries.values()]


def lines(provisions, key, **numbering):
    outline = Outline(provisions, Numbering(**numbering))
    return list(set_lines(outline, outline.entries[key], str))


def text(provisions, key, **numbering):
    return "\n".join(map(str, lines(provisions, key, **numbering)))


def stopped(before, after):
    return [f"{each.key}: {each.cause}" for each in obstacles(Outline(before), Outline(after))]


@pytest.mark.parametrize(
    ("numbering", "expected"),
    [
        ({}, "第1章 第1条 第2章 第2条 第2条の2 第3条  1"),
        ({"article": "1. 題", "chapter": "Ⅰ 題"}, "Ⅰ 1. Ⅱ 2. 2-2. 3.  1"),
        ({"article": "（題）第一条"}, "第1章 第一条 第2章 第二条 第二条の二 第三条  1"),
    ],
)
def test_articles_run_on_across_chapters_and_start_again_in_an_annex(numbering, expected):
    chapter, annex = {"kind": "chapter", "title": "章"}, {"kind": "annex", "title": "別表"}
    document = chain(
        i=chapter, a="文", ii=chapter, b="文", c={"text": "文", "branch": 1}, d="文",
        annex=annex | {"style": "1"}, e="文",
    )  # fmt: skip
    assert " ".join(numbers(document, **numbering)) == expected


def test_a_clause_between_typed_numbers_takes_a_branch_number():
    typed = {"a": Provision("文", number="第9条"), "b": Provision("文", number="第10条")}
    assert numbers(put(put(typed, "x", "a"), "y", "b")) == ["第9条", "第9条の2", "第10条", "第11条"]


@given(st.lists(st.tuples(st.integers(0, 7), st.integers(-2, 7)), max_size=12))
def test_putting_in_moving_and_removing_disturb_no_other_clause(steps):
    document, order = chain(k0="文", k1="文", k2="文"), ["k0", "k1", "k2"]
    for which, where in steps:
        key = f"k{which}"
        order = [each for each in order if each != key]
        if where == -2:
            document = rearranged(document, {each: document[each] for each in order})
        else:
            at = min(where + 1, len(order))
            document = put(document, key, order[at - 1] if at else START)
            order.insert(at, key)
        assert is_sound(document)
        assert in_order(document) == order


def test_a_reference_reads_in_the_documents_own_style():
    items = "{#(1) p} 甲\n  {#イ q} 乙\n  {#イ r} 丙"
    document = chain(a={"title": "算定", "text": items}, b="{@a.q}または{@a.r|short}")
    assert text(document, "b", article="1 題") == "1（算定）(1)イまたはロ"
    assert text(document, "b", article="1. 題") == "1(1)イまたはロ"
    assert text(put(document, "x", START), "b") == "第2条(1)イまたはロ"
    document["a"] = document["a"]._replace(text=items.replace("\n  {#イ r}", "\n{#(1)}\n  {#イ r}"))
    assert text(document, "b") == "第1条(1)イまたは(2)イ"


def test_the_article_before_is_named_once_it_no_longer_is():
    document = chain(a="{#1 p|silent}甲\n{#1 q} {@a.p|relative}", b="{@a.q|relative}")
    assert (text(document, "a"), text(document, "b")) == ("甲\n2 前項", "前条第2項")
    assert text(put(document, "x", "a"), "b") == "第1条第2項"


def test_a_range_that_gains_or_loses_a_part_stops_publication_until_it_is_accepted():
    document = chain(a="文", b="文", c="文", d="{@a}から{@c}まで")
    assert stopped(document, put(document, "x", "c")) == []
    assert "d: The range that ends with “第4条”" in stopped(document, put(document, "x", "a"))[0]
    assert "same parts: 第4条" in stopped(document, put(document, "b", "d"))[0]
    assert "backwards" in stopped(document, put(document, "a", "c"))[0]
    accepted = put(document, "d", "c", text="{@a}から{@c|open}まで")
    assert stopped(document, put(accepted, "x", "a")) == []


def test_a_typed_reference_that_is_left_behind_stops_publication():
    document = chain(a="文", b="文", c="前条および電気事業法第2条による。")
    assert stopped(document, put(document, "x", START)) == []
    [cause] = stopped(document, put(document, "x", "b"))
    assert cause.startswith("c: “前条” is typed, and no longer points at 第2条")


def test_a_repeated_number_and_a_cited_placeholder_stop_publication():
    document = chain(a="文", b="{@a}")
    assert "has this number too" in stopped(document, put(document, "x", "b", number="第２条"))[0]
    assert "only 「削除」" in stopped(document, put(document, "a", START, text="削除"))[0]


@pytest.mark.parametrize(
    "typed",
    [
        "{@gone}",
        "{@a.gone}",
        "{@a|loud}",
        "文{#(1)}",
        "{#(2)}",
        "{#1}\n{#1 k|silent}",
        "{(}1{)}",
        "{#1 k}\n{#1 k}",
    ],
)
def test_markup_that_cannot_be_printed_is_a_mistake(typed):
    assert [each.key for each in mistakes(Outline(chain(a="文", b=typed)))] == ["b"]


def test_merged_cells_and_fractions():
    typed = "| 区分 | {<} | a{|}b |\n| 低圧 | 甲 | {(}1+2{/}3{)} |\n| {^} | 乙 | 5 |"
    [table] = blocks(lines(chain(a=typed), "a"))
    spans = [[(box.rows, box.columns) for box in row] for row in table.boxes]
    assert spans == [[(1, 2), (1, 1)], [(2, 1), (1, 1), (1, 1)], [(1, 1), (1, 1)]]
    assert [str(each) for each in table[:2]] == ["| 区分 |  | a|b |", "| 低圧 | 甲 | （1+2）／3 |"]


def test_a_typed_document_comes_to_follow_its_outline_and_prints_the_same():
    typed = {
        "a": Provision("甲\n2 前項の乙\n(1) 丙", "目的", "第1条"),
        "b": Provision("第1条第2項第1号、電気事業法第1条および同法第2条による。", "定義", "第2条"),
    }
    live, doubts = enlivened(typed, Numbering())
    assert (doubts, numbers(live)) == ([], ["第1条", "第2条"])
    assert [text(live, key) for key in typed] == [each.text for each in typed.values()]
    moved = text(put(live, "x", START), "b")
    assert moved == "第2条第2項第1号、電気事業法第1条および同法第2条による。"


@pytest.mark.parametrize(
    "words",
    [
        "重要事項説明書第1条による。",
        "電気事業法等の第1条による。",
        "「見本の定め」第1条による。",
        "改定前の第1条による。",
        "当該契約第1条による。",
        "民法第3条ただし書および第1条による。",
    ],
)
def test_a_reference_to_another_text_keeps_its_number(words):
    typed = {"a": Provision("甲", "目的", "第1条"), "b": Provision(words, "定義", "第2条")}
    live, _ = enlivened(typed, Numbering())
    assert text(put(live, "x", START), "b") == words


@pytest.mark.parametrize(
    "typed",
    [
        "| 電灯 | N（従量） |",
        "N（従量）",
        "合計（N（従量）の額を除きます。）",
        "額（Nの規定によります。）",
        "料金は，N（従量）によります。",
        "参照：N（従量）(1)",
        "(1)、1，000円、1,001円の額、0.1の率、9:01の時刻は，Nの規定によります。",
    ],
)
def test_a_bare_reference_is_found_wherever_it_stands(typed):
    rate = {"title": "従量", "text": "(1) 甲"}
    document = chain(a=rate, b={"title": "種別", "text": typed.replace("N", "1")})
    live, doubts = enlivened(document, Numbering(article="1 題"))
    assert doubts == []
    assert text(put(live, "x", START), "b", article="1 題") == typed.replace("N", "2")
