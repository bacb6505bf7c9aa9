import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError

from legal.marks import plainly
from tariffs.models import Revision, Terms
from tariffs.operations.workflow import publish_without_approval, withdraw
from tariffs.rows import read_document
from tests.desk.visitor import Visitor
from tests.documents.reading import SAMPLES
from tests.replaying import build_once

from .texts import ELECTRICITY, GAS, STATUTE

CODE, DAY = "jcom-tokyo-home", "2030-04-01"


@pytest.fixture
def terms(db, command):
    build_once(CODE, lambda: command("load_tariffs", "--publish", SAMPLES / f"{CODE}.yaml"))
    return Terms.objects.get(code=CODE)


@pytest.fixture
def read(terms, command, tmp_path):
    def run(text, *more, day=DAY):
        (path := tmp_path / "terms.txt").write_text(text, encoding="utf-8")
        return command("read_terms", path, "--terms", CODE, "--effective", day, *more)

    return run


def clauses_of(terms):
    return read_document(terms.revisions.open().get())["clauses"]


@pytest.mark.parametrize("text", [ELECTRICITY, GAS, STATUTE], ids=["electricity", "gas", "statute"])
def test_it_prints_the_same_words(read, command, text):
    read(text)
    kept = [e for e in text.split("\n") if "…" not in e and e not in ("目次", "- 2 -")]
    assert plainly(command("print_terms", CODE, DAY)).endswith(plainly("".join(kept)))


@pytest.mark.parametrize("extension", ["docx", "pdf"])
def test_our_own_files_are_read_back(read, command, tmp_path, extension):
    more = "".join(
        f"{n} 項目{n}\n{'この定めは長く続いて行を折り返し' * 5}ます。\n" for n in range(4, 30)
    )
    first = json.loads(read(ELECTRICITY.replace("附則\n", more + "附則\n"), "--json"))
    before = plainly(command("print_terms", CODE, DAY))
    command("print_terms", CODE, DAY, "--output", path := tmp_path / f"terms.{extension}")
    second = json.loads(command("read_terms", path, "--json", "--terms", CODE, "--effective", DAY))
    assert second["articles"] == first["articles"]
    assert second["schedules"] == [{"number": "1", "title": "燃料費調整"}]
    assert (
        plainly(command("print_terms", CODE, DAY)).partition("I総則")[2]
        == before.partition("I総則")[2]
    )


def test_a_later_version_keeps_the_keys_of_clauses_and_items(read, terms):
    read(ELECTRICITY)
    before = clauses_of(terms)
    later = ELECTRICITY.replace("3 支払期日", "3 検針\n毎月行います。\n4 支払いの期限")
    read(later.replace("ロ 電力量料金", "ロ 割引額\nハ 電力量料金").replace("(1)ロ", "(1)ハ"))
    after = clauses_of(terms)
    assert [each["title"] for key, each in after.items() if key not in before] == ["検針"]
    (key,) = (key for key, each in after.items() if each.get("title") == "支払いの期限")
    assert after[key]["text"] == before[key]["text"]


def test_a_figure_stays_bound_while_it_is_equal(read):
    assert "54,000円 is bound" in read(ELECTRICITY)
    assert "The text says 44,300円" in read(ELECTRICITY.replace("54,000", "44,300"))


def test_the_figures_of_a_new_clause_are_offered_or_questioned(read, terms):
    text = ELECTRICITY.replace("燃料費調整", "単価の見直し")
    assert "The text says 44,300円" in read(text.replace("54,000", "44,300"))
    assert "54,000円 could be bound" in read(text)
    assert "base_price}" not in str(clauses_of(terms))
    read(text, "--bind")
    assert "base_price}" in str(clauses_of(terms))


def test_a_published_date_is_refused(read, terms):
    with pytest.raises(CommandError, match="published"):
        read(GAS, day=terms.revisions.first().effective_date)


def test_the_page_shows_mends_and_makes_a_draft(terms, staff):
    file = SimpleUploadedFile("terms.txt", ELECTRICITY.encode())
    page = Visitor(staff("editor")).open(terms, "read_terms")
    page = page.send(file=file, effective=DAY, reason="全文")
    assert not terms.revisions.open().exists()
    (heading,) = page.tree.xpath("//select[contains(@aria-label, '支払期日')]/@name")
    (box,) = page.tree.xpath("//input[@type='checkbox']")
    page = page.send({heading: "text", box.name: box.get("value")})
    assert page.client.post(page.url, page.values | {"make": ""}).status_code == 302
    clauses = clauses_of(terms)
    assert "支払期日" not in [each.get("title") for each in clauses.values()]
    assert "base_price}" in str(clauses)


def test_reading_twice_changes_nothing_and_the_draft_survives_a_dump(
    read, terms, command, tmp_path
):
    read(ELECTRICITY)
    clauses, printed = clauses_of(terms), command("print_terms", CODE, DAY)
    assert "wording of its own" not in read(ELECTRICITY)
    assert clauses_of(terms) == clauses
    (path := tmp_path / "dump.yaml").write_text(command("dump_tariffs", CODE), encoding="utf-8")
    terms.revisions.open().get().delete()
    command("load_tariffs", path)
    assert clauses_of(terms) == clauses
    assert command("print_terms", CODE, DAY) == printed


def test_wording_that_only_the_draft_had_is_not_replaced_in_silence(read):
    read(ELECTRICITY.replace("30日", "20日"))
    assert "3（支払期日）: The draft had wording of its own" in read(ELECTRICITY)


@pytest.mark.parametrize("second", ["2029-04-01", "2031-04-01"])
def test_versions_share_their_keys_in_whatever_order_they_are_read(read, terms, second):
    read(ELECTRICITY)
    read(ELECTRICITY.replace("30日", "20日"), day=second)
    one, other = (read_document(each)["clauses"].keys() for each in terms.revisions.open())
    assert one == other


@pytest.mark.parametrize(
    ("words", "label"),
    [
        ("(1) 基本料金\n| 契約電流30アンペア | 1,144円00銭 |", "by amperes › 30A"),
        ("(1) 基本料金\n| 契約電流30アンペア | 858円 |", None),
        ("(1) 基本料金\n| 30A | 780円（税抜） |", None),
        ("(1) 基本料金の割引額\n| 30A | 55円 |", None),
        (
            "基本料金は、契約容量1キロボルトアンペアにつき297円とします。",
            "従量C › basic charge › per kVA",
        ),
        (
            "(2) 電力量料金\n最初の120キロワット時までの1キロワット時につき 19円80銭",
            "tiers › 1 › price",
        ),
        ("(2) 電力量料金\n120kWhをこえ300kWhまで 26 円 48 銭", None),
        (
            "(2) 電力量料金\n| 300キロワット時をこえる1キロワット時につき | 31.57円 |",
            "tiers › 3 › price",
        ),
        ("(2) 電力量料金\n| 400キロワット時をこえる1キロワット時につき | 31.57円 |", None),
        ("(3) 基準単価\n| 1キロワット時につき | 23銭2厘 |", "燃料費調整 › base unit price"),
        ("(3) 基準単価\n価格が1,000円動くごとの値とします。", None),
        ("基準燃料価格は、5万4,000円とします。", None),
    ],
)
def test_a_labelled_price_is_checked_against_the_tariff(read, words, label):
    problems = json.loads(read(f"第1条（料金）\n{words}", "--json"))["problems"]
    assert [f"{label} is" in each for each in problems] == [True] * bool(label)


def test_a_gas_table_is_checked_by_its_columns(read, command, tmp_path):
    command("load_tariffs", "--publish", SAMPLES / "household-gas.yaml")
    rows = (
        "| 料金表 | 基本料金 | 基準単位料金 |\n| A | 759円 | 147.23円 |\n| B | 1,296.10円 | 9円 |"
    )
    (path := tmp_path / "gas.txt").write_text(f"第1条（一般契約）\n{rows}", encoding="utf-8")
    said = command("read_terms", path, "--json", "--terms", "household-gas", "--effective", DAY)
    (problem,) = json.loads(said)["problems"]
    assert "一般契約 › gas tables › B › price is 125.68円" in problem


def test_an_equal_count_elsewhere_does_not_take_over_a_bound_one(read, terms):
    read("別表2（燃料費調整）\n異議は3回まで申し出られます。")
    assert "window" not in str(clauses_of(terms))


def test_a_withdrawn_version_is_read_again_as_it_was(read, terms):
    read(ELECTRICITY)
    first, revision = clauses_of(terms), terms.revisions.open().get()
    publish_without_approval(revision, "全文")
    withdraw(Revision.objects.get(pk=revision.pk), "誤り")
    read(ELECTRICITY)
    assert clauses_of(terms) == first


def test_a_preamble_that_cites_its_own_items_is_read(read, command):
    assert "references in the cover" in read("(1) 甲です。\n(2) (1)の場合です。\n" + STATUTE)
    assert "(1)の場合" in command("print_terms", CODE, DAY)
