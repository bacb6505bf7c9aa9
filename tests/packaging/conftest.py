"""Yakkan as a user installs it: from a copy of the source, into a new environment."""

import shutil
import subprocess
import venv

import pytest

from samples.benchmark.servers import program
from tests.packaging.containers import COPIED, build_commands
from tests.paths import ROOT
from tests.stacks import clean_environment


def run(words, **options):
    done = subprocess.run(words, capture_output=True, text=True, **options)
    assert done.returncode == 0, f"{words} failed:\n{done.stdout}{done.stderr}"
    return done.stdout


def new_environment(folder):
    """The variables of a shell in which a new virtual environment is active."""
    venv.create(folder, with_pip=True, symlinks=True)
    inherited = clean_environment()
    inherited.pop("PYTHONPATH", None)
    # Most of what is installed is never imported, so compiling it would only take time.
    return inherited | {"PATH": f"{folder / 'bin'}:{inherited['PATH']}", "PIP_COMPILE": "no"}


@pytest.fixture(scope="session")
def repository(tmp_path_factory):
    """What a commit of the working tree would hold."""
    git, copy = program("git"), tmp_path_factory.mktemp("repository")
    listed = run([git, "ls-files", "-z", "--cached", "--others", "--exclude-standard"], cwd=ROOT)
    for name in filter(lambda name: (ROOT / name).is_file(), listed.split("\0")):
        (copy / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, copy / name)
    author = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
    for words in (["init"], ["add", "."], [*author, "commit", "--no-gpg-sign", "-m", "Copy"]):
        run([git, *words], cwd=copy)
    return copy


@pytest.fixture(scope="session")
def from_wheel(repository, tmp_path_factory):
    """The pinned requirements and a wheel, by the Dockerfile's own commands."""
    folder = tmp_path_factory.mktemp("wheel")

    def left_out(parent, names):
        return set(names) - COPIED if parent == str(repository) else ()

    source = shutil.copytree(repository, folder / "source", ignore=left_out)
    environment = new_environment(folder / "venv")
    for command in build_commands():
        run(command, shell=True, cwd=source, env=environment)
    shutil.rmtree(source)
    return environment


@pytest.fixture(scope="session")
def from_git(repository, tmp_path_factory):
    """With nothing pinned, so pyproject.toml alone must name all that is needed."""
    environment = new_environment(tmp_path_factory.mktemp("git"))
    run(["pip", "install", f"git+{repository.as_uri()}"], env=environment)
    return environment
