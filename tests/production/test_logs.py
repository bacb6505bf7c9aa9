import json
import logging
import sys
import uuid

import pytest
from celery.app.trace import LOG_SUCCESS
from django.db import IntegrityError, transaction

from config.logs import JsonFormatter, PlainFormatter
from tests.stacks import fetch

NAME, ROMAN_NAME, POINT = "見本 太郎", "Mihon", "0300111234567890123456"
TOKEN = "Zm9yLXRlc3RzLW9ubHk_bm90LWEtcmVhbC10b2tlbg"
PRIVATE = ("見本", "\\u898b", ROMAN_NAME, POINT, TOKEN)


def written(logger, text, *args, formatter=JsonFormatter):
    record = logging.LogRecord(logger, logging.ERROR, "", 1, text, args, sys.exc_info())
    line = formatter().format(record)
    assert not [secret for secret in PRIVATE if secret in line], line
    return line


@pytest.mark.parametrize(
    ("logger", "text", "args", "expected"),
    [
        ("django.request", "%s: %s", ("Error", f"/c/{ROMAN_NAME}/"), "[hidden]: [hidden]"),
        ("library", "%d rows of %r", (7, {"name": ROMAN_NAME}), "7 rows of [hidden]"),
        ("billing.tasks", "Run %d: %s", (7, ValueError(ROMAN_NAME)), "Run 7: ValueError"),
        ("billing.tasks", "%s waits", ("billing.tasks.sweep",), "billing.tasks.sweep waits"),
        ("billing.tasks", "At %s, %s", (POINT, NAME), "At [hidden], [hidden] [hidden]"),
        ("library", f"Bad line: 'GET /{ROMAN_NAME}'", (), "Bad line: [hidden]"),
        ("library", f"GET /bills/?q={ROMAN_NAME} failed", (), "GET /bills/?[hidden] failed"),
        ("library", f"Sent {TOKEN}", (), "Sent [hidden]"),
        ("library", f"At redis://:{ROMAN_NAME}@host/0", (), "At redis://[hidden]@host/0"),
        ("library", "Too few: %s %s", (ROMAN_NAME,), "Too few: %s %s"),
        ("library", KeyError(ROMAN_NAME), (), "KeyError"),
    ],
)
def test_a_line_keeps_its_wording_and_numbers_only(logger, text, args, expected):
    message = json.loads(written(logger, text, *args))["message"]
    assert message == expected


def test_a_failed_task_is_named_but_its_arguments_are_not():
    task = {"name": "imports.tasks.run", "id": str(uuid.uuid4()), "exc": f"KeyError({ROMAN_NAME})"}
    line = json.loads(written("celery.app.trace", "Task %(name)s[%(id)s]: %(exc)s", task))
    assert line["message"] == f"Task imports.tasks.run[{task['id']}]: [hidden]"


def test_a_tasks_duration_can_be_read():
    task = {"name": "billing.tasks.work", "id": "1", "runtime": 0.012345678901234567}
    line = json.loads(written("celery.app.trace", LOG_SUCCESS, task | {"return_value": ROMAN_NAME}))
    assert line["message"] == "Task billing.tasks.work[1] succeeded in 0.012s: [hidden]"


def test_a_database_error_shows_its_kind_and_place_but_not_its_row(django_user_model):
    django_user_model.objects.create(username=ROMAN_NAME)
    try:
        with transaction.atomic():
            django_user_model.objects.create(username=ROMAN_NAME)
    except IntegrityError:
        error, cause = json.loads(written("billing.tasks", "Failed"))["errors"]
        plain = written("billing.tasks", "Failed", formatter=PlainFormatter)
    assert error["type"] == "django.db.utils.IntegrityError"
    assert error["stack"][0].startswith(f"{__name__}:")
    assert cause["sqlstate"] in ("23505", "SQLITE_CONSTRAINT_UNIQUE")
    assert plain.startswith("Error: Failed\n  django.db.utils.IntegrityError at ")


@pytest.mark.slow
def test_the_server_logs_json_without_what_was_asked_for(local_stack):
    url = local_stack.serve()
    secrets = {"params": {"q": f"{NAME} {ROMAN_NAME}"}, "headers": {"Authorization": TOKEN}}
    login = fetch(f"{url}/admin/login/", **secrets)
    assert fetch(f"{url}/{ROMAN_NAME}/{POINT}/", **secrets).status_code == 404
    assert fetch(f"{url}/admin/{ROMAN_NAME}/", "POST", **secrets).status_code == 403
    assert fetch(url, headers={"Host": f"{ROMAN_NAME}.invalid"}).status_code == 400
    local_stack.sql("DROP TABLE axes_accessattempt")
    csrf = {"csrftoken": login.cookies["csrftoken"]}
    form = {"username": ROMAN_NAME, "password": TOKEN, "csrfmiddlewaretoken": csrf["csrftoken"]}
    broken = fetch(f"{url}/admin/login/", "POST", data=form, cookies=csrf, **secrets)
    assert local_stack.server.stop() == 0

    announcement, *log = local_stack.server.log().splitlines()
    assert announcement == f"Yakkan is at {url}/"
    assert not [line for line in log if any(secret in line for secret in PRIVATE)]
    lines = [json.loads(line) for line in log]
    assert {"view": "admin:login", "message": "GET 200"}.items() <= lines[0].items()
    failure, request = (each for each in lines if each.get("request_id", "?") in broken.text)
    assert failure["errors"][0]["type"] == "django.db.utils.OperationalError"
    assert (request["status"], request["request_id"]) == (500, broken.headers["X-Request-ID"])
