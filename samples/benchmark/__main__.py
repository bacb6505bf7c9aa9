"""Prints one trial's figures as JSON. `scratch` starts it, on a database made for it."""

import json
import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import django
from django.db import connection

django.setup()

from .half_hours import HalfHours  # noqa: E402 - these import models
from .letters import Letters  # noqa: E402
from .month import Month  # noqa: E402
from .trial import Trial  # noqa: E402
from .year import Year  # noqa: E402

TRIALS: dict[str, type[Trial]] = {
    "month": Month,
    "year": Year,
    "half-hours": HalfHours,
    "letters": Letters,
}

if connection.settings_dict["NAME"] != os.environ.get("YAKKAN_QUEUE"):
    sys.exit("Run the `benchmark` command instead.")
with TemporaryDirectory() as folder:
    json.dump(TRIALS[sys.argv[1]](int(sys.argv[2]), Path(folder)).measure(), sys.stdout)
