"""A real Redis: behind TLS, hung, and counting for many threads."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from celery import Celery
from celery.exceptions import OperationalError
from django.core.cache import caches
from redis.connection import Connection

from config.settings import environment
from foundation import outage
from foundation.background import dispatch
from integrations.operations.tokens import create_token
from samples.benchmark.servers import HOST, Redis, free_port, wait_until
from tests.services import certificate


def nothing():
    """A task that no worker takes."""


@pytest.fixture
def use_redis(settings, monkeypatch):
    """Points the cache at a URL as the settings would, and gives a task that is sent there."""

    def use(url):
        monkeypatch.setenv("YAKKAN_TRIED", url)
        settings.REDIS_URL = url = environment.redis_url("YAKKAN_TRIED")
        backend = {"BACKEND": "config.cache.ForgivingRedisCache", "LOCATION": url}
        settings.CACHES = {"default": backend | {"OPTIONS": {"socket_timeout": 2}}}
        app = Celery(broker=url, set_as_current=False)
        app.conf.broker_transport_options = settings.CELERY_BROKER_TRANSPORT_OPTIONS
        app.conf.task_publish_retry_policy = settings.CELERY_TASK_PUBLISH_RETRY_POLICY
        task = app.task(nothing, shared=False)
        monkeypatch.setattr("foundation.background.import_string", {"tried": task}.get)
        return task

    return use


@pytest.fixture
def redis(tmp_path, use_redis):
    server = Redis(tmp_path)
    server.task = use_redis(server.url)
    yield server
    wait_until(lambda: not outage.is_on())
    server.stop()


def test_rediss_needs_a_trusted_certificate_for_that_host(tmp_path, use_redis):
    def send(task):
        with task.app.connection_for_write() as line:  # a pool would reuse the last one's options
            task.apply_async(connection=line)

    (own, key), port = certificate(tmp_path), free_port()
    files = ("--tls-cert-file", own, "--tls-key-file", key)
    server = Redis(tmp_path, "--tls-port", port, "--tls-auth-clients", "no", *files)
    trusting = f"/0?ssl_ca_certs={own}"
    try:
        for url in (f"rediss://{HOST}:{port}/0", f"rediss://localhost:{port}{trusting}"):
            with pytest.raises(OperationalError, match="CERTIFICATE_VERIFY_FAILED"):
                send(use_redis(url))
            assert not outage.redis_answers()
        send(use_redis(f"rediss://{HOST}:{port}{trusting}"))
        caches["default"].set("kept", 1)
        assert (server.client.llen("celery"), server.client.get(":1:kept")) == (1, b"1")
    finally:
        server.stop()


@pytest.mark.parametrize("kept_in", ["files", "redis"])
def test_sixteen_threads_get_no_more_than_the_limit(request, kept_in):
    if kept_in == "redis":
        request.getfixturevalue("redis")
    with ThreadPoolExecutor(16) as pool:
        waits = list(pool.map(lambda _: caches["default"].admit("a", 100, 3600), range(400)))
    assert waits.count(0) == 100
    assert max(waits) <= 3600
    assert [caches["default"].admit("b", 1, 1)] == [0]
    assert wait_until(lambda: not caches["default"].admit("b", 1, 1))  # refusals do not count


@pytest.mark.parametrize("first", ["cache", "broker"])
@pytest.mark.slow
def test_only_the_first_call_waits_for_a_hung_redis(
    redis, db, client, settings, monkeypatch, django_capture_on_commit_callbacks, first
):
    settings.API_RATE = 2
    token, secret = create_token("invoicing")
    cache = caches["default"]
    spoken, send = [], Connection.send_packed_command

    def noting(*args, **kwargs):
        spoken.append(threading.current_thread())
        return send(*args, **kwargs)

    def nudge():
        with django_capture_on_commit_callbacks(execute=True):
            dispatch("tried")

    def call():
        return client.get("/api/v1/feed/", headers={"Authorization": f"Bearer {secret}"})

    with redis.process.frozen():
        nudge() if first == "broker" else cache.get("anything")
        monkeypatch.setattr(Connection, "send_packed_command", noting)
        cache.delete(f"requests-{token.pk}")
        nudge()
        assert [call().status_code for _ in range(3)] == [200, 200, 429]
        assert threading.current_thread() not in spoken

    wait_until(lambda: not outage.is_on())
    assert call().status_code == 200
    assert redis.client.llen(f":1:requests-{token.pk}") == 1
