import re
from datetime import timedelta

import pytest
from django.core.management import CommandError
from django.utils import timezone

from audit.models import Event
from foundation.admin import admin_url
from integrations import urls
from integrations.api.errors import CODES
from integrations.models import Token
from integrations.operations.tokens import revoke
from tests.api.conftest import Caller
from tests.desk.visitor import Visitor
from tests.office import JUNE, reading
from tests.paths import ROOT

PATHS = [re.sub("<.+?>", "1", str(each.pattern)) for each in urls.urlpatterns[:-1]]


def code_of(response):
    body = response.json()
    assert set(body) == {"error"}
    assert set(body["error"]) == {"code", "message", "details"}
    assert body["error"]["code"] == CODES[response.status_code]
    return body["error"]["code"]


def test_nothing_is_open_without_a_token_or_a_login(db, client):
    statuses = {path: client.get(f"/api/v1/{path}").status_code for path in PATHS}
    assert statuses == dict.fromkeys(PATHS, 401) | {"docs/": 302}
    assert {Caller("yk_wrong").status(path) for path in PATHS} == {401}


def test_a_login_opens_the_reference_but_no_data(db, client, staff):
    client.force_login(staff("billing operator"))
    opened = [path for path in PATHS if client.get(f"/api/v1/{path}").status_code != 401]
    assert opened == ["", "docs/", "schema/"]


def test_a_token_is_stored_as_a_hash_and_stops_when_expired_or_revoked(caller):
    api = caller("--expires", timezone.localdate())
    token = Token.objects.get()
    assert api.token[9:] not in repr([*Token.objects.values(), *Event.objects.values()])
    assert api.status("feed/") == 200

    Token.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    assert api.status("feed/") == 401
    revoke(token)
    assert api.status("feed/") == 401
    assert Event.objects.first().action == "revoked"


def test_each_scope_allows_only_its_own(caller):
    def allowed(api):
        answers = {
            "read": api.get("/api/v1/feed/"),
            "readings": api.send("readings/", {}),
            "runs": api.send("runs/", {}),
            "audit": api.get("/api/v1/audit-events/"),
        }
        return [scope for scope, answer in answers.items() if answer.status_code != 403]

    assert allowed(caller()) == ["read"]
    for scope in ("readings", "runs", "audit"):
        assert allowed(caller("--scope", scope)) == [scope]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--provider", "nobody"], "no provider"),
        (["--expires", "2020-01-01"], "has passed"),
        (["--provider", "jcom-tokyo", "--scope", "audit"], "every provider"),
    ],
)
def test_a_token_that_makes_no_sense_is_refused(office, caller, options, cause):
    with pytest.raises(CommandError, match=cause):
        caller(*options)
    assert not Token.objects.exists()


def test_one_providers_token_reaches_nothing_of_anothers(two_providers, caller):
    two_providers.run("load_tariffs", ROOT / "tests/data/examples/enex-kansai.yaml", "--publish")
    theirs = two_providers.bills()[0]["number"]
    api = caller("--provider=jcom-chiba", "--scope=read", "--scope=readings", "--scope=runs")
    run = api.send("runs/", {"month": JUNE}).json()

    lists = ["feed/", "bills/", "holds/", "tariffs/", "runs/", "unit-prices/?from=2023-06"]
    for path in lists:
        answer = api.get(f"/api/v1/{path}")
        assert answer.json()["results"]
        assert not re.search('TOKYO|"jcom-tokyo"|ジェイコム東京|enex', answer.content.decode())
    assert [entry["sequence"] for entry in api.read("feed/")["results"]] == [2, 4]
    assert [each["id"] for each in api.read("runs/")["results"]] == [run["id"]]
    for path in (
        "bills/?provider=jcom-tokyo",
        "holds/?contract=TOKYO",
        "tariffs/?provider=jcom-tokyo",
    ):
        assert api.get(f"/api/v1/{path}").json()["results"] == []
    hidden = [f"bills/{theirs}/", f"bills/{theirs}/versions/", f"runs/{run['id'] - 1}/"]
    hidden += ["tariffs/enex-kansai/", "tariffs/enex-kansai/revision/"]
    hidden += ["tariffs/enex-kansai/clauses/tax/"]
    assert {api.status(path) for path in hidden} == {404}

    sent = api.send("readings/", {"readings": [reading("TOKYO", 1)]})
    assert "There is no contract “TOKYO”" in sent.json()["error"]["message"]
    enquiry = {"terms": "enex-kansai", "contract_type": "a"} | reading()
    del enquiry["contract"]
    assert "no such terms" in api.send("quotes/", enquiry).json()["error"]["message"]


def test_requests_are_throttled_for_each_token(caller, settings):
    settings.API_RATE = 2
    one, other = caller(), caller()
    answers = [one.get("/api/v1/feed/") for _ in range(3)]
    assert [each.status_code for each in answers] == [200, 200, 429]
    assert code_of(answers[-1]) == "throttled"
    assert 0 < int(answers[-1]["Retry-After"]) <= 60
    assert other.status("feed/") == 200


def test_every_error_has_the_documented_shape(api, caller, client, monkeypatch):
    monkeypatch.setattr("integrations.api.feed.entries_of", None)
    api.raise_request_exception = False
    answers = [
        api.get("/api/v1/bills/?mont=2023-06"),
        client.get("/api/v1/bills/"),
        caller().get("/api/v1/audit-events/"),
        api.post("/api/v1/nowhere/"),
        api.delete("/api/v1/bills/"),
        api.get("/api/v1/bills/", headers={"Accept": "text/csv"}),
        api.post("/api/v1/runs/", {"month": JUNE}),
        api.get("/api/v1/feed/"),
    ]
    assert [each.status_code for each in answers] == [400, 401, 403, 404, 405, 406, 415, 500]
    guide = (ROOT / "docs/api.md").read_text(encoding="utf-8")
    assert all(f"`{code_of(each)}` ({each.status_code})" in guide for each in answers)


def test_a_token_is_shown_once_and_revoked_in_the_admin(admin_user):
    admin = Visitor(admin_user)
    [secret] = admin.open(Token, "add").send(name="invoicing").texts("//code")
    caller = Caller(secret)
    assert caller.status("feed/") == 200
    assert secret not in admin.open(Token.objects.get()).text

    chosen = {"action": "revoke", "_selected_action": Token.objects.get().pk}
    admin.client.post(admin_url(Token, "changelist"), chosen)
    assert caller.status("feed/") == 401
