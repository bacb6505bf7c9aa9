import re
import stat
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.exceptions import ImproperlyConfigured

from config.settings import environment
from tests.paths import ROOT
from tests.stacks import fetch

SETTING = re.compile(r"\b(?:YAKKAN_[A-Z_]+|DATABASE_URL|REDIS_URL)\b")


def test_the_manual_lists_every_setting_and_no_other():
    source = "".join(path.read_text() for path in (ROOT / "config/settings").glob("*.py"))
    rows = re.findall(r"^\| `(\w+)` \|", (ROOT / "docs/operations.md").read_text(), re.MULTILINE)
    assert set(filter(SETTING.fullmatch, rows)) == set(SETTING.findall(source))


def test_processes_that_start_together_share_one_private_key(tmp_path):
    path = tmp_path / "secret-key"
    with ThreadPoolExecutor(8) as pool:
        keys = set(pool.map(lambda _: environment.secret("YAKKAN_SECRET_KEY", path), range(32)))
    assert keys == {path.read_text()}
    assert len(keys.pop()) >= 50
    assert stat.S_IMODE(path.stat().st_mode) == 0o600
    assert list(tmp_path.iterdir()) == [path]
    assert environment.secret("YAKKAN_SECRET_KEY", tmp_path / "another") != path.read_text()


def test_a_given_key_is_not_written_down(tmp_path, monkeypatch):
    monkeypatch.setenv("YAKKAN_SECRET_KEY", "given")
    assert environment.secret("YAKKAN_SECRET_KEY", tmp_path / "secret-key") == "given"
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("read", "value"),
    [
        (environment.flag, "maybe"),
        (lambda name: environment.number(name, 5), "five"),
        (lambda name: environment.number(name, 5), "0"),
        (environment.redis_url, "localhost:6379"),
        (environment.redis_url, "rediss://:hush@localhost/0?ssl_cert_reqs=none"),
        (lambda name: environment.database(name, ROOT), "mysql://user:hush@localhost/yakkan"),
        (lambda name: environment.database(name, ROOT), "postgres://user:hush#@localhost/yakkan"),
        (lambda name: environment.database(name, ROOT), "yakkan"),
        (lambda name: environment.folder(name, ""), str(ROOT / "manage.py")),
    ],
)
def test_a_bad_setting_is_named(read, value, monkeypatch):
    monkeypatch.setenv("YAKKAN_TRIED", value)
    with pytest.raises(ImproperlyConfigured, match=r"^YAKKAN_TRIED") as refusal:
        read("YAKKAN_TRIED")
    assert "hush" not in str(refusal.value)


@pytest.mark.slow
def test_behind_an_https_proxy(local_stack):
    local_stack.env |= {
        "YAKKAN_HTTPS": "1",
        "YAKKAN_ALLOWED_HOSTS": "yakkan.example, other.example",
    }
    local_stack.manage("check", "--deploy", "--fail-level", "WARNING")
    url = local_stack.serve()
    plain = {"Host": "yakkan.example"}
    proxied = plain | {"X-Forwarded-Proto": "https"}

    assert (
        fetch(f"{url}/admin/", headers=plain).headers["Location"] == "https://yakkan.example/admin/"
    )
    login = fetch(f"{url}/admin/login/", headers=proxied)
    assert "Secure" in login.headers["Set-Cookie"]
    assert "max-age=31536000" in login.headers["Strict-Transport-Security"]
    assert fetch(f"{url}/static/yakkan/site.css", headers=proxied).status_code == 200
    assert fetch(f"{url}/admin/", headers=proxied | {"Host": "else.example"}).status_code == 400
    assert fetch(f"{url}/readyz").json() == {"status": "ok", "database": "ok", "broker": "none"}

    second = local_stack.manage("serve", "--port", url.rpartition(":")[2], check=False)
    assert (second.returncode, "Try another --port" in second.stderr) == (1, True)
