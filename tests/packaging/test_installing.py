import re
from urllib.parse import urljoin

import pytest

from samples.benchmark.servers import HOST, free_port
from tests.stacks import answers, fetch, session_cookies

pytestmark = pytest.mark.packaging


@pytest.mark.parametrize("installation", ["from_wheel", "from_git"])
def test_the_demo_works_outside_the_checkout(installation, request, new_stack):
    new_stack.env = request.getfixturevalue(installation)
    new_stack.program, new_stack.cwd = ["yakkan"], new_stack.folder
    port = free_port()
    url = f"http://{HOST}:{port}"
    demo = new_stack.start(["yakkan", "demo", "--port", port])
    demo.wait_for(lambda: answers(url), timeout=300)
    assert (new_stack.folder / "data/yakkan.sqlite3").exists()

    (password,) = re.findall(r"(?m)^  admin +(\S+)$", demo.log())
    cookies = session_cookies(url, "admin", password)
    ((bill, total),) = new_stack.sql("SELECT id, total FROM billing_bill ORDER BY id LIMIT 1")
    page = fetch(f"{url}/admin/billing/bill/{bill}/change/", cookies=cookies).text
    assert f"{total:,}" in page

    files = re.findall(r'"(/static/[^"]+)"', page)
    assert "/static/yakkan/site.css" in files
    assert {fetch(urljoin(url, file)).status_code for file in files} == {200}

    ((terms, effective),) = new_stack.sql(
        "SELECT code, effective_date FROM tariffs_revision r"
        " JOIN tariffs_terms t ON t.id = r.terms_id"
        " WHERE code = 'jcom-tokyo-home' ORDER BY effective_date DESC LIMIT 1"
    )
    new_stack.manage("compare_revisions", terms, effective, "--format=pdf", "--output=table.pdf")
    assert b"NotoSansCJKjp" in (new_stack.folder / "table.pdf").read_bytes()

    home = fetch(f"{url}/admin/", cookies=cookies, headers={"Accept-Language": "ja"})
    assert "やること" in home.text
