"""What must not pile up, or leave the machine."""

import subprocess
import tomllib
from datetime import timedelta

from django.contrib.sessions.models import Session
from django.utils import timezone

from config import celery_app
from config.settings import environment
from samples.benchmark.servers import program
from tests.packaging.containers import COPIED, IGNORE_RULES
from tests.paths import ROOT


def test_git_takes_nothing_from_a_data_folder_of_any_name(tmp_path, monkeypatch):
    git = [program("git"), "-C", tmp_path]
    subprocess.run([*git, "init", "--quiet"], check=True)
    for folder in (tmp_path / "my-data", tmp_path):
        monkeypatch.setenv("YAKKAN_TRIED", str(folder))
        (environment.folder("YAKKAN_TRIED", "") / "file").touch()
    listed = subprocess.check_output([*git, "status", "--porcelain", "-uall"], text=True)
    assert listed == "?? file\n"  # the checkout itself is never hidden


def test_docker_takes_only_what_a_wheel_is_built_from():
    wheel = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]["build"]
    wheel = wheel["targets"]["wheel"]
    sources = {*wheel["only-include"], *wheel["force-include"]}
    assert IGNORE_RULES[0] == "*"
    assert sources | {"README.md", "pyproject.toml", "requirements"} == COPIED


def test_the_schedule_clears_sessions_that_have_expired(db, settings):
    for key, hours in (("old", -1), ("live", 1)):
        Session.objects.create(pk=key, expire_date=timezone.now() + timedelta(hours=hours))
    celery_app.loader.import_default_modules()
    celery_app.tasks[settings.CELERY_BEAT_SCHEDULE["clear-sessions"]["task"]]()
    assert [each.pk for each in Session.objects.all()] == ["live"]
