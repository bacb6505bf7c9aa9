import pytest

from tests.paths import PRICES
from tests.stacks import fetch, session_cookies


@pytest.mark.slow
def test_a_file_waits_for_a_real_worker_which_checks_and_then_imports_it(stack):
    stack.add_staff("editor", "editor")
    site = stack.serve()
    cookies = session_cookies(site, "editor")
    token = {"csrfmiddlewaretoken": cookies["csrftoken"]}
    content = (PRICES / "fuel-prices.csv").read_bytes()

    def post(address, **options):
        return fetch(f"{site}/admin/imports/upload/{address}", "POST", cookies=cookies, **options)

    def state():
        return stack.sql("SELECT state FROM imports_upload")[0][0]

    def stored():
        return stack.sql("SELECT count(*) FROM tariffs_fuelprice")[0][0]

    post("add/", data=token | {"kind": "fuel-prices"}, files={"file": ("燃料.csv", content)})
    assert state() == "checking"
    stack.start_worker()
    stack.wait_until(lambda: state() == "ready")
    assert stored() == 0

    post("1/confirm/", data=token)
    stack.wait_until(lambda: state() == "done")
    assert stored() == len(content.splitlines()) - 1
    imported = stack.sql("SELECT actor, label FROM audit_event WHERE action = 'imported'")
    assert imported == [("editor", "燃料.csv")]
