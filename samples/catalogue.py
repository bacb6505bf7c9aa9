"""The sample tariffs, and the published prices that go with them."""

from pathlib import Path

from imports.operations import import_file
from tariffs.operations.loading import load_files

DATA = Path(__file__).parent / "data"


def load_catalogue() -> None:
    load_files(sorted((DATA / "tariffs").glob("*.yaml")), publish=True)
    for kind in ("fuel-prices", "monthly-prices"):
        import_file(kind, DATA / "prices" / f"{kind}.csv")
