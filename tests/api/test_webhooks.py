import ssl
import threading
import time
from contextlib import suppress
from datetime import timedelta
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, HTTPServer
from ipaddress import ip_address

import pytest
import standardwebhooks
from django.utils import timezone

from audit.models import Event
from integrations import outbound
from integrations.models import Delivery, Webhook
from integrations.operations.webhooks import SECRETS_OVERLAP, WAITS, send_due
from integrations.outbound import is_public
from tabular.messages import Refused
from tariffs.models import Provider
from tests.office import JUNE, Office, reading
from tests.services import certificate


class Receiver(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        self.server.calls.append((self.path, dict(self.headers), body))
        self.send_response(self.server.status)
        self.send_header("Location", "/elsewhere")
        self.server.meanwhile(self)
        with suppress(OSError):
            self.end_headers()

    def log_message(self, *args):
        pass


@pytest.fixture
def receiver(settings):
    settings.WEBHOOKS_ALLOW_PRIVATE = True
    with HTTPServer(("127.0.0.1", 0), Receiver) as server:
        server.calls, server.status = [], 204
        server.meanwhile = lambda handler: None
        server.url = f"http://127.0.0.1:{server.server_port}/hook"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def add_webhook(admin_client, receiver):
    def add(**fields):
        form = {"name": "invoicing", "url": receiver.url, "is_active": "on"} | fields
        return admin_client.post("/admin/integrations/webhook/add/", form)

    return add


@pytest.fixture
def due(office, add_webhook):
    add_webhook()
    office.customers("A", "B")
    office.bill_and_issue()
    return office


def test_issuing_calls_a_webhook_with_a_signed_note_and_no_customer_data(
    committing_db, command, tmp_path, receiver, add_webhook
):
    add_webhook()
    office = Office(command, tmp_path).open("jcom-tokyo-home")
    office.customers("A", "B")
    office.bill_and_issue()
    send_due(timezone.now())

    [(path, headers, body)] = receiver.calls
    note = standardwebhooks.Webhook(Delivery.objects.get().secret).verify(body, headers)
    moved_at = office.bills()[-1]["issued_at"]
    assert note == {"type": "feed.moved", "timestamp": moved_at, "data": {"sequence": 2}}
    assert path == "/hook"


@pytest.mark.parametrize("status", [500, 307])
def test_a_failure_is_retried_later_under_the_same_id(due, receiver, admin_client, status):
    receiver.status, now = status, timezone.now()
    send_due(now)
    send_due(now + WAITS[0] / 2)
    assert len(receiver.calls) == 1
    assert f"It answered {status}" in admin_client.get("/admin/integrations/webhook/").text

    receiver.status = 200
    for hours in (1, 2):
        send_due(now + timedelta(hours=hours))
    first, second = (headers["webhook-id"] for _, headers, _ in receiver.calls)
    assert first == second
    assert (Delivery.objects.get().announced, Delivery.objects.get().error) == (2, None)


def test_a_receiver_that_is_down_is_tried_again(due, receiver):
    receiver.shutdown()
    receiver.server_close()
    send_due(timezone.now())
    delivery = Delivery.objects.get()
    assert (delivery.announced, delivery.attempts) == (0, 1)
    assert "could not be reached" in delivery.error["template"]


@pytest.mark.parametrize(
    ("header", "minutes"),
    [
        (lambda: "1200", 20),
        (lambda: formatdate(time.time() + 1200, usegmt=True), 20),
        (lambda: "9" * 30, 360),
        (lambda: "1", 0.5),
        (lambda: "soon", 0.5),
    ],
)
def test_retry_after_puts_the_next_call_off_but_not_for_ever(due, receiver, header, minutes):
    receiver.status, before = 429, timezone.now()
    receiver.meanwhile = lambda handler: handler.send_header("Retry-After", header())
    send_due(before)
    wait, slack = timedelta(minutes=minutes), timedelta(seconds=3)
    assert (
        before + wait - slack <= Delivery.objects.get().not_before <= timezone.now() + wait + slack
    )


def test_an_answer_that_trickles_in_is_cut_off_before_the_retry_is_due(due, receiver, monkeypatch):
    assert WAITS[0].total_seconds() > outbound.TIMEOUT_SECONDS >= 15
    monkeypatch.setattr(outbound, "TIMEOUT_SECONDS", 1)
    hung_up = threading.Event()

    def trickle(handler):
        handler.flush_headers()
        with suppress(OSError):
            for _ in range(1800):
                handler.wfile.write(b"x")
                time.sleep(0.05)
        hung_up.set()

    receiver.meanwhile = trickle
    send_due(timezone.now())
    assert "did not answer within" in Delivery.objects.get().error["template"]
    assert hung_up.wait(60)


def test_a_sender_that_thaws_leaves_what_another_has_done(due, monkeypatch):
    def overtaken(*args):
        monkeypatch.undo()
        send_due(timezone.now() + timedelta(hours=1))
        return outbound.Answer(503, 3600)

    monkeypatch.setattr(outbound, "post", overtaken)
    send_due(timezone.now())
    delivery = Delivery.objects.get()
    assert (delivery.announced, delivery.error) == (2, None)
    assert delivery.not_before <= timezone.now()


def test_after_a_rotation_both_secrets_verify_for_a_day(due, receiver, admin_client):
    old = Delivery.objects.get()
    form = {"action": "rotate", "_selected_action": old.pk}
    admin_client.post("/admin/integrations/webhook/", form)
    send_due(timezone.now())

    new = Delivery.objects.get()
    [(_, headers, body)] = receiver.calls
    assert new.secret != old.secret
    for secret in (old.secret, new.secret):
        assert standardwebhooks.Webhook(secret).verify(body, headers)["type"] == "feed.moved"
    assert new.secrets_at(timezone.now() + SECRETS_OVERLAP) == [new.secret]
    assert Event.objects.filter(kind="integrations.webhook", action="changed").count() == 1
    assert "delete_selected" not in admin_client.get("/admin/integrations/webhook/").text


def test_https_needs_a_trusted_certificate_for_that_host(settings, tmp_path, monkeypatch):
    settings.WEBHOOKS_ALLOW_PRIVATE = True
    files, context = certificate(tmp_path), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(*files)
    with HTTPServer(("127.0.0.1", 0), Receiver) as server:
        server.socket = context.wrap_socket(server.socket, server_side=True)
        server.calls, server.status, server.meanwhile = [], 204, lambda handler: None
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        url = f"https://127.0.0.1:{server.server_port}/"
        with pytest.raises(Refused, match="SSL"):
            outbound.post(url, b"{}", {})
        monkeypatch.setenv("SSL_CERT_FILE", str(files[0]))
        with pytest.raises(Refused):
            outbound.post(url.replace("127.0.0.1", "localhost"), b"{}", {})
        assert outbound.post(url, b"{}", {}).status == 204
        server.shutdown()
    assert len(server.calls) == 1


def test_a_receiver_that_is_gone_is_switched_off(due, receiver):
    receiver.status = 410
    send_due(timezone.now())
    assert not Webhook.objects.get().is_active


def test_a_providers_webhook_hears_only_of_its_own_entries(two_providers, add_webhook, receiver):
    add_webhook(provider=Provider.objects.get(code="jcom-chiba").pk)
    for number, calls in (("TOKYO", 0), ("CHIBA", 1)):
        two_providers.take("readings", reading(number, 250))
        two_providers.issue(JUNE)
        send_due(timezone.now())
        assert len(receiver.calls) == calls


def test_a_private_address_is_refused_when_entered_and_when_called(
    due, add_webhook, receiver, settings
):
    settings.WEBHOOKS_ALLOW_PRIVATE = False
    for host in ("127.0.0.1", "localhost", "2130706433"):
        assert (
            "is a private address" in add_webhook(url=receiver.url.replace("127.0.0.1", host)).text
        )
    assert "http or https" in add_webhook(url="hook").text
    send_due(timezone.now())
    assert receiver.calls == []
    assert "private address" in Delivery.objects.get().error["template"]


def test_addresses_are_sorted_into_public_and_private():
    private = ["10.0.0.1", "192.168.0.1", "100.64.0.1", "224.0.0.1", "::1", "fd00::1", "fe80::1"]
    wrapped = ["::ffff:127.0.0.1", "64:ff9b::7f00:1", "2002:7f00:1::"]
    assert not any(is_public(ip_address(each)) for each in private + wrapped)
    assert all(is_public(ip_address(each)) for each in ("1.2.3.4", "2400::1"))
