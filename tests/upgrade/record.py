"""`python -m tests.upgrade.record release_1 4c79c43` has that commit write its databases anew.

It runs the folder's `history.py`, and saves each database with what the commit then said of it.
"""

import json
import subprocess
import sys
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from samples.benchmark.servers import Postgres
from tests.paths import ROOT
from tests.stacks import LocalStack

from . import databases


def record(folder, code, scratch, vendor, server):
    stack, token = LocalStack(scratch / vendor), scratch / "token"
    stack.program, stack.cwd = [sys.executable, str(code / "manage.py")], code
    stack.env |= databases.SETTINGS | {"RECORDING": str(folder), "TOKEN_FILE": str(token)}
    stack.data_dir.mkdir(parents=True)
    if vendor == "postgres":
        databases.use_postgres(stack, server, "released")
    stack.manage("migrate")
    databases.ask(stack, folder / "history.py")
    sql, stack.env["TOKEN"] = databases.dump(stack), token.read_text()
    said = databases.ask(stack, "outputs.py", "everything()") | {"token": stack.env["TOKEN"]}
    databases.write(folder / f"{vendor}.sql.xz", sql)
    databases.write(folder / f"{vendor}.json.xz", json.dumps(said, ensure_ascii=False))


def main(name, commit):
    with TemporaryDirectory() as scratch, closing(Postgres()) as server:
        (code := Path(scratch) / "code").mkdir()
        files = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", code], input=files, check=True)
        for vendor in ("sqlite", "postgres"):
            record(databases.HERE / name, code, Path(scratch), vendor, server)


if __name__ == "__main__":
    main(*sys.argv[1:])
