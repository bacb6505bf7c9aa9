"""The README's steps work, and the manual's links and commands exist."""

import re
import shlex

import pytest
from django.core.management import get_commands, load_command_class

from tests.office import JUNE_TOTAL
from tests.paths import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_readme_leads_to_issued_bills(db, command, monkeypatch):
    monkeypatch.chdir(ROOT)
    steps = re.findall(r"^yakkan (?!migrate)(.+)", PAGES[0].read_text("utf-8"), re.MULTILINE)
    *_, exported = [command(*shlex.split(step)) for step in steps]
    assert re.search(f",issued,EXAMPLE-1,.*,{JUNE_TOTAL},", exported)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for link in re.findall(r"\]\((?!https?:)(.+?)\)", page.read_text("utf-8")):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.+)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_interface_page_has_every_command_and_option():
    page = (ROOT / "docs/interface.md").read_text("utf-8")
    listed = dict(
        re.findall(r"^\| `(\w+)(.*?)` \|", page.partition("## Commands")[2], re.MULTILINE)
    )
    ours = {name: app for name, app in get_commands().items() if (ROOT / app).is_dir()}
    assert set(listed) - {"migrate"} == set(ours) - {"makemessages"}

    def options(app, name):
        return set(
            re.findall(
                r"--[\w-]+", load_command_class(app, name).create_parser("", name).format_usage()
            )
        )

    common = options("billing", "verify_bills")
    for name in set(listed) & set(ours):
        assert set(re.findall(r"--[\w-]+", listed[name])) == options(ours[name], name) - common, (
            name
        )
