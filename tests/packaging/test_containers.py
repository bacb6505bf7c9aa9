import json
import subprocess

import pytest

from samples.benchmark.servers import HOST, free_port
from tests.first_month import MONTH, bill_a_month
from tests.packaging.containers import FINAL_STAGE, SERVICES, command_of, instructions
from tests.stacks import answers


@pytest.mark.packaging
def test_the_containers_commands_bill_a_month(from_wheel, stack):
    ours = {name: stack.env[name] for name in ("DATABASE_URL", "REDIS_URL", "YAKKAN_DATA_DIR")}
    stack.env, stack.program, stack.cwd = from_wheel | ours, ["yakkan"], stack.folder
    stack.sql("DROP SCHEMA public CASCADE; CREATE SCHEMA public")
    port = free_port()

    def on_loopback(words):
        return [word.replace("0.0.0.0", HOST).replace("8000", str(port)) for word in words]

    def start(service):
        return stack.start(on_loopback(command_of(service)))

    def is_healthy():
        probe = on_loopback(SERVICES["web"]["healthcheck"]["test"][1:])
        direct = stack.env | {"no_proxy": HOST}
        return subprocess.run(probe, env=direct, capture_output=True).returncode == 0

    migrate = start("migrate")
    assert migrate.popen.wait(120) == 0, migrate.log()
    assert not is_healthy()
    web, worker, beat = map(start, ("web", "worker", "beat"))
    web.wait_for(lambda: answers(f"http://{HOST}:{port}"))
    assert is_healthy()

    bill_a_month(stack)
    bills = stack.manage("export_bills", MONTH, "--format", "jsonl").stdout.splitlines()
    assert [json.loads(bill)["status"] for bill in bills] == ["issued", "issued"]
    beat.wait_for(lambda: "billing.tasks.sweep" in beat.log())
    assert [each.stop() for each in (beat, worker, web)] == [0, 0, 0]


def test_the_image_does_not_run_as_root():
    assert instructions("USER", FINAL_STAGE) == ["yakkan"]


def test_compose_asks_for_its_password_and_publishes_only_the_site_on_loopback():
    assert SERVICES["postgres"]["environment"]["POSTGRES_PASSWORD"].startswith(
        "${POSTGRES_PASSWORD:?"
    )
    ports = [port for service in SERVICES.values() for port in service.get("ports", [])]
    assert ports == ["127.0.0.1:8000:8000"]
