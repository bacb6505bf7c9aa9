"""pyproject.toml names what the source uses, and requirements/ pins that and no more."""

import ast
import subprocess
import sys
import tomllib
from importlib import metadata

from django.conf import settings
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.paths import ROOT
from tests.stacks import clean_environment

PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())
PACKAGES = PYPROJECT["tool"]["importlinter"]["root_packages"]
NEEDED = [Requirement(each) for each in PYPROJECT["project"]["dependencies"]]
FOR_DEVELOPMENT = [
    Requirement(each) for each in PYPROJECT["project"]["optional-dependencies"]["dev"]
]
FROM_AN_EXTRA = {"drf-spectacular-sidecar"}
IF_INSTALLED = {"nrel-pysam"}  # the benchmark's yardstick
FOR_THE_OLDEST_PYTHON = {"async-timeout"}  # redis needs it before 3.11.3
SLOW_TO_LOAD = {
    *("numpy", "openpyxl", "holidays", "segno", "fontTools"),
    *("docx", "lxml", "pdfminer", "pdfplumber", "PIL", "reportlab"),
}


def names_of(requirements):
    return {canonicalize_name(each.name) for each in requirements}


def imported_by(*packages):
    for path in (path for package in packages for path in (ROOT / package).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield node.module


def distributions_of(modules):
    owners = metadata.packages_distributions()
    tops = {module.partition(".")[0] for module in modules}
    foreign = tops - sys.stdlib_module_names - {*PACKAGES, "tests"}
    return {canonicalize_name(owners[top][0]) for top in foreign}


def pins(file):
    lines = (ROOT / "requirements" / file).read_text().splitlines()
    return dict(line.split("==") for line in lines if not line.startswith("#"))


def with_all_they_need(requirements):
    found, waiting = set(), list(requirements)
    while waiting:
        if (requirement := waiting.pop()) in found:
            continue
        found.add(requirement)
        extras = [{"extra": extra} for extra in ("", *requirement.extras)]
        for needed in map(Requirement, metadata.requires(requirement.name) or ()):
            if not needed.marker or any(map(needed.marker.evaluate, extras)):
                waiting.append(needed)
    return found


def test_the_dependencies_are_what_the_source_uses():
    used = distributions_of(
        [*imported_by(*PACKAGES), *settings.INSTALLED_APPS, *settings.MIDDLEWARE]
    )
    assert names_of(NEEDED) == used - FROM_AN_EXTRA - IF_INSTALLED


def test_what_the_tests_import_is_declared():
    assert distributions_of(imported_by("tests")) - names_of(NEEDED + FOR_DEVELOPMENT) == set()


def test_the_pins_meet_every_requirement():
    base, dev = pins("base.txt"), pins("dev.txt")
    assert base.items() <= dev.items()
    for wanted, pinned in ((NEEDED, base), (FOR_DEVELOPMENT, dev)):
        for each in with_all_they_need(wanted):
            assert pinned[canonicalize_name(each.name)] in each.specifier, each


def test_nothing_is_pinned_that_is_not_needed():
    spare = {*pins("base.txt")} - names_of(with_all_they_need(NEEDED))
    spare |= {*pins("dev.txt")} - names_of(with_all_they_need(NEEDED + FOR_DEVELOPMENT))
    assert spare <= FOR_THE_OLDEST_PYTHON


def test_starting_up_loads_no_library_that_few_commands_need(tmp_path):
    script = (
        "import sys, django, config.cli; django.setup()\n"
        "from django.urls import reverse; reverse('admin:index')\n"
        "from config import celery_app; celery_app.loader.import_default_modules()\n"
        "print(*sys.modules)"
    )
    environment = clean_environment() | {"YAKKAN_DATA_DIR": str(tmp_path)}
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, env=environment)
    modules = set(loaded.decode().split())
    assert {"billing.admin", "papers.tasks"} <= modules
    assert modules & SLOW_TO_LOAD == set()
