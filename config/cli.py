"""The `yakkan` command, which is also manage.py."""

import codecs
import os
import sys
from importlib import import_module
from io import TextIOWrapper

from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line
from django.db import Error

from .health import ADVICE, OK, UNMIGRATED, database_state


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, TextIOWrapper) and codecs.lookup(stream.encoding).name == "ascii":
            stream.reconfigure(encoding="utf-8")  # the C locale, which could print no Japanese
    try:
        # Django would hold a bad setting back, and report an unknown command instead.
        import_module(os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings"))
        execute_from_command_line(sys.argv)
    except ImproperlyConfigured as error:
        sys.exit(str(error))
    except Error as error:
        state = database_state()
        if state == OK or (state == UNMIGRATED and "migrate" in sys.argv):
            raise
        cause = str(error).strip().partition("\n")[0]
        sys.exit(f"{ADVICE[state]}\n({cause})")
    except KeyboardInterrupt:
        sys.exit(130)
