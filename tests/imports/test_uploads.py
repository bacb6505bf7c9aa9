import hashlib
import io
import os
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone
from openpyxl import load_workbook
from playwright.sync_api import expect

from audit.models import Event
from customers.models import Reading
from foundation.admin import admin_url
from imports.kinds import KINDS
from imports.models import Upload
from imports.operations import uploads
from tabular import limits
from tests.desk.visitor import Visitor
from tests.imports import grid
from tests.imports.office import POINT, READING_HEADER, READINGS

CORRECTED = READINGS.replace("1234", "234") + "C2,2023-06-05,2023-07-04,80\n"


@pytest.fixture(autouse=True)
def folder(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "uploads"
    return settings.MEDIA_ROOT / "imports"


@pytest.fixture
def worked(django_capture_on_commit_callbacks):
    """Inside `with worked():`, tasks run. Outside it, their messages are lost."""
    return lambda: django_capture_on_commit_callbacks(execute=True)


def send(visitor, content, kind="readings"):
    file = SimpleUploadedFile("検針.csv", content.encode("cp932"))
    return visitor.open(Upload, "add").send(kind=kind, file=file)


@pytest.fixture
def preview(operator, worked):
    def upload(content):
        with worked():
            send(operator, content)
        return operator.open(Upload.objects.latest("id"))

    return upload


@pytest.fixture
def confirm(operator, worked):
    def press(visitor=operator):
        upload = Upload.objects.latest("id")
        with worked():
            visitor.client.post(admin_url(upload, "confirm"))
        return visitor.open(upload)

    return press


def tiles(page):
    return page.texts("//div[@class='tile']/strong")


def sweep_after(worked, **time):
    with worked():
        uploads.sweep(timezone.now() + timedelta(**time))


def test_a_preview_shows_what_would_change_and_stores_nothing(readings, preview):
    events = Event.objects.count()
    page = preview(CORRECTED)
    assert tiles(page) == ["1", "1", "1", "0"]
    changes = page.texts("//*[@id='changes']//td")
    assert changes == ["C1 2023-06-05 – 2023-07-04", "Quantity: 1,234 → 234"]
    assert sorted(each.quantity for each in Reading.objects.all()) == [260, 1234]
    assert Event.objects.count() == events


def test_whoever_confirms_signs_the_trail_with_the_files_name_and_hash(
    readings, preview, confirm, staff, folder
):
    preview(CORRECTED)
    colleague = Visitor(staff("billing operator", name="colleague"))
    for _ in range(2):
        assert "See what is stored" in confirm(colleague).text

    digest = hashlib.sha256(CORRECTED.encode()).hexdigest()
    events = Event.objects.filter(actor="colleague", reason=f"検針.csv (SHA-256 {digest})")
    assert [each.action for each in events] == ["imported", "changed"]
    assert Reading.history.latest().history_user == colleague.user
    assert "nothing new or changed" in preview(CORRECTED).text
    assert not list(folder.iterdir())


def test_wrong_rows_are_listed_and_the_file_cannot_be_confirmed(contracts, preview, confirm):
    rows = "C1,R5.6.5,R5.7.4,1\nC2,R5.6.5,R5.7.4,▲5\n<b>,R5.6.5,R5.7.4,1\n"
    page = preview("契約番号,開始日,終了日,使用量(kWh)\n" + rows)
    assert tiles(page) == ["1", "0", "0", "2"]
    assert page.texts("//*[@id='problems']//td") == [
        *("3", "使用量(kWh)", "-5", "-5 is negative."),
        *("4", "契約番号", "<b>", "There is no contract “<b>”."),
    ]
    assert "not waiting for confirmation" in confirm().text
    assert not Reading.objects.exists()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("contract,from\nC1,2023-06-05\n", "終了日 (to)"),
        (READING_HEADER + "C1\0,2023-06-05,2023-07-04,1\n" * 9, "Nothing was imported"),
        (READING_HEADER + "C9,2023-06-05,2023-07-04,1\n" * 300, "stopped after 200 problems"),
    ],
    ids=["a missing column", "a zero byte", "many problems"],
)
def test_a_file_that_is_wrong_throughout_says_why(contracts, preview, content, cause):
    assert cause in preview(content).text


def test_a_preview_that_has_gone_stale_is_shown_again_and_not_imported(
    contracts, preview, confirm, take
):
    preview(CORRECTED)
    take("readings", READINGS)
    page = confirm()
    assert ("changed after the preview" in page.text, tiles(page)) == (True, ["1", "1", "1", "0"])
    assert Reading.objects.count() == 2
    confirm()
    assert Reading.objects.count() == 3


def test_each_role_imports_only_what_it_may_enter(contracts, preview, staff):
    preview(READINGS)
    editor, viewer = Visitor(staff("editor")), Visitor(staff("viewer"))
    assert "kind" in send(editor, READINGS).errors
    assert viewer.client.get(admin_url(Upload, "add")).status_code == 403
    for visitor in (editor, viewer):
        assert "Confirm the import" not in visitor.open(Upload.objects.get()).text
        assert "Import a file" not in visitor.open(Reading, "changelist").text
        for step in ("confirm", "discard"):
            assert visitor.client.post(admin_url(Upload.objects.get(), step)).status_code == 403


def test_a_lost_message_is_sent_again_by_the_sweep(contracts, operator, worked):
    send(operator, READINGS)
    progress = admin_url(Upload.objects.get(), "progress")
    assert not operator.client.get(progress).json()["finished"]
    sweep_after(worked, minutes=1)
    assert operator.client.get(progress).json()["finished"]
    assert "2 / 0 / 0" in operator.open(Upload, "changelist").text


def test_an_import_that_keeps_failing_gives_up_and_leaves_nothing(
    contracts, preview, confirm, worked, monkeypatch, folder
):
    preview(READINGS)
    monkeypatch.setattr(uploads.reports, "as_json", lambda *_: 1 / 0)  # after the rows are written
    confirm()
    for _ in range(5):
        uploads.work_on(Upload.objects.get().pk, 0)  # copies of a message use up no tries
    assert Upload.objects.get().attempts == 1
    for _ in range(uploads.MOST_ATTEMPTS):
        sweep_after(worked, minutes=1)
    assert Upload.objects.get().state == "failed"
    assert (Reading.objects.count(), list(folder.iterdir())) == (0, [])


def test_unconfirmed_and_stray_files_are_cleared_away(contracts, preview, worked, folder):
    preview(READINGS)
    (folder / "stray").touch()
    os.utime(folder / "stray", (0, 0))
    sweep_after(worked, hours=23)
    assert list(folder.iterdir()) == [Upload.objects.get().path]
    sweep_after(worked, hours=25)
    assert (Upload.objects.get().state, list(folder.iterdir())) == ("discarded", [])
    sweep_after(worked, days=91)
    assert not Upload.objects.exists()


def test_a_file_past_the_limit_is_not_kept(operator, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 10)
    assert "larger than" in send(operator, READINGS).errors["file"]
    assert not Upload.objects.exists()


@pytest.mark.parametrize("language", ["ja", "en"])
def test_every_template_is_a_file_that_its_import_takes(operator, take, language):
    for kind in (name for name, each in KINDS.items() if each.has_template):
        for suffix in ("csv", "xlsx"):
            url = admin_url(Upload, "template", kind, suffix)
            response = operator.client.get(url, headers={"accept-language": language})
            assert take(kind, response.content) == (0, 0, 0)
            assert list(map(str, take.report.notes)) == ["The file has a header and no rows."]


def test_the_contracts_template_keeps_a_supply_point_as_text(operator):
    url = admin_url(Upload, "template", "contracts", "xlsx")
    response = operator.client.get(url, headers={"accept-language": "ja"})
    sheet = load_workbook(io.BytesIO(response.content)).active
    (cell,) = (each for each in sheet[1] if each.value == "供給地点特定番号")
    assert sheet.column_dimensions[cell.column_letter].number_format == "@"


@pytest.mark.slow
def test_an_operator_uploads_previews_and_confirms(live_site, readings, operator, log_in, saved):
    page = log_in(live_site, operator.user)
    page.goto(live_site + admin_url(Reading, "changelist"))
    page.get_by_role("link", name="Import a file").click()
    page.set_input_files("[name=file]", saved(CORRECTED))
    page.get_by_role("button", name="Upload and preview").click()
    expect(page.locator("#changes")).to_contain_text("1,234 → 234")
    page.get_by_role("button", name="Confirm the import").click()
    page.get_by_role("link", name="See what is stored").click()
    expect(page.locator(".field-use")).to_have_text(["260", "80", "234"])


def test_several_files_are_previewed_and_confirmed_as_one(
    contracts, operator, worked, confirm, folder
):
    def upload(*contents):
        files = [SimpleUploadedFile(f"{n}.csv", e.encode()) for n, e in enumerate(contents)]
        with worked():
            operator.open(Upload, "add").send(kind="readings", file=files)
        return operator.open(Upload.objects.latest("id")).texts("//*[@id='files']//td")

    assert upload(READINGS, "contract\n")[-2:] == ["1.csv", "refused"]
    assert "not waiting for confirmation" in confirm().text
    assert upload(READINGS, CORRECTED) == [*("0.csv", *"2000"), *("1.csv", *"1110")]
    assert not Reading.objects.exists()
    confirm()
    assert sorted(each.quantity for each in Reading.objects.all()) == [80, 234, 260]
    assert not list(folder.iterdir())


def test_a_grid_revision_that_changes_nothing_can_be_confirmed(
    contracts, operator, worked, confirm
):
    assert "Keep the files' names" in operator.open(Upload, "add").text
    for day in (12, 20):
        zipped = grid.zipped(**{grid.name(day): grid.document(grid.record(POINT))})
        with worked():
            file = SimpleUploadedFile("a.zip", zipped)
            operator.open(Upload, "add").send(kind="grid-usage", file=file)
        assert "See what is stored" in confirm().text
    assert "keeps older revisions out" in confirm().text
