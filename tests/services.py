"""What only the tests put in front of a server."""

import shutil
import subprocess
import tempfile
from pathlib import Path

from samples.benchmark.servers import HOST, Process, free_port, program, unprivileged_in

POOL_MODES = ("session", "transaction", "statement")


def certificate(folder):
    """A self-signed one for `HOST` alone, and its key."""
    files = folder / "certificate.pem", folder / "key.pem"
    words = [program("openssl"), "req", "-x509", "-nodes", "-subj", "/CN=tests"]
    words += ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256"]
    words += ["-addext", f"subjectAltName=IP:{HOST}", "-out", files[0], "-keyout", files[1]]
    subprocess.run(words, check=True, capture_output=True)
    return files


class PgBouncer:
    """In front of one database, under the name of each pool mode: `url("session")`."""

    def __init__(self, postgres, database):
        self.port = free_port()
        self.folder = Path(tempfile.mkdtemp(prefix="yakkan-pgbouncer-"))
        target = f"host={HOST} port={postgres.port} dbname={database} user=yakkan"
        (self.folder / "ini").write_text(
            "[databases]\n"
            + "".join(f"{mode} = {target} pool_mode={mode}\n" for mode in POOL_MODES)
            + f"[pgbouncer]\nlisten_addr = {HOST}\nlisten_port = {self.port}\n"
            "unix_socket_dir =\nauth_type = any\n"
        )
        options = unprivileged_in(self.folder)
        self.process = Process([program("pgbouncer"), "ini"], self.folder / "log", **options)
        self.process.wait_for(lambda: "process up" in self.process.log())

    def url(self, mode):
        return f"postgres://yakkan@{HOST}:{self.port}/{mode}"

    def close(self):
        self.process.kill()
        shutil.rmtree(self.folder)
