"""All that an installation says through its commands and API. It runs in any release's shell."""

import csv
import io
import json
import os

from django.contrib.auth.models import User
from django.core.management import call_command
from django.test import Client

from integrations.models import Delivery

client = Client(headers={"Authorization": f"Bearer {os.environ['TOKEN']}", "Host": "localhost"})


def command(*words):
    call_command(*words, stdout=(out := io.StringIO()), stderr=io.StringIO())
    return out.getvalue()


def json_lines(*words):
    return [json.loads(line) for line in command(*words).splitlines()]


def get(route):
    answer = client.get(route if "://" in route else f"/api/v1/{route}")
    assert answer.status_code == 200, (route, answer.content)
    return answer.json()


def listed(route):
    rows = []
    while route and (page := get(route))["results"]:
        rows += page["results"]
        route = page["next"]
    return rows


def accounts():
    bills = listed("bills/?limit=1000")
    months = sorted({each["month"] for each in bills})
    return {
        "feed": listed("feed/?limit=1000"),
        "bills": bills,
        "holds": listed("holds/?limit=1000"),
        "audit": listed("audit-events/?limit=1000"),
        "runs": listed("runs/?limit=1000"),
        "verify": command("verify_bills"),
        "jsonl": {m: json_lines("export_bills", m, "--format", "jsonl") for m in months},
        "csv": {m: list(csv.DictReader(io.StringIO(command("export_bills", m)))) for m in months},
        "versions": {
            each["number"]: get(f"bills/{each['number']}/versions/")
            for each in bills
            if each["version"] > 1
        },
    }


def tariffs():
    found = listed("tariffs/")
    return {
        "tariffs": found,
        "dumps": {e["code"]: command("dump_tariffs", e["code"], "--drafts") for e in found},
        "in_force": {
            f"{each['code']} {day}": get(f"tariffs/{each['code']}/revision/?on={day}")
            for each in found
            for day in ("2023-12-01", "2025-12-01")
        },
        "unit_prices": json_lines("unit_prices", "2023-03", "2023-08", "--json"),
    }


def access():
    """No command or route shows these."""
    return {
        "users": {
            each.username: [each.password, *sorted(each.groups.values_list("name", flat=True))]
            for each in User.objects.all()
        },
        "webhooks": [
            [each.webhook.name, each.webhook.url, each.secret, each.announced]
            for each in Delivery.objects.all()
        ],
    }


def everything():
    return accounts() | tariffs() | access()
