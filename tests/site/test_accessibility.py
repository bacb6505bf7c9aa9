"""axe-core, on every page of the admin, in Japanese."""

import re
from collections import defaultdict

import pytest
from axe_playwright_python.base import AXE_SCRIPT
from django.template.loader import render_to_string
from django.utils import translation
from lxml import html

from foundation.admin import admin_url
from tests.changes.conftest import revise

pytestmark = pytest.mark.slow

# Rules of a lesser impact are not run, to save time.
GRAVE_FINDINGS = """async (exclude) => {
    const runOnly = axe._audit.rules
        .filter(({enabled, tags}) => enabled && !tags.includes("experimental"))
        .filter(({impact}) => impact === "serious" || impact === "critical")
        .map(({id}) => id);
    const options = {runOnly, resultTypes: ["violations"], preload: false, selectors: false};
    const {violations} = await axe.run({exclude}, options);
    return violations.flatMap(({id, nodes}) => nodes.map(({html}) => `${id}: ${html}`));
}"""
FRAME = ["#header", "#nav-sidebar"]  # the same everywhere, so one page answers for it
ERRORS = ("400.html", "403.html", "403_csrf.html", "404.html", "500.html", "accounts/locked.html")
NAMED_AFTER_DATA = re.compile(r"\b(field|column|model|app|depth|series)-\S+|\d")


@pytest.fixture
def findings(page):
    """`findings.check(name)` adds those of the page that is open."""

    class Findings(defaultdict):
        def check(self, name, exclude=()):
            page.evaluate(AXE_SCRIPT)
            for finding in set(page.evaluate(GRAVE_FINDINGS, list(exclude))):
                self[" ".join(finding.split())[:200]].append(name)

    return Findings(list)


def shapes_in(document):
    """Each kind of element in its setting, with all that axe-core asks of it but its words."""

    def kind(element):
        classes = NAMED_AFTER_DATA.sub("", element.get("class", ""))
        return element.tag, element.get("type"), *classes.split()

    labelled = set(document.xpath("//label/@for"))
    return {
        (
            kind(each.getparent()),
            kind(each),
            frozenset(name for name, value in each.items() if value),
            bool(each.text_content().strip()),
            bool((each.getparent().text or "").strip() or (each.tail or "").strip()),
            each.get("id") in labelled,
        )
        for each in document.xpath("//*[not(ancestor-or-self::nav[@id='nav-sidebar'])]/*")
    }


def distinct_pages(client, urls):
    """The fewest that have every shape between them: most lists and forms repeat another's."""
    pages = {}
    for url in urls:
        response = client.get(url)
        is_shown = response.status_code == 200 and "attachment" not in str(response.headers)
        if is_shown and response.getvalue().lstrip().lower().startswith(b"<!doctype html"):
            pages[url] = shapes_in(html.fromstring(response.content))
    assert len(pages) > 150
    unseen = set().union(*pages.values())
    while unseen:
        yield (url := max(pages, key=lambda each: len(pages[each] & unseen)))
        unseen -= pages[url]


@pytest.fixture
def beyond_the_models(everywhere):
    """The site's own pages, and those that need a query."""
    clauses = {"aim": {"number": "第1条", "title": "目的", "text": "{#(1) a} 見本です。"}}
    draft = revise({"clauses": clauses}, day="2041-04-01", publish=False)
    return [
        *(f"/admin/{page}" for page in ("search/?q=見本", "second-factor/", "password_change/")),
        admin_url(draft, "change"),
        admin_url(draft, "clause") + "?key=aim",
        admin_url(draft, "remove") + "?section=clauses&key=aim",
        admin_url(draft, "adjustment") + "?key=subsidy",
        admin_url(draft, "contract_type") + "?key=b",
    ]


def test_no_page_has_a_serious_or_critical_fault(
    everywhere, beyond_the_models, admin_client, live_site, page, log_in, findings
):
    page.context.add_cookies([{"name": "django_language", "value": "ja", "url": live_site}])
    log_in(live_site, "admin")
    for url in distinct_pages(admin_client, everywhere + beyond_the_models):
        page.goto(live_site + url)
        findings.check(url, FRAME)

    page.goto(f"{live_site}/admin/customers/contract/add/")
    assert page.locator(".select2-selection").bounding_box()["width"] > 200
    page.click("[name=_save]")
    page.click(".add-row a")
    findings.check("a refused form, with a row added")
    assert dict(findings) == {}


def test_nor_has_the_login_or_an_error_page(live_site, page, findings):
    page.goto(f"{live_site}/admin/login/")
    findings.check("login")
    for template in ERRORS:
        with translation.override("ja"):
            page.set_content(render_to_string(template))
        findings.check(template)
    assert dict(findings) == {}


def test_a_fault_would_be_found(page, findings):
    page.set_content("<input>")
    findings.check("bare")
    assert "label: <input>" in findings
