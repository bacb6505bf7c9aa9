import re

import pytest

from audit import trail
from audit.models import Event
from tariffs.admin.pages import ENTRY_PAGES, page_url
from tariffs.models import Revision
from tariffs.operations import drafts, workflow
from tariffs.queries.revisions import content, events_of
from tariffs.rating.adjustments import KINDS
from tariffs.rows import read_document
from tests.paths import ROOT

SAMPLES = ROOT / "samples/data/tariffs"
# For each kind: what is typed, and what a tariff file would say.
ADJUSTMENTS = {
    "fuel": (
        {"weights.lng": "0.3780", "base_price": "５４，０００円", "base_unit_price": "14銭2厘"},
        {"weights": {"lng": "0.378"}, "base_price": "54000", "base_unit_price": "0.142"},
    ),
    "raw_material": (
        {"weights.lng": "1", "base_price": "53430", "coefficient": "0.083", "decimals": "4"},
        {"weights": {"lng": "1"}, "base_price": "53430", "coefficient": "0.083", "decimals": 4},
    ),
    "published": ({"series": "tepco", "only": ["c"]}, {"series": "tepco", "only": ["c"]}),
    "market": (
        {"area": "tokyo", "base_price": "11円22銭", "coefficient": "0.3", "round_means": "on"},
        {"area": "tokyo", "base_price": "11.22", "coefficient": "0.3", "round_means": True},
    ),
    "per_unit": ({"name": "調達", "price": "21円36銭"}, {"name": "調達", "price": "21.36"}),
    "capacity": ({"per": "kw", "price": "136"}, {"per": "kw", "price": "136"}),
    "subsidy": ({"series": "subsidy_high"}, {"series": "subsidy_high"}),
    "tier_discount": ({"rates": "0.5% 1%、10%"}, {"rates": ["0.005", "0.01", "0.1"]}),
    "discount": (
        {"rate": "5%", "of": ["basic", "energy"], "cap": "3,300円", "rounding": "up"},
        {"rate": "0.05", "of": ["basic", "energy"], "cap": "3300", "rounding": "up"},
    ),
    "per_bill": ({"price": "▲55円", "option": "debit"}, {"price": "-55", "option": "debit"}),
    "levy": ({}, {}),
    "spot": ({"area": "tokyo", "loss_rate": "6.9%"}, {"area": "tokyo", "loss_rate": "0.069"}),
    "per_value": ({"value": "lamps", "price": "75.62"}, {"value": "lamps", "price": "75.62"}),
    "buy_back": ({"price": "contract.lamps"}, {"price": "contract.lamps"}),
}


def table_of(draft, key):
    return read_document(draft)["contract_types"][key]


def forms_of(draft):
    """Each form's address, and the rows behind it."""
    document = read_document(draft)
    yield page_url(draft, "settings"), trail.snapshot(draft)
    for number, part in enumerate([document, *document.get("transitional", ())]):
        if number:
            yield page_url(draft, "measure", measure=number), part
        for section, page in ENTRY_PAGES.items():
            for key, entry in part.get(section, {}).items():
                if entry:
                    yield page_url(draft, page, key=key, measure=number), entry


@pytest.mark.slow
def test_opening_and_saving_every_form_changes_nothing(command, editor):
    # J:COM's other documents have the same kinds of entry as this one.
    files = [*SAMPLES.glob("[!j]*.yaml"), SAMPLES / "jcom-chugoku-home.yaml"]
    command("load_tariffs", *sorted(files))
    events = Event.objects.count()
    forms = (form for draft in Revision.objects.all() for form in forms_of(draft))
    distinct = {repr(rows | {"name": ""}): url for url, rows in forms}  # menus often share a table
    assert len(distinct) > 20
    for url in distinct.values():
        editor.save_as_it_is(url)
    assert [each.changes for each in Event.objects.order_by("pk")[events:]] == []


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_adjustment_is_entered_through_its_form(kind, example, start, editor):
    terms = example("eco-boiler" if kind == "raw_material" else "jcom-tokyo-home")
    draft, (typed, stored) = start(terms, day="2024-04-01"), ADJUSTMENTS[kind]
    editor.open(draft, "settings").save(values={0: {"key": "lamps", "name": "灯数"}})
    form = editor.open(draft).follow("Add an adjustment").follow(KINDS[kind].title)
    named = {re.split("[.-]", name)[0] for name in form.form.inputs.keys()}  # noqa: SIM118
    assert named >= KINDS[kind].model_fields.keys()

    assert form.save(typed, key="new").messages == ["Saved."]
    editor.open(draft, "adjustment", key="new").save()
    draft.refresh_from_db()
    assert content(draft).adjustments["new"].to_document() == {"kind": kind, **stored}


def test_only_the_commoditys_kinds_and_tables_are_offered(example, start, editor):
    draft = start(example("eco-boiler"))
    kinds = editor.open(draft, "adjustment", kind="fuel").texts("//div[@class='kinds']//strong")
    assert "Raw-material adjustment" in kinds
    assert "Fuel adjustment" not in kinds
    form = editor.open(draft, "contract_type").follow("One table for the whole volume")
    assert form.tree.xpath("//section[not(contains(@class, 'more'))]/@data-rows") == ["tables"]
    assert "basic.per_kva" not in form.form.inputs


def test_a_shape_shows_only_the_fields_that_its_plans_use(draft, editor):
    form = editor.open(draft, "contract_type").follow("By amperes, in tiers")
    shown = "//form[@class='part']//input[@type='text'][not(ancestor::*[contains(@class, 'more')])]"
    assert form.tree.xpath(f"{shown}[not(ancestor::template)]/@name") == [
        *("key", "name", "basic.by_ampere-0-key", "basic.by_ampere-0-figure"),
        *("tiers-0-up_to", "tiers-0-price", "minimum"),
    ]


@pytest.mark.parametrize(
    ("page", "key", "typed", "field", "cause"),
    [
        ("adjustment", "fuel", {"base_price": "たくさん"}, "base_price", "not a number"),
        ("adjustment", "fuel", {"base_price": ""}, "base_price", "required"),
        ("adjustment", "fuel", {"weights.coal": "-1"}, "weights.coal", "0 or more"),
        ("adjustment", "fuel", {"cap": "100"}, "cap", "below the base price"),
        ("adjustment", "fuel", {"name": "a\x07"}, "name", "control character"),
        ("contract_type", None, {"key": "b", "name": "二つ目"}, "key", "従量B already has"),
        ("contract_type", "b", {"block.price": "341"}, "block.quantity", "Required"),
        ("contract_type", "b", {"days_off": "someday"}, "days_off", "not a day off"),
        ("clause", "fuel", {"text": "{fuel.cap}"}, "text", "{fuel.cap} finds nothing"),
        ("clause", "fuel", {"text": "{fuel.__class__}"}, "text", "finds nothing"),
        ("settings", "", {"effective_date": "2022-10-01"}, "effective_date", "Correct that one"),
        ("settings", "", {"proration.denominator": "10"}, "proration.denominator", "28 or more"),
        (
            "settings",
            "",
            {"changeover_by": "days", "first_month": "2023-05"},
            "first_month",
            "Only with",
        ),
    ],
)
def test_a_mistake_is_shown_on_its_field(draft, editor, page, key, typed, field, cause):
    before = read_document(draft)
    errors = (
        editor.open(draft, page, **{"kind": ""} if key is None else {"key": key}).send(typed).errors
    )
    assert list(errors) == [field]
    assert cause in errors[field]
    assert read_document(draft) == before


@pytest.mark.parametrize(
    ("table", "row", "field", "cause"),
    [
        ("tiers", {"price": "20", "band": "昼"}, "band", "no time band “昼”"),
        ("tiers", {"price": "20", "season": "summer"}, "season", "no season “summer”"),
        ("tiers", {"price": "-20"}, "price", "0 or more"),
        ("tiers", {"up_to": "200"}, "price", "either a price"),
        ("basic.by_ampere", {"key": "30.0A", "figure": "1"}, "key", "Another row"),
        ("seasons", {"key": "s", "from": "2/30", "to": "3/1"}, "from", "07-01"),
        ("bands", {"name": "昼", "days": "all", "hours": "9:15-12:00"}, "hours", "half hours"),
    ],
)
def test_a_mistake_in_a_row_is_shown_on_its_cell(draft, editor, table, row, field, cause):
    form = editor.open(draft, "contract_type", key="b")
    index = int(form.values[f"{table}-INITIAL_FORMS"][0])
    errors = form.send({table: {index: row}}).errors
    assert list(errors) == [f"{table}-{index}-{field}"]
    assert cause in errors[f"{table}-{index}-{field}"]


def test_one_amperes_price_reaches_the_trail_alone(draft, editor):
    form = editor.open(draft, "contract_type", key="b")
    page = form.save({"basic.by_ampere": {3: {"figure": "885円72銭"}}}, change_reason="30Aのみ改定")
    event = events_of(draft).first()
    assert [(each["field"], each["old"], each["new"]) for each in event.changes] == [
        ("contract_types.b.basic.by_ampere.30", "858", "885.72")
    ]
    assert (event.actor, event.channel, event.reason) == ("editor", "admin", "30Aのみ改定")
    assert page.texts("//*[@id='changes']//li") == [
        "Contract types › 従量B › basic charge › by amperes › 30A: 858 → 885.72"
    ]


def test_rows_are_added_and_removed_in_any_order(draft, editor):
    editor.open(draft, "contract_type", key="b").save(
        {"basic.by_ampere": {1: {"key": "", "figure": ""}, 7: {"key": "5", "figure": "143"}}},
        tiers={0: {"DELETE": "on"}, 3: {"up_to": "100kWh", "price": "18"}},
    )
    table = table_of(draft, "b")
    assert [each.get("up_to") for each in table["tiers"]] == ["100", "300", None]
    assert list(table["basic"]["by_ampere"]) == ["5", "10", "20", "30", "40", "50", "60"]


def test_a_time_of_use_plan_is_entered_on_one_page(example, start, editor):
    draft = start(example("kansai-time-of-use"))
    editor.open(draft, "contract_type", kind="time-of-use").save(
        {"basic.first.size": "10kW", "basic.first.price": "2,200円", "basic.per_kw": "396"},
        key="copy",
        name="はぴeタイム",
        days_off="土曜、日曜 祝日 1/2 1/3 4/30 5/1 5/2 12/30 12月31日",
        seasons={0: {"key": "summer", "from": "7月1日", "to": "9/30"}},
        bands={
            0: {"name": "ナイトタイム", "days": "all"},
            1: {"name": "リビングタイム", "days": "all", "hours": "7:00〜23:00", "ORDER": 2},
            2: {"name": "デイタイム", "days": "working", "hours": "10:00-17:00", "ORDER": 1},
        },
        tiers={
            0: {"band": "デイタイム", "season": "summer", "price": "28.96"},
            1: {"band": "ナイトタイム", "price": "15.20"},
            2: {"band": "リビングタイム", "price": "22.89"},
            3: {"band": "デイタイム", "season": "other", "price": "26.33"},
        },
    )
    assert table_of(draft, "copy") == table_of(draft, "hapi-e")


def test_a_new_band_takes_the_place_that_it_is_given(example, start, editor):
    draft = start(example("kansai-time-of-use"))
    editor.open(draft, "contract_type", key="hapi-e").save(
        bands={3: {"name": "ピーク", "days": "all", "hours": "13:00-16:00", "ORDER": 1}},
        tiers={4: {"band": "ピーク", "price": "50"}},
    )
    assert content(draft).contract_types["hapi-e"].bands[0].name == "ピーク"


def test_the_gas_notice_is_entered_with_its_transitional_measure(example, editor):
    notice = example("eco-boiler").revisions.first()
    expected = content(notice)
    workflow.withdraw(notice, "入力し直す")
    page = editor.open(notice.terms).follow("New revision")
    page = page.save(effective_date="2019-10-01", reason=expected.reason)
    draft = notice.terms.revisions.open().get()

    editor.open(draft, "settings").save(tax_rate="10%")
    editor.open(draft, "adjustment", key="raw-material").save(
        base_price="53,430", coefficient="0.083"
    )
    prices = {0: {"price": "91.11円"}, 1: {"price": "87.36円"}}
    editor.open(draft, "contract_type", key="standard").save(tables=prices)
    page.follow("Add a transitional measure").save(
        supplied_by="令和元年9月30日",
        first_obligation_from="2019/10/1",
        first_obligation_to="2019/10/31",
        tax_rate="8%",
    )
    draft.refresh_from_db()
    assert content(draft).to_document() == expected.to_document()


def test_a_measure_restates_and_removes_entries(example, editor):
    draft = drafts.start_correction(example("eco-boiler").revisions.first(), "経過措置の誤り")
    own = content(draft)
    page = editor.open(draft)
    page.follow("原料費調整").save(coefficient="0.046")
    editor.open(draft, "contract_type", key="standard", measure=1).save(tables={0: {"price": "93"}})
    form = editor.open(draft, "measure", measure=1)
    assert "Remove that first" in form.send(removed_adjustments=["raw-material"]).text
    form.save(removed_adjustments=["subsidy"])

    after = content(draft)
    under = after.under(after.transitional[0])
    assert (after.adjustments, after.contract_types) == (own.adjustments, own.contract_types)
    assert {key: str(each.coefficient) for key, each in under.adjustments.items()} == {
        "raw-material": "0.046"
    }
    assert [str(each.price) for each in under.contract_types["standard"].tables] == ["93", "87.36"]

    editor.open(draft, "remove", measure=1).save()
    assert content(draft) == own.model_copy(update={"transitional": ()})


def test_the_clause_form_lists_figures_as_they_print(draft, editor):
    buttons = editor.open(draft, "clause").tree.xpath("//aside//button[@data-insert]")
    printed = {each.get("data-insert"): each.findtext("strong") for each in buttons}
    assert printed["{fuel.base_unit_price}"] == "23銭2厘"
    assert printed["{fuel.weights.crude}"] == "0.1970"
    editor.open(draft, "clause").save(text="".join(printed))
    assert content(draft).clauses["clause"].text == "".join(printed)


def test_text_typed_into_a_clause_stays_text(draft, editor):
    typed = "<script>alert(1)</script> {{ 7 }} &amp;"
    overview = editor.open(draft, "clause").save(title="<b>題</b>", text=typed)
    for page in (
        overview,
        editor.open(Event, "changelist"),
        editor.open(draft, "clause", key="clause"),
    ):
        assert "<script>alert(1)</script>" in page.text
        assert not page.tree.xpath("//script[contains(., 'alert')] | //b[.='題']")


def test_removing_what_a_clause_refers_to_leads_to_that_clause(draft, editor):
    page = editor.open(draft, "remove", section="adjustments", key="fuel").save()
    assert "別表2 燃料費調整 › text: The reference {fuel.base_price} finds nothing." in page.text
    page = page.follow("Mend this").save(text="燃料費調整は行いません。")
    assert page.messages == ["Saved."]
