"""Prints one size's figures as JSON. `scratch` starts it, on a database made for it."""

import json
import os
import sys

import django
from django.db import connection

django.setup()

from .month import measure  # noqa: E402 - it imports models

if connection.settings_dict["NAME"] != os.environ.get("YAKKAN_QUEUE"):
    sys.exit("Run the `benchmark` command instead.")
json.dump(measure(int(sys.argv[1])), sys.stdout)
