import pytest
from django.contrib import admin
from django.test import Client


@pytest.mark.parametrize(
    "path", ["/admin/login/", "/admin/", "/nowhere/", "/static/yakkan/site.js"]
)
def test_every_answer_carries_a_strict_policy(client, db, path):
    policy = client.get(path)["Content-Security-Policy"]
    assert "script-src 'self'" in policy
    assert "frame-ancestors 'none'" in policy
    assert "unsafe" not in policy


@pytest.mark.slow
def test_every_list_and_form_works_under_the_policy(live_site, log_in, admin_user):
    page = log_in(live_site, admin_user)
    for model in admin.site._registry:
        page.goto(f"{live_site}/admin/{model._meta.app_label}/{model._meta.model_name}/")
        if (add := page.locator(".object-tools .addlink")).count():
            page.goto(live_site + add.first.evaluate("link => link.pathname"))
    assert page.faults == []

    page.evaluate("document.body.setAttribute('style', 'color: red')")
    page.reload()
    assert any("Content Security Policy" in fault for fault in page.faults)
    page.faults.clear()


def test_refusals_are_pages_of_the_site(client, staff):
    client.force_login(staff("viewer"))
    answers = {
        "There is no such page": (404, client.get("/nowhere/")),
        "Your role does not allow this": (403, client.get("/admin/auth/user/")),
        "That form has expired": (403, Client(enforce_csrf_checks=True).post("/admin/login/")),
        "could not be read": (400, client.get("/admin/", headers={"Host": "else.example"})),
    }
    for heading, (status, answer) in answers.items():
        assert answer.status_code == status
        assert heading in answer.text
        assert "yakkan/site.css" in answer.text


def test_the_menu_follows_the_work(admin_client):
    apps = [app["app_label"] for app in admin_client.get("/admin/").context["available_apps"]]
    assert (apps[0], apps[-2:]) == ("billing", ["audit", "auth"])
