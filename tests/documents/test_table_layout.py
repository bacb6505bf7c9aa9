"""What a clerk would otherwise mend by hand in a comparison table."""

from io import BytesIO

import pdfplumber
import pytest

from legal.provisions import documents_of
from legal.text import Block, Fraction, blocks, line
from tariffs.documents.clauses import clauses_of
from tariffs.documents.comparison import Comparison, Table
from tariffs.documents.formats import as_file
from tariffs.documents.rows import rows_between
from tariffs.models import HouseStyle
from tests.legal.test_outline import chain, put
from tests.paths import EXAMPLES

from .reading import SAMPLES, edited, revisions_in

KEEP = HouseStyle(context="keep")
HUNDRED = chain(**{f"a{n}": {"title": f"題{n}", "text": "文"} for n in range(1, 101)})


def rows(before, after, style=None, article="第1条（題）"):
    [tariff] = revisions_in(SAMPLES, "lp-gas")
    old, new = (
        edited(tariff, {"clauses": documents_of(each), "layout": {"article": article}})
        for each in (before, after)
    )
    return rows_between(old, new, style)


def said(found):
    return [[" ".join(str(e).strip() for e in side) for side in row[:2]] for row in found]


def pages(found):
    table = Table([], found, ("変更後", "変更前", "区分"))
    with pdfplumber.open(BytesIO(as_file(Comparison("", "", [], [table], ""), "pdf").data)) as pdf:
        return [page.extract_text().splitlines()[1:-1] for page in pdf.pages]


@pytest.mark.parametrize("style", [None, KEEP])
def test_clauses_that_only_move_along_take_one_row(style):
    assert said(rows(HUNDRED, put(HUNDRED, "x", "a5"), style)) == [
        ["（なし）", "第6条　新"],
        ["第6条～第100条 ＜略＞", "第7条～第101条 （第6条～第100条を1条ずつ繰り下げ）"],
    ]


@pytest.mark.parametrize(
    ("article", "words"),
    [("（題）第1条", "第7条～第101条を1条ずつ繰り上げ"), ("1. 題", "7～101を1ずつ繰り上げ")],
)
def test_they_move_back_in_the_documents_own_style(article, words):
    _, folded = said(rows(put(HUNDRED, "x", "a5"), HUNDRED, article=article))
    assert words in folded[1]


def test_a_changed_reference_is_never_folded_away_and_three_are_named():
    before = put(HUNDRED, "a97", "a96", text="{@a50}による。")
    found = said(rows(before, put(before, "x", "a5"), KEEP))
    assert [old for old, _ in found[1:]] == [
        "第6条～第96条 ＜略＞",
        "第97条（題97） 第50条による。",
        *(f"第{n}条（題{n}） ＜略＞" for n in (98, 99, 100)),
    ]


def test_kept_text_stays_in_the_row_of_its_item():
    before = chain(a="(1) 上限以下の月\n  式甲\n(2) 上限をこえる月\n  式乙")
    changed, deleted = said(rows(before, chain(a="(1) 上限未満の月\n  式甲"), KEEP))
    assert (changed[0][-2:], deleted[0]) == ("式甲", "(2) 上限をこえる月 式乙")


def test_a_table_with_merged_cells_stays_whole_when_it_gains_a_row():
    table = "| 係数 | α | %s |\n%s| {^} | γ | 0.2 |\n| 価格 | {<} | 9 |"
    after = table % ("0.3", "| {^} | β | 0.5 |\n") + "\n注記"
    changed, added = rows(chain(a=table % ("0.1", "")), chain(a=after))
    old, new = (blocks(side)[-1].boxes for side in changed[:2])
    assert [(len(each), each[0][0].rows) for each in (old, new)] == [(3, 2), (4, 3)]
    assert said([added]) == [["（なし）", "注記"]]


def test_in_a_pdf_the_same_text_stands_side_by_side_after_a_deletion():
    [page] = pages(rows(chain(a="甲\n乙\n丙\n丁\n戊\n己"), chain(a="甲\n戊\n己"), KEEP))
    assert {"戊 戊", "己 己"} <= set(page)


@pytest.mark.parametrize("lead", ["", "前文\n"])
def test_no_page_of_a_pdf_ends_with_a_title(lead):
    text = lead + "".join(f"({n}) 題\n  文\n" for n in range(1, 30))
    first, *_ = pages(rows(chain(a=text + "甲"), chain(a=text + "乙"), KEEP))
    assert first[-1] == "文 文"


def test_a_short_label_has_room_beside_figures():
    shares = Block([line("1か月につき", "5,400.00円（税込）", "5,000円（税抜）")]).shares
    assert shares[0] * 34 > 5.6 + 1.5  # a column of the table is 34 letters wide


def test_standard_wording_prints_fractions():
    printed = [
        each
        for path in sorted([*SAMPLES.glob("*.yaml"), *EXAMPLES.glob("*.yaml")])
        for clause in clauses_of(revisions_in(path.parent, path.stem)[-1])
        for each in clause.lines
        if clause.is_standard
    ]
    under = {e.under[0].text for each in printed for e in each.pieces if isinstance(e, Fraction)}
    assert {"1,000", "100円", "1－損失率"} <= under
    assert "÷" not in "".join(map(str, printed))


def test_gas_terms_number_their_supplement_put_it_first_and_stack_their_prices():
    found = rows_between(*revisions_in(SAMPLES, "eco-boiler"), HouseStyle(has_tax_row=False))
    assert [str(row.after[0]) for row in found][1:4] == [
        "付則1（実施期日）",
        "付則2（経過措置）",
        "別表3（料金表A）",
    ]
    assert ("1か月につき", "5,400.00円（税込）\n5,000円（税抜）") in [
        e.texts for e in found[2].after
    ]
