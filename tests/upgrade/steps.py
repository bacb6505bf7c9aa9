"""What staff do after `migrate`. It runs in today's shell, in one process to spare the starting."""

from django.contrib import admin
from django.contrib.auth.models import User
from django.test import Client
from django.urls import reverse

from billing.models import Bill, Run
from tests.upgrade.outputs import command, everything, json_lines, listed


def exceptions():
    return {"exceptions": json_lines("list_exceptions", "--json", "--until", "2023-09-01")}


def failing_pages():
    """Every list, each odd bill's pages, and what a group that was made by hand could see."""
    lists = [(each._meta.app_label, each._meta.model_name) for each in admin.site._registry]
    odd = Bill.objects.filter(version__gt=1) | Bill.objects.flagged()
    urls = {
        "admin": [
            reverse("admin:index"),
            *(reverse(f"admin:{app}_{model}_changelist") for app, model in lists),
            *(
                reverse(f"admin:billing_bill_{page}", args=[each.pk])
                for each in odd
                for page in ("change", "statement")
            ),
            *(
                reverse("admin:billing_run_change", args=[each.pk])
                for each in {run.kind: run for run in Run.objects.order_by("-pk")}.values()
            ),
        ],
        "clerk": [reverse(f"admin:billing_{e}_changelist") for e in ("bill", "billingexception")],
    }
    for name, own in urls.items():
        client = Client(headers={"Host": "localhost"}, raise_request_exception=False)
        client.force_login(User.objects.get(username=name))
        yield from (url for url in own if client.get(url, follow=True).status_code != 200)


def go_on_working():
    said = {"migrated": everything() | exceptions(), "pages": list(failing_pages())}
    months = sorted(said["migrated"]["jsonl"])
    for month in months:
        command("run_billing", month)
    said["run"] = exceptions() | {name: listed(f"{name}/?limit=1000") for name in ("bills", "runs")}
    said["run"]["unfinished"] = Run.objects.exclude(state="done").count()
    for month in ("2023-06", "2023-07", "2023-08"):
        command("issue_bills", month)
    routes = {"feed": "feed", "bills": "bills", "audit": "audit-events"}
    said["issued"] = {name: listed(f"{route}/?limit=1000") for name, route in routes.items()}
    said["issued"]["verify"] = command("verify_bills")
    said["issued"]["totals"] = {
        month: json_lines("summarize_month", month, "--format", "json")[0] for month in months
    }
    return said
