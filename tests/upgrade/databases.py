"""Saving and restoring the database of a `LocalStack`, and asking its code what it holds."""

import json
import lzma
import re
import subprocess
from contextlib import closing
from pathlib import Path

from samples.benchmark.servers import program

HERE = Path(__file__).parent
# Small, so that a few contracts span several chunks.
SETTINGS = {"YAKKAN_CHUNK_SIZE": "25", "YAKKAN_API_RATE": "100000"}


def use_postgres(stack, server, name):
    server.execute(f"CREATE DATABASE {name}")
    stack.env["DATABASE_URL"] = server.url(name)


def dump(stack):
    if url := stack.env.get("DATABASE_URL"):
        words = [program("pg_dump"), "--no-owner", url]
        text = subprocess.run(words, check=True, capture_output=True, text=True).stdout
        # An older psql or server would refuse these lines.
        return re.sub(r"(?m)^(\\(un)?restrict |SET transaction_timeout).*\n", "", text)
    with closing(stack.connect()) as connection:
        return "\n".join(connection.iterdump())


def restore(stack, sql):
    if url := stack.env.get("DATABASE_URL"):
        words = [program("psql"), "-X", "-v", "ON_ERROR_STOP=1", url]
        subprocess.run(words, input=sql.encode(), check=True, stdout=subprocess.DEVNULL)
    else:
        stack.data_dir.mkdir(exist_ok=True)
        with closing(stack.connect()) as connection:
            connection.executescript(sql)


def ask(stack, script, expression="None"):
    """The value of an expression in the names of one of the scripts here."""
    code = f"import json, runpy; names = runpy.run_path({str(HERE / script)!r})\n"
    code += f"print(json.dumps(eval({expression!r}, names)))"
    return json.loads(stack.manage("shell", "--no-imports", "--command", code).stdout)


def write(path, text):
    path.write_bytes(lzma.compress(text.encode(), preset=9))


def read(path):
    return lzma.decompress(path.read_bytes()).decode()
