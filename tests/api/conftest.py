import pytest
from django.test import Client

from tests.office import JULY, JUNE, contract, reading
from tests.replaying import replayed


class Caller(Client):
    """Paths are relative to the API's root, and bodies are JSON."""

    def __init__(self, token):
        super().__init__(headers={"Authorization": f"Bearer {token}"})
        self.token = token

    def read(self, path, **query):
        response = self.get(f"/api/v1/{path}", query)
        assert response.status_code == 200, response.content
        return response.json()

    def status(self, path):
        return self.get(f"/api/v1/{path}").status_code

    def send(self, path, body, key="key"):
        return self.post(
            f"/api/v1/{path}", body, "application/json", headers={"Idempotency-Key": key}
        )


@pytest.fixture
def caller(db, command):
    """`caller("--scope", "runs")` calls with a new token."""
    return lambda *options: Caller(command("create_token", "invoicing", *options).split()[-1])


@pytest.fixture
def api(caller):
    return caller("--scope=read", "--scope=readings", "--scope=runs", "--scope=audit")


@pytest.fixture
@replayed
def two_providers(office):
    """Each has June issued and corrected, July in draft, and May held."""
    office.take("contracts", contract("TOKYO"), contract("CHIBA", provider="jcom-chiba"))
    months = ("2023-05", JUNE, JULY)
    office.take("readings", *(reading(n, of=month) for n in ("TOKYO", "CHIBA") for month in months))
    office.bill_and_issue("2023-05", JUNE)
    office.lng_for_june(107_760)
    office.issue()
    office.bill(JULY)
    return office
