import io
import zipfile
from datetime import date

import pdfplumber
import pytest
from django.core.management import CommandError
from django.utils import timezone

from audit.models import Event
from customers.models import Customer
from foundation.admin import admin_url
from papers.letters.duties import publicity_of
from papers.letters.mailing import check_sending
from papers.models import Announcement, Letter, Mailing
from tabular.messages import Refused
from tests.changes.conftest import ADDRESS, AGREED, APRIL, HOME, revise, rows_in, words_on
from tests.office import JUNE, charge, contract, reading

POINT = 72 / 25.4


def test_a_letter_says_what_changes_when_and_what_it_costs_them(office, write):
    office.take("charges", charge())
    revise()
    row = write()["A"]
    assert (row["status"], row["form"], row["before"], row["after"]) == (
        "post",
        "short",
        "10697",
        "11009",
    )
    for words in (
        "見本A様",
        "〒100-0001",
        "2040年4月1日",
        "19.88円→21.08円",
        "変更前10,697円→変更後11,009円",
        "312円高く",
    ):
        assert words in row["words"]
    assert "従量C" not in row["words"]
    assert "契約期間は1年" not in row["words"]


def test_the_type_the_box_and_the_window_are_as_the_law_and_the_envelope_ask(write):
    revise({"adjustments.fuel.cap": "60000"})
    row = write()["A"]
    assert "上限は平均燃料価格60,000円です（これまでは上限なし）" in row["words"]
    assert "燃料費調整の単価の動き" in row["words"]
    with pdfplumber.open(write.folder / row["file"]) as pdf:
        assert min(each["size"] for page in pdf.pages for each in page.chars) >= 7.99
        page = pdf.pages[0]
        edges = [each for each in page.lines if each["linewidth"] == 1.5]
        box = page.crop(
            (0, min(e["top"] for e in edges), page.width, max(e["bottom"] for e in edges))
        )
        assert min(each["size"] for each in box.chars) >= 11.99
        assert {"上限は", "10,697円"} == {
            e for e in ("上限は", "10,697円") if e in box.extract_text()
        }
        window = page.within_bbox([each * POINT for each in (20, 12, 110, 57)]).extract_text()
        assert window.split() == ["〒100-0001", ADDRESS["address"], "見本", "A", "様"]


def test_nobody_is_skipped_in_silence(office, write):
    office.customers("NOWHERE", "FULL", "MAIL", "WITHDRAWN")
    office.take(
        "contracts",
        contract("C", contract_type="c", size="8kVA"),
        contract("UNREAD"),
        contract("GONE", end="2030-01-01"),
    )
    mail = {"email": "sample@example.com", "email_consent": "2020-01-01"} | AGREED
    office.take(
        "customers",
        {"customer": "C-FULL", "kind": "法人"} | ADDRESS,
        {"customer": "C-MAIL"} | mail,
        {"customer": "C-WITHDRAWN", "email_withdrawn": "2021-01-01"} | mail | ADDRESS,
        {"customer": "C-UNREAD", "name": "ก見本"} | ADDRESS | AGREED,
    )
    revise()
    rows = write()
    assert {number: (row["status"], row["form"]) for number, row in rows.items()} == {
        "A": ("post", "short"),
        "NOWHERE": ("no_address", "full"),
        "FULL": ("post", "full"),
        "MAIL": ("email", "short"),
        "WITHDRAWN": ("post", "short"),
        "C": ("unaffected", ""),
        "UNREAD": ("post", "short"),
    }
    assert "no postal address" in office.run.stderr
    assert "no consent" in rows["FULL"]["note"]
    for words in ("御中", "登録番号A0000", "契約期間は1年", "1,716円00銭", "上限はありません"):
        assert words in rows["FULL"]["words"]
    assert rows["UNREAD"]["before"] == ""
    assert "標準的なご家庭（30A・260kWh）" in rows["UNREAD"]["words"]
    assert "ก" in rows["UNREAD"]["note"]
    assert [row["email"] for row in rows_in(write.folder / "email.csv")] == ["sample@example.com"]


def test_a_newcomer_is_not_shown_the_last_tenants_use(office, write):
    office.take("contracts", contract("A", customer="NEW", name="見本 新", start="2024-01-01"))
    office.take("readings", reading("A", 777))
    revise()
    row = write()["A"]
    assert (row["customer"], row["before"]) == ("NEW", "")
    assert "777" not in row["words"]


def test_the_letter_afterwards_compares_with_the_revision_before(office, write):
    office.take(
        "contracts", contract("A", signed_on="2014-12-20"), contract("NEW", start="2023-05-01")
    )
    rows = write(stage="after", day="2023-04-01")
    assert rows["A"]["after"] == "10697" != rows["A"]["before"]
    for words in (
        "契約年月日2014年12月20日",
        contract("A")["supply_point"],
        ADDRESS["address"],
        "電源調達調整",
    ):
        assert words in rows["A"]["words"]
    assert rows["NEW"]["status"] == "signed_later"


def test_one_who_changes_plan_with_the_revision_is_told_so(office, write):
    revise(
        {
            "contract_types.n": {
                "name": "新B",
                "basic": {"per_contract": "900"},
                "tiers": [{"price": "25"}],
            }
        }
    )
    office.run("move_contracts", HOME, "b", "--to", "n", "--from", APRIL)
    row = write()["A"]
    assert "従量B→新B" in row["words"]
    assert int(row["after"]) - int(row["before"]) == 449


def test_the_calendar_counts_a_letter_once_it_has_gone_out(office, write, operator):
    office.customers("NOWHERE")
    revision = revise()
    write()
    assert operator.open(revision).text.count("not yet told: 2") == 2

    mailing, today = Mailing.objects.get(), timezone.localdate().isoformat()
    assert "posted_on" in operator.open(mailing, "sent").send(posted_on="2001-01-01").errors
    operator.open(mailing, "sent").save(posted_on=today)
    assert "not yet told: 1" in operator.open(revision).text
    assert Event.objects.filter(subject=mailing.audit_subject).first().changes[0]["new"] == today
    assert today in operator.open(Letter, "changelist", q="C-A").text
    assert today in operator.open(Customer.objects.get(code="C-A")).texts("//*[@id='letters']")[0]

    office.take("customers", {"customer": "C-NOWHERE"} | ADDRESS)
    assert list(write("--untold")) == ["NOWHERE"]


def test_staff_edit_the_words_and_download_everything(office, write, editor):
    page = editor.open(revise()).follow("Write the letters")
    page.save(covering_words="<b>見本のごあいさつ</b>")
    office.settle()
    answer = editor.client.get(admin_url(Mailing.objects.get(), "files"))
    archive = zipfile.ZipFile(io.BytesIO(answer.getvalue()))
    volume, *tables = archive.namelist()
    assert tables == ["recipients.csv", "email.csv"]
    assert "<b>見本のごあいさつ</b>" in words_on(io.BytesIO(archive.read(volume)))


def test_a_drafts_letters_are_proofs(write, operator):
    revise(publish=False)
    assert "（案）" in write()["A"]["words"]
    page = operator.open(Mailing.objects.get(), "sent")
    assert "proofs" in page.send(posted_on=timezone.localdate().isoformat()).errors["posted_on"]


def test_no_earlier_volume_is_left_among_the_new(office, write):
    revise()
    write()
    with pytest.raises(CommandError, match="holds PDFs already"):
        office.run("write_notices", HOME, APRIL, JUNE, "--stage", "after", "--output", write.folder)


@pytest.mark.parametrize(
    ("price", "announced", "today", "is_too_late"),
    [
        ("22", None, date(2040, 3, 31), False),
        ("22", None, date(2040, 4, 1), True),
        ("22", date(2040, 4, 1), date(2040, 4, 1), True),
        ("22", date(2040, 3, 31), date(2040, 5, 1), None),
        ("19", None, date(2040, 5, 1), None),
    ],
)
def test_a_rise_must_be_public_before_it_takes_effect(office, price, announced, today, is_too_late):
    revision = revise({"contract_types.b.tiers.1.price": price})
    if announced:
        Announcement.objects.create(revision=revision, day=announced, place="見本")
    found = publicity_of(revision, today)
    assert (found.warning and found.is_too_late) is is_too_late


def test_letters_about_a_change_that_has_been_made_cannot_go_out_before_it(office, write):
    office.customers("A")
    revise({"contract_types.b.tiers.1.price": "22"})
    write(stage="after")
    with pytest.raises(Refused, match="cannot go out before"):
        check_sending(Mailing.objects.get(), timezone.localdate())
