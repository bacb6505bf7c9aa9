"""The commands in the Dockerfile and compose.yaml, so that they can be run without Docker."""

import json
import re

import yaml

from tests.paths import ROOT

BUILD_STAGE, FINAL_STAGE = re.split(r"(?m)^FROM .*", (ROOT / "Dockerfile").read_text())[1:]
SERVICES = yaml.safe_load((ROOT / "compose.yaml").read_text())["services"]
IGNORE_RULES = re.findall(r"(?m)^[^#\n].*", (ROOT / ".dockerignore").read_text())
COPIED = {rule[1:] for rule in IGNORE_RULES if rule.startswith("!")}


def instructions(name, stage):
    return re.findall(rf"(?m)^{name} (.*)", stage)


def build_commands():
    return [each for each in instructions("RUN", BUILD_STAGE) if each.startswith("pip ")]


def command_of(service):
    (default,) = instructions("CMD", FINAL_STAGE)
    return SERVICES[service].get("command") or json.loads(default)
