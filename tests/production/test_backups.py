"""The manual's own commands, from a backup to a system that goes on billing."""

import os
import re
import shutil
import sqlite3
import subprocess
from pathlib import Path

import psycopg
import pytest

from samples.benchmark.servers import program
from tests.first_month import MONTH, bill_a_month, correct_a_bill
from tests.paths import ROOT

pytestmark = pytest.mark.slow

FORBIDDEN = {
    "UPDATE billing_bill SET total = 0": "An issued bill cannot change",
    "DELETE FROM billing_feedentry": "The feed is append-only",
    "UPDATE tariffs_revision SET reason = ''": "A published revision cannot change",
    "DELETE FROM audit_event": "append-only",
}


def follow_the_manual(stack, heading, tool):
    manual = (ROOT / "docs/operations.md").read_text(encoding="utf-8")
    (commands,) = re.findall(rf"(?s)```sh\n# {heading}\n(.*?)```", manual)
    path = f"{Path(program(tool)).parent}{os.pathsep}{stack.env['PATH']}"
    subprocess.run(
        ["sh", "-ec", commands], cwd=stack.folder, env=stack.env | {"PATH": path}, check=True
    )


def assert_restored(stack, exported):
    said = stack.manage_all(("verify_bills",), ("export_bills", MONTH))
    assert said == f"2 issued bills recomputed, 0 differ\n{exported}"
    for statement, refusal in FORBIDDEN.items():
        with pytest.raises((psycopg.IntegrityError, sqlite3.IntegrityError), match=refusal):
            stack.sql(statement)


def test_postgresql_is_restored_and_the_feed_goes_on(stack):
    del stack.env["REDIS_URL"]  # so that no worker is needed
    bill_a_month(stack)
    exported = stack.manage("export_bills", MONTH).stdout
    follow_the_manual(stack, "Back up PostgreSQL", "pg_dump")

    stack.postgres.execute(f"DROP DATABASE {stack.database} WITH (FORCE)")
    stack.postgres.execute(f"CREATE DATABASE {stack.database}")
    follow_the_manual(stack, "Restore PostgreSQL", "pg_restore")
    assert_restored(stack, exported)

    correct_a_bill(stack)
    feed = stack.sql("SELECT sequence, type FROM billing_feedentry ORDER BY sequence")
    assert feed == [(1, "bill"), (2, "bill"), (3, "correction")]


def test_sqlite_is_restored(local_stack):
    program("sqlite3")
    bill_a_month(local_stack)
    exported = local_stack.manage("export_bills", MONTH).stdout
    follow_the_manual(local_stack, "Back up SQLite", "sqlite3")

    shutil.rmtree(local_stack.data_dir)
    follow_the_manual(local_stack, "Restore SQLite", "sqlite3")
    assert_restored(local_stack, exported)
