"""What the desk does to keep a first-time editor from a slip."""

import pytest

from tariffs.models import Terms
from tariffs.queries.revisions import content


def test_an_editors_own_clause_starts_from_the_standard_wording(draft, editor):
    form = editor.open(draft).follow("Write your own")
    assert "あわせて{tax.rate}とします。" in form.values["text"][0]
    page = form.save(number="第5条")
    assert content(draft).outline.entries["tax"].citation == "第5条（消費税等相当額）"
    assert page.text.count("あわせて10%とします。") == 1


def test_standard_wording_of_a_part_that_is_gone_is_a_message(draft, editor):
    page = editor.open(draft, "clause", about="adjustments.gone")
    assert page.messages == ["That part has no standard wording now."]


def test_a_typed_figure_that_a_change_leaves_behind_is_pointed_out(draft, editor, approver):
    editor.open(draft, "clause").save(title="基準", text="基準は４４,２００ 円です。")
    page = editor.open(draft, "clause").save(title="別の額", text="144,200円、1円23銭2厘です。")
    assert "typed into it" not in page.text

    editor.open(draft, "adjustment", key="fuel").save(base_price="54000", base_unit_price="0.142")
    editor.open(draft, "submit").save()
    text = approver.open(draft, "approve").text
    assert (
        "基準 has 44,200円 typed into it, but this revision changes that figure to 54,000円" in text
    )
    assert text.count("typed into it") == 1


@pytest.mark.parametrize(
    ("typed", "told"),
    [
        (
            "最初の１２０キロワット時まで",
            "120キロワット時 typed into it, but this revision changes",
        ),
        ("120 kWhをこえる分", "120kWh typed into it"),
        ("1キロワット時につき19.88円", "19.88円 typed into it"),
        ("19円88銭", "19円88銭 typed into it"),
        ("120日以内に120円", None),
    ],
)
def test_so_is_a_limit_or_a_price_that_is_spelled_another_way(draft, editor, typed, told):
    editor.open(draft, "clause").save(title="料金", text=typed)
    tiers = {0: {"up_to": "150", "price": "20"}}
    page = editor.open(draft, "contract_type", key="b").save(tiers=tiers)
    assert told in page.text if told else "typed into it" not in page.text


def test_electricity_without_the_levy_is_pointed_out(draft, editor):
    assert "No renewable energy levy" not in editor.open(draft).text
    page = editor.open(draft, "adjustment", key="levy").save(only=["b"])
    assert "No renewable energy levy is charged under 従量C." in page.text


def test_a_subsidy_that_is_there_already_is_pointed_out(draft, editor):
    assert "on top of another" not in editor.open(draft).text
    form = editor.open(draft, "adjustment", kind="subsidy")
    page = form.save(key="again", name="支援", series="subsidy_low", only=["c"])
    assert "従量C would get “" in page.text
    assert page.text.count("on top of another adjustment from the same prices") == 1


def test_the_list_of_documents_shows_what_is_in_force_and_what_is_coming(draft, editor):
    cells = editor.open(Terms, "changelist").texts("//td[@class='field-standing']/div")
    assert cells == ["2022-10-01 in force", "2022-10-01 in force", "2023-04-01 draft"]
