"""Storing PDFs, and handing them out."""

import gc
import zipfile
from collections.abc import Iterable, Iterator
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING, Any

from billing.models import Run
from foundation.commands import write_text
from tabular.messages import Refused, message
from tariffs.models import Provider

from .models import Volume

if TYPE_CHECKING:
    from .drawing.sheet import Sheets

MOST_ITEMS = 1000  # in a volume, which is held in memory until it is stored
Tables = dict[str, Iterable[str]]  # CSV files, by name


def store(
    run: Run, provider: Provider, name: str, sheets: "Sheets", items: int, **more: Any
) -> Volume:
    about = {"provider": provider, "name": f"{provider.code}-{name}.pdf", "pages": sheets.pages}
    volume = Volume.objects.create(run=run, items=items, data=sheets.finish(), **about, **more)
    gc.collect(0)  # a chunk runs with the collector off, and a PDF is full of cycles
    return volume


def _files(run: Run) -> Iterator[tuple[str, bytes]]:
    for pk, name in list(run.volumes.order_by("name").values_list("pk", "name")):
        yield name, bytes(Volume.objects.values_list("data", flat=True).get(pk=pk))


def require_empty(folder: Path) -> None:
    """A volume of an earlier run would be posted with these."""
    folder.mkdir(parents=True, exist_ok=True)
    if next(folder.glob("*.pdf"), None):
        raise Refused(message("{folder} holds PDFs already. Name an empty folder.", folder=folder))


def write_folder(run: Run, tables: Tables, folder: Path) -> None:
    for name, data in _files(run):
        (folder / name).write_bytes(data)
    for name, pieces in tables.items():
        write_text(folder / name, pieces)


class _Pipe(BytesIO):
    """ZipFile writes a stream to what cannot tell its place."""

    def tell(self) -> int:
        raise OSError

    def take(self) -> bytes:
        data = self.getvalue()
        self.seek(0)
        self.truncate()
        return data


def zip_chunks(run: Run, tables: Tables) -> Iterator[bytes]:
    pipe = _Pipe()
    with zipfile.ZipFile(pipe, "w") as archive:
        for name, data in _files(run):
            archive.writestr(name, data)
            yield pipe.take()
        for name, pieces in tables.items():
            with archive.open(name, "w", force_zip64=True) as file:
                for piece in pieces:
                    file.write(piece.encode())
                    yield pipe.take()
    yield pipe.take()
