"""A later version of a file keeps its figures bound."""

import pytest

from legal.markup import TOKEN
from legal.outline import Outline
from legal.provisions import Numbering, Provision
from tariffs.binding.binder import Binder, with_bound

from .reading import SAMPLES, revisions_in

TIERS = """| 契約電流 | 20アンペア | {b.basic.by_ampere.20} |
| {^} | 30アンペア | {b.basic.by_ampere.30} |
| {b.name} | {b.tiers.1.up_to}キロワット時まで | {b.tiers.1.price} |
| {^} | {b.tiers.2.up_to}キロワット時をこえる分 | {b.tiers.3.price} |
| {c.name} | {c.tiers.1.up_to}キロワット時まで | {c.tiers.1.price} |"""


def read_again(edit, text=TIERS):
    figures = Binder(revisions_in(SAMPLES.parent / "whole", "electricity-terms")[0])
    typed = {"a": Provision(edit(TOKEN.sub(lambda e: figures.words.get(e[1], e[0]), text)))}
    offers, disagreements = figures.compared(Outline(typed, Numbering()), {"a": Provision(text)})
    bound = with_bound(typed, [(e.typed, e.paths[0]) for e in offers if e.was_bound])
    return bound["a"].text, [(e.typed.words, e.path) for e in disagreements], offers


@pytest.mark.parametrize("row", ["", "| {^} | 15アンペア | 450円00銭 |\n"])
def test_a_table_stays_bound_and_raises_no_false_doubt(row):
    assert read_again(lambda text: row + text)[:2] == (row + TIERS, [])


def test_two_prices_that_have_changed_places_are_questioned():
    text = "| 20アンペア | {b.basic.by_ampere.20} |\n| 30アンペア | {b.basic.by_ampere.30} |"
    swapped = str.maketrans("69", "96")
    assert read_again(lambda typed: typed.translate(swapped), text)[1] == [
        ("900円00銭", "b.basic.by_ampere.20"),
        ("600円00銭", "b.basic.by_ampere.30"),
    ]


@pytest.mark.parametrize(
    ("text", "offered"),
    [
        ("従量C\n最初の300キロワット時まで 9円", [(["c.tiers.1.up_to"], True)]),
        ("従量B\n１２０kWhをこえ 300 kWh まで 9円", [([f"b.tiers.{n}.up_to"], True) for n in "12"]),
        ("300キロワット時を超える分 9円", [(["b.tiers.2.up_to", "c.tiers.1.up_to"], False)]),
        ("従量B\n月平均が300キロワット時以下のお客さま。", [(["b.tiers.2.up_to"], False)]),
        ("120日までに、150キロワット時までの分と120キロワット時の分", []),
        ("従量B\nセット割引は、300キロワット時までの分につき9円です。", []),
        ("従量B\n(2) 割引額\n最初の300キロワット時まで 9円", []),
        ("従量B\n太陽光の買取りは、120キロワット時まで9円とします。", []),
        ("従量B\nガスは120立方メートルまで 9円", []),
    ],
)
def test_a_tiers_limit_is_offered_where_it_is_one(text, offered):
    figures = Binder(revisions_in(SAMPLES.parent / "whole", "electricity-terms")[0])
    offers, _ = figures.compared(Outline({"a": Provision(text)}, Numbering()), {})
    found = [([p.removeprefix("contract_types.") for p in e.paths], e.is_sure) for e in offers]
    assert found == offered


def test_an_offer_is_put_in_words():
    offer = read_again(str)[2][1]
    assert offer.typed.shown == "30アンペア"
    assert offer.labels[0].startswith("従量B")
    assert offer.labels[0].endswith("30A")
