"""Schemathesis, against the API's own schema."""

from contextlib import contextmanager

import pytest
import schemathesis
from django.core import signals
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from tests.api.test_writing_through_the_api import ENQUIRY
from tests.office import JUNE, charge, reading

CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]


@contextmanager
def keeping_the_connection():
    for signal in (signals.request_started, signals.request_finished):
        signal.disconnect(close_old_connections)
    yield
    for signal in (signals.request_started, signals.request_finished):
        signal.connect(close_old_connections)


@pytest.fixture
def schema(two_providers, api, settings):
    settings.API_RATE = 10**6
    loaded = schemathesis.openapi.from_dict(api.read("schema/"))
    loaded.app = get_wsgi_application()
    return loaded


@keeping_the_connection()
def call(case, api):
    return case.call_and_validate(headers={"Authorization": f"Bearer {api.token}"}, checks=CHECKS)


def test_the_schema_is_valid_and_has_no_guesses(command, tmp_path):
    command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    assert "read_feed" in (tmp_path / "schema.yaml").read_text()


def test_every_route_answers_as_the_schema_says_with_real_data(schema, api, two_providers):
    keys = {
        "number": two_providers.bills()[0]["number"],
        "code": "jcom-tokyo-home",
        "key": "tax",
        "id": api.read("runs/")["results"][0]["id"],
    }
    requests = {
        "quote": {"body": ENQUIRY},
        "start_run": {"body": {"month": JUNE}},
        "send_readings": {
            "body": {"readings": [reading("TOKYO")]},
            "headers": {"Idempotency-Key": "k"},
        },
        "send_charges": {
            "body": {"charges": [charge(contract="TOKYO")]},
            "headers": {"Idempotency-Key": "c"},
        },
        "list_unit_prices": {"query": {"from": "2023-05", "to": JUNE}},
    }
    for result in schema.get_all_operations():
        operation = result.ok()
        path = {name: value for name, value in keys.items() if f"{{{name}}}" in operation.path}
        request = requests.get(operation.definition.raw["operationId"], {})
        answer = call(operation.Case(path_parameters=path, **request), api)
        assert answer.status_code in (200, 202), answer.text
        assert answer.json().get("results") != []


@pytest.mark.parametrize("mode", schemathesis.GenerationMode)
@pytest.mark.slow
def test_generated_requests_find_no_server_error_or_mismatch(schema, api, mode):
    statuses = set()
    for result in schema.get_all_operations():

        @settings(max_examples=10, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
        @given(result.ok().as_strategy(generation_mode=mode))
        def try_it(case):
            statuses.add(call(case, api).status_code)

        try_it()
    assert statuses >= {400, 404}
