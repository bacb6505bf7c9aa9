"""The catalogue is whole, current and compiled."""

import re
import shutil
import subprocess

import polib

from customers.models import Customer
from samples.benchmark.servers import program
from tests.paths import ROOT
from tests.stacks import MANAGE, clean_environment

FOLDER = "config/locale/ja/LC_MESSAGES"
CATALOGUE = polib.pofile(ROOT / FOLDER / "django.po")


def test_every_message_is_translated_with_the_same_fields_and_compiled():
    def fields(text):
        return set(re.findall(r"\{\w+\}|%\(\w+\)s", text))

    assert [
        e.msgid for e in CATALOGUE if not e.translated() or fields(e.msgid) != fields(e.msgstr)
    ] == []
    compiled = polib.mofile(ROOT / FOLDER / "django.mo")
    assert {e.msgid: e.msgstr for e in compiled} == {e.msgid: e.msgstr for e in CATALOGUE}


def test_the_catalogue_has_every_message_of_the_source(tmp_path):
    program("xgettext")
    for folder in ROOT.iterdir():
        if (folder / "__init__.py").exists() or folder.name == "templates":
            shutil.copytree(folder, tmp_path / folder.name, ignore=shutil.ignore_patterns("*.pyc"))
    shutil.rmtree(tmp_path / "tests")
    subprocess.run(
        [MANAGE[0], "-m", "django", "makemessages", "--locale=ja", "--no-obsolete"],
        cwd=tmp_path,
        env=clean_environment() | {"DJANGO_SETTINGS_MODULE": "config.settings"},
        check=True,
    )
    found = polib.pofile(tmp_path / FOLDER / "django.po")
    assert {e.msgid for e in found} == {e.msgid for e in CATALOGUE}, "Run `make messages`."


def test_the_admins_own_pages_read_as_japanese(office, admin_client):
    def words(url):
        return admin_client.get(f"/admin/{url}", headers={"Accept-Language": "ja"}).text

    office.customers("A")
    customer = f"customers/customer/{Customer.objects.get().pk}"
    assert "契約 1件" in words("customers/contract/")
    assert "<h1>契約を追加</h1>" in words("customers/contract/add/")
    assert "<h1>変更履歴：" in words(f"{customer}/history/")
    assert re.findall(r"Can \w+|historical", words("auth/group/add/")) == []
    assert ">追加</a>" in words("customers/contract/")  # our own “Add” would replace Django's


def test_the_japanese_guide_names_what_the_pages_show():
    guide = (ROOT / "docs/staff-ja.md").read_text(encoding="utf-8")
    shown = {each.msgstr for each in CATALOGUE}
    headings = re.findall(r"^#+ (.+)", guide, re.MULTILINE)
    assert set(re.findall("「([^」]+)」", guide)) - shown - set(headings) == set()
