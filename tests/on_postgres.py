"""`python -m tests.on_postgres ARGS` runs pytest with a throwaway PostgreSQL as its database."""

import os
import subprocess
import sys
from contextlib import closing

from samples.benchmark.servers import Postgres

if __name__ == "__main__":
    with closing(Postgres()) as server:
        environment = os.environ | {"DATABASE_URL": server.url()}
        sys.exit(subprocess.call([sys.executable, "-m", "pytest", *sys.argv[1:]], env=environment))
