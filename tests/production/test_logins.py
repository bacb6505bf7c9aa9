from base64 import b32decode
from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.contrib import admin
from django.contrib.auth.models import Group, User
from django.core.management import CommandError
from django.db.models import F
from django.test import Client
from django.urls import NoReverseMatch, reverse
from django_otp.oath import totp
from django_otp.plugins.otp_totp.models import TOTPDevice

from audit.models import Event

LOGIN, HOME, SECOND_FACTOR = "/admin/login/", "/admin/", "/admin/second-factor/"
USERS = "/admin/auth/user/"
STRONG = "kilowatt-hours-by-the-yen"


@pytest.fixture
def editor(staff, settings):
    settings.OTP_TOTP_THROTTLE_FACTOR = 0  # or a test would wait after a wrong code
    return staff("editor")


@pytest.fixture
def device(editor):
    return TOTPDevice.objects.create(user=editor)


def code_of(key, steps_ahead=0):
    return f"{totp(key, drift=steps_ahead):06}"


def attempt(client, password="password", code="", name="editor", **meta):
    return client.post(LOGIN, {"username": name, "password": password, "code": code}, **meta)


def is_in(client):
    return client.get(HOME).status_code == 200


def lock_out(client):
    return [attempt(client, "guess", REMOTE_ADDR=f"127.0.0.{n}").status_code for n in range(1, 6)]


def changes(event):
    return {each["field"]: (each["old"], each["new"]) for each in event.changes}


def test_five_wrong_passwords_lock_the_name_from_every_address(client, editor, staff):
    assert lock_out(client) == [200, 200, 200, 200, 429]
    refusal = attempt(client)
    assert (refusal.status_code, refusal["Retry-After"]) == (429, "900")
    assert "15 minutes" in refusal.text
    assert not is_in(client)

    attempt(client, name=staff("viewer").username)
    assert is_in(client)


def test_the_lock_ends_by_itself(client, editor):
    lock_out(client)
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=16))
    attempt(client)
    assert is_in(client)


def test_a_good_login_forgets_earlier_slips(client, editor):
    for _ in range(2):
        assert {attempt(client, "slip").status_code for _ in range(4)} == {200}
        assert attempt(client).url == HOME
        client.logout()


def test_a_failed_login_stores_neither_password_nor_code(client, editor):
    attempt(client, "nearly-right", "987654")
    stored = AccessAttempt.objects.get().post_data
    assert "nearly-right" not in stored
    assert "987654" not in stored


def test_an_administrator_lets_a_user_back_in(client, admin_client, editor, device):
    lock_out(client)
    for action in ("unlock", "remove_second_factor"):
        admin_client.post(USERS, {"action": action, "_selected_action": editor.pk})
    attempt(client)
    assert is_in(client)
    event = Event.objects.get(kind="auth.user")
    assert (event.actor, changes(event)) == ("admin", {"two-step verification": ("True", "False")})


def test_an_operator_lets_a_user_back_in(client, command, device):
    lock_out(client)
    command("reset_login", "editor")
    attempt(client)
    assert is_in(client)
    with pytest.raises(CommandError, match="no user named edtior"):
        command("reset_login", "edtior")


def test_a_script_can_still_check_a_password(client, editor):
    assert client.login(username="editor", password="password")


@pytest.mark.slow
def test_a_user_turns_the_second_factor_on_and_off_in_a_browser(live_site, log_in, editor):
    page = log_in(live_site, editor)
    page.click("#user-tools >> text=Two-step verification")
    key = b32decode(page.inner_text("#key").replace(" ", ""))
    page.fill("[name=code]", code_of(key))
    page.click("text=Turn on")
    assert "Two-step verification is on." in page.inner_text(".messagelist")

    page.goto(live_site + SECOND_FACTOR)
    page.fill("[name=code]", code_of(key, 1))
    page.click("button:text('Turn off')")
    assert "Two-step verification is off." in page.inner_text(".messagelist")
    assert not TOTPDevice.objects.exists()


def test_a_wrong_code_turns_nothing_on_or_off(client, editor):
    client.force_login(editor)
    key = b32decode(client.get(SECOND_FACTOR).context["key"].replace(" ", ""))
    assert "That code is wrong" in client.post(SECOND_FACTOR, {"code": code_of(key, 9)}).text
    assert "six digits" in client.post(SECOND_FACTOR, {"code": "abc"}).text
    assert not TOTPDevice.objects.exists()

    used = code_of(key)
    client.post(SECOND_FACTOR, {"code": used})
    assert "has been used" in client.post(SECOND_FACTOR, {"code": used}).text
    assert TOTPDevice.objects.count() == 1


def test_an_enrolled_user_needs_the_password_and_a_fresh_code(client, device):
    code = code_of(device.bin_key)
    assert "with the code from" in attempt(client).text
    assert "That code is wrong" in attempt(client, code=code_of(device.bin_key, 9)).text
    assert "correct username and password" in attempt(client, "guess", code).text
    assert not is_in(client)

    full_width = "".join(chr(ord(digit) + 0xFEE0) for digit in code)
    attempt(client, code=f"{full_width[:3]} {full_width[3:]}")
    assert is_in(client)
    assert "has been used" in attempt(Client(), code=code).text


def test_guessing_codes_locks_the_name_too(client, device):
    wrong = code_of(device.bin_key, 9)
    assert [attempt(client, code=wrong).status_code for _ in range(5)][-2:] == [200, 429]
    assert attempt(client, code=code_of(device.bin_key)).status_code == 429


def test_enrolling_ends_sessions_that_showed_no_code(client, editor):
    attempt(client)
    assert is_in(client)
    TOTPDevice.objects.create(user=editor)
    assert client.get(HOME).url.startswith(LOGIN)


def test_when_it_is_required_every_page_waits_for_enrolment(admin_client, settings):
    settings.REQUIRE_SECOND_FACTOR = True
    pages = {HOME, "/admin/password_change/", "/admin/autocomplete/", "/api/v1/docs/"}
    for model in admin.site._registry:
        prefix = f"/admin/{model._meta.app_label}/{model._meta.model_name}/"
        pages |= {prefix, f"{prefix}add/", f"{prefix}1/change/"}
    assert {admin_client.get(page).url for page in pages} == {SECOND_FACTOR}
    assert admin_client.post(f"{USERS}add/").url == SECOND_FACTOR

    key = b32decode(admin_client.get(SECOND_FACTOR).context["key"].replace(" ", ""))
    admin_client.post(SECOND_FACTOR, {"code": code_of(key)})
    assert is_in(admin_client)


def test_no_page_shows_another_users_key():
    with pytest.raises(NoReverseMatch):
        reverse("admin:otp_totp_totpdevice_changelist")


def add_user(admin_client, password):
    role = Group.objects.get(name="approver").pk
    form = {"username": "new", "password1": password, "password2": password, "groups": role}
    return admin_client.post(f"{USERS}add/", form)


def test_a_weak_password_is_refused(admin_client):
    assert "at least 12 characters" in add_user(admin_client, "yakkan2026").text
    assert not User.objects.filter(username="new").exists()


def test_a_users_life_is_in_the_audit_trail(admin_client, client):
    add_user(admin_client, STRONG)
    attempt(client, STRONG, name="new")
    assert is_in(client)

    page = f"{USERS}{User.objects.get(username='new').pk}"
    role = Group.objects.get(name="editor").pk
    form = {"username": "new", "is_active": "on", "is_staff": "on", "groups": role}
    admin_client.post(f"{page}/change/", form)
    passwords = {"password1": STRONG * 2, "password2": STRONG * 2, "usable_password": "true"}
    admin_client.post(f"{page}/password/", passwords)
    admin_client.post(f"{page}/delete/", {"post": "yes"})

    events = Event.objects.filter(kind="auth.user").order_by("id")
    created, changed, reset, deleted = map(changes, events)
    assert [each.action for each in events] == ["created", "changed", "changed", "deleted"]
    assert created["groups"] == (None, "approver")
    assert changed == {"groups": ("approver", "editor")}
    assert reset == {"password": ("********", "********")}
    assert deleted["username"] == ("new", None)
    assert "password" not in created | deleted
    for event in events:
        assert admin_client.get(f"/admin/audit/event/{event.pk}/change/").status_code == 200


def test_taking_permissions_from_a_role_is_in_the_audit_trail(admin_client):
    role = Group.objects.get(name="viewer")
    kept = role.permissions.get(codename="view_contract")
    form = {"name": "viewer", "permissions": kept.pk}
    admin_client.post(f"/admin/auth/group/{role.pk}/change/", form)
    old, new = changes(Event.objects.get(kind="auth.group"))["permissions"]
    assert "view_revision" in old
    assert new == "view_contract"
