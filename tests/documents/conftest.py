import pytest

from tabular.yaml_documents import read_yaml, write_yaml
from tariffs.models import Terms
from tests.replaying import build_once

from .reading import SAMPLES


@pytest.fixture
def load(db, command, tmp_path):
    """Load a sample, after `edit` has had its list of revisions, and return its terms."""

    def run(code, edit=lambda revisions: None, publish=True):
        document = read_yaml((SAMPLES / f"{code}.yaml").read_bytes())
        edit(document["revisions"])
        path = tmp_path / "tariff.yaml"
        path.write_text(write_yaml(document), encoding="utf-8")
        words = ["load_tariffs", path, *["--publish"] * publish]
        build_once((path.read_bytes(), publish), lambda: command(*words))
        return Terms.objects.get(code=code)

    return run
