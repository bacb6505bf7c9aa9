"""A real browser, which fails the test if a page misbehaves."""

import shutil
from urllib.parse import urlsplit

import pytest
from django.db import connections
from playwright.sync_api import sync_playwright

NAMES = ("chromium", "chromium-browser", "google-chrome")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
LOOPBACK = ("127.0.0.1", "localhost")
REPORT_VIOLATIONS = """document.addEventListener("securitypolicyviolation",
    (event) => console.error(`CSP: ${event.violatedDirective} ${event.blockedURI}`))"""


@pytest.fixture
def page(monkeypatch):
    """A Playwright page, in English. A test that expects an error takes it from `page.faults`."""
    chromium = next(filter(None, map(shutil.which, NAMES)), None)
    if not chromium:
        pytest.skip("Install chromium.")
    # Playwright runs an event loop in this thread. Django would refuse to query beside it, and
    # would open a second connection; so the loop lasts one test, and is given the test's own.
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
    database = connections["default"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        connections["default"] = database
        context = browser.new_context(locale="en-US", viewport={"width": 1366, "height": 900})
        faults = _watch(context)
        opened = context.new_page()
        opened.faults = faults
        yield opened
        browser.close()
    assert not faults, "\n".join(faults)


def _watch(context):
    faults = []

    def refuse(route):
        faults.append(f"A request to another host: {route.request.url}")
        route.abort()

    def hear(message):
        if message.type == "error":
            faults.append(f"{message.text} ({message.location['url']})")

    context.add_init_script(REPORT_VIOLATIONS)
    context.route(lambda url: urlsplit(url).hostname not in LOOPBACK, refuse)
    context.on("console", hear)
    context.on("weberror", lambda event: faults.append(str(event.error)))
    return faults


@pytest.fixture
def live_site(committing_db, live_server):
    """The address of the site, served from this process on the test's own database."""
    return live_server.url


@pytest.fixture
def log_in(page):
    """`log_in(address, "editor")` leaves `page` on the home page as that user."""

    def enter(address, name, password="password"):
        page.context.clear_cookies(name="sessionid")
        page.goto(f"{address}/admin/login/")
        page.fill("[name=username]", str(name))
        page.fill("[name=password]", password)
        page.click("#login-form [type=submit]")
        page.wait_for_url(f"{address}/admin/")
        return page

    return enter
