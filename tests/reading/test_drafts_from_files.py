import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError

from legal.marks import plainly
from tariffs.models import Terms
from tariffs.rows import read_document
from tests.desk.visitor import Visitor
from tests.documents.reading import SAMPLES

from .texts import ELECTRICITY, GAS, STATUTE

CODE, DAY = "jcom-tokyo-home", "2030-04-01"


@pytest.fixture
def terms(db, command):
    command("load_tariffs", "--publish", SAMPLES / f"{CODE}.yaml")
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
