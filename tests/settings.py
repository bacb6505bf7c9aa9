"""The real settings, kept away from the developer's data folder, broker and options."""

import atexit
import os
import shutil
import tempfile

for _name in [name for name in os.environ if name.startswith("YAKKAN_") or name == "REDIS_URL"]:
    del os.environ[_name]
os.environ["YAKKAN_DATA_DIR"] = _folder = tempfile.mkdtemp(prefix="yakkan-tests-")
os.environ["YAKKAN_FROZEN_SECONDS"] = "0"  # a pulse would keep the database from being dropped
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or each process that a test starts compiles all
atexit.register(shutil.rmtree, _folder, ignore_errors=True)

from config.settings import *  # noqa: E402, F403
from config.settings import DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # or every test client would index the static files

if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, as in real use: threads cannot safely share a database in memory.
    DATABASES["default"]["TEST"] = {"NAME": f"{_folder}/test.sqlite3"}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
